#include "board.h"

unsigned limit = 1000;
static char is_composite[1000];

int main(void) {
  unsigned long sum = 0;
  for (unsigned number = 2; number < limit; number++) {
    if (is_composite[number]) continue;
    sum += number;
    for (unsigned long multiple = (unsigned long)number * number; multiple < limit; multiple += number)
      is_composite[multiple] = 1;
  }
  print_text("The primes below ");
  print_number(limit);
  print_text(" add up to ");
  print_number(sum);
  print_text("\n");
  return 0;
}
