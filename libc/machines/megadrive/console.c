/* Output goes to register 30 of the video chip, which the hardware ignores and emulators such as BlastEm print. */
#include <stdio.h>

#define VDP_CONTROL (*(volatile unsigned short *)0xc00004)

int putchar(int character) {
  VDP_CONTROL = 0x9e00 | (character == '\n' ? 0 : (unsigned char)character);
  return character;
}

int getchar(void) { return EOF; }
