/* A program for a bare board, whose console happens to be BlastEm's debugging port. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PORT (*(volatile unsigned short *)0xc00004)

static const char *input = "40 2\n";
static volatile int traps;

int putchar(int character) {
  PORT = 0x9e00 | (character == '\n' ? 0 : character);
  return character;
}

int getchar(void) { return *input ? *input++ : EOF; }

__attribute__((interrupt)) void trap3_handler(void) { traps++; }

int main(void) {
  PORT = 0x8104; /* the mode that has the port */
  int a, b;
  if (scanf("%d %d", &a, &b) == 2) printf("%s %d", strdup("sum"), a + b);
  putchar('\n');
  __asm__ volatile("trap #3");
  printf("traps %d, heap %s\n", traps, malloc(70000) ? "too large" : "bounded");
}
