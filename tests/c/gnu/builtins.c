/* GNU C's built-in functions, on values that are not known while compiling. */
#include "../check.h"
#include <limits.h>

volatile unsigned word = 0x00f01200;
volatile long long wide = 0x0102030405060700, least = LLONG_MIN;
volatile double zero = 0, tiny = 1e-310;
volatile int minus = -1;

void bits(void) {
  CHECK(__builtin_clz(word) == 8 && __builtin_ctz(word) == 9 && __builtin_popcount(word) == 6);
  CHECK(__builtin_clzll(wide) == 7 && __builtin_ctzll(least) == 63 && __builtin_parityll(least) == 1);
  CHECK(__builtin_ffs(word) == 10 && __builtin_ffs(minus + 1) == 0 && __builtin_clrsb(minus) == 31);
  CHECK(__builtin_bswap16(word) == 0x12 && __builtin_bswap32(word) == 0x0012f000);
  CHECK(__builtin_bswap64(wide) == 0x0007060504030201 && __builtin_abs(minus) == 1);
}

void floats(void) {
  CHECK(__builtin_isnan(zero / zero) && !__builtin_isnan(1 / zero) && __builtin_isinf_sign(-1 / zero) == -1);
  CHECK(__builtin_isfinite(tiny) && !__builtin_isnormal(tiny) && __builtin_signbit((float)-zero));
  CHECK(__builtin_fpclassify(1, 2, 3, 4, 5, tiny) == 4 && __builtin_fpclassify(1, 2, 3, 4, 5, zero) == 5);
  CHECK(__builtin_isunordered(zero, __builtin_nan("")) && __builtin_islessgreater(zero, tiny));
  CHECK(__builtin_copysign(__builtin_inf(), minus) == -1 / zero && __builtin_fabs(minus) == 1);
}

void overflows(void) {
  int i;
  unsigned char byte;
  long long big;
  unsigned long long huge;
  CHECK(__builtin_add_overflow(INT_MIN, minus, &i) && i == INT_MAX && !__builtin_sadd_overflow(minus, 1, &i));
  CHECK(__builtin_sub_overflow(0, -minus, &byte) && byte == 255 && !__builtin_mul_overflow(minus, -255, &byte));
  CHECK(__builtin_mul_overflow(least, minus, &big) && !__builtin_mul_overflow(least, minus, &huge) && huge == 1ULL << 63);
  CHECK(__builtin_mul_overflow(wide, wide, &huge) && !__builtin_add_overflow(ULLONG_MAX, least, &big) && big == LLONG_MAX);
  CHECK(__builtin_mul_overflow_p(word, 256, 0) && !__builtin_mul_overflow_p(word, 256, 0u));
}

int main(void) {
  bits();
  floats();
  overflows();
  CHECK(__builtin_constant_p(1 + 2) && !__builtin_constant_p(minus) && __builtin_expect(minus, 0) == -1);
  CHECK(__builtin_types_compatible_p(const int[], int[2]) && !__builtin_types_compatible_p(int, long));
  CHECK(sizeof __builtin_choose_expr(1, zero, minus) == 8 && __builtin_strlen("four" + 1) == 3);

  char *blocks[3];
  for (int i = 0; i < 3; i++) __builtin_memset(blocks[i] = __builtin_alloca(word >> 20), i, 15);
  char later[word >> 16];
  __builtin_memset(later, 9, sizeof later);
  CHECK(blocks[0][14] == 0 && blocks[1][0] == 1 && blocks[2][7] == 2 && later[0] == 9);

  long copy;
  __builtin_memcpy(&copy, "\0\1\2\3\4" + 1, sizeof copy);
  CHECK(copy == 0x01020304);
}
