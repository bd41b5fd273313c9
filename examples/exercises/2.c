// flags: -O0
// lacks: eor
#include <stdlib.h>

int differ(int a, int b) {
  if (a ^ b) return 1;
  return 0;
}

int main(void) { return differ(5, 1 << 20 | 5) && !differ(-7, -7) ? EXIT_SUCCESS : EXIT_FAILURE; }
