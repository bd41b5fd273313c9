#include "board.h"

static void print_character(char character) { *(volatile char *)SERIAL_DATA = character; }

void print_text(const char *text) {
  while (*text) print_character(*text++);
}

void print_number(unsigned long number) {
  if (number >= 10) print_number(number / 10);
  print_character('0' + number % 10);
}
