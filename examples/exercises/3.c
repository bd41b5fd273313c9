// flags: -O2
// lacks: asr
#include <stdlib.h>

volatile long values[] = {0x12345678, -0x12345678, 0x7fffffff, -1, 0x4000, -0x4001};
const long expected[] = {18641, -18642, 131071, -1, 1, -2};

__attribute__((noinline)) long whole_part(long x) { return x >> 14; }

int main(void) {
  for (int i = 0; i < 6; i++)
    if (whole_part(values[i]) != expected[i]) return EXIT_FAILURE;
  return EXIT_SUCCESS;
}
