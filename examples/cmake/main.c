#include <stdio.h>

unsigned long swap_halves(unsigned long value);

int main(void) {
  unsigned long swapped = swap_halves(0x12345678);
  printf("%lx\n", swapped);
  return swapped != 0x56781234;
}
