/* The console of a program that brings none. */
#include <stdio.h>

int putchar(int character) { return character; }
int getchar(void) { return EOF; }
