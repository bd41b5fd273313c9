#include "kernel.h"

/* Repeated squaring doubles the error at each step, so it serves exponents of only this many bits. */
enum { SQUARING_BITS = 6 };

static real integer_power(real x, unsigned count) {
  for (; !(count & 1); count >>= 1) x = __multiply(x, x);
  real product = x;
  while (count >>= 1) {
    x = __multiply(x, x);
    if (count & 1) product = __multiply(product, x);
  }
  return product;
}

static real positive_power(real x, real y) {
  if (y.exponent <= SQUARING_BITS && IS_INTEGER(y) && x.exponent > -128 && x.exponent < 128) {
    real product = integer_power(x, (uint16_t)(y.mantissa >> 48) >> (16 - y.exponent));
    return y.negative ? __divide(REAL_ONE, product) : product;
  }
  if (y.mantissa == ONE_HALF && y.exponent == 0 && !y.negative) return __square_root(x);
  int exponent;
  real rest = __split_logarithm(x, &exponent);
  return __power_of_two(__multiply(y, __from_integer(exponent)), __multiply(__multiply(rest, LOG2_E), y));
}

static real power(real x, real y) {
  if (IS_ZERO(y) || (IS_ONE(x) && !x.negative)) return REAL_ONE;
  if (IS_NAN(x) || IS_NAN(y)) return IS_NAN(x) ? x : y;
  if (IS_INFINITE(y)) return IS_ONE(x) ? REAL_ONE : IS_ABOVE_ONE(x) != y.negative ? REAL_INFINITY : REAL_ZERO;
  bool negative = x.negative && IS_ODD(y);
  if (IS_ZERO(x) && y.negative) return pole_error(negative);
  if (!IS_ORDINARY(x)) return with_sign(y.negative ? REAL_ZERO : x, negative);
  if (x.negative && !IS_INTEGER(y)) return domain_error();
  return with_sign(positive_power(magnitude(x), y), negative);
}

static real cube_root(real x) {
  if (!IS_ORDINARY(x)) return x;
  int exponent;
  real rest = __split_logarithm(magnitude(x), &exponent);
  rest = __add(__multiply(rest, LOG2_E), __from_integer(exponent % 3));
  return with_sign(__power_of_two(__from_integer(exponent / 3), __divide(rest, __from_integer(3))), x.negative);
}

BINARY(pow, power)
UNARY(cbrt, cube_root)
