/* Remainders are exact. */
#include "kernel.h"

/* Long division of the magnitudes. The low bits of the quotient go to `quotient`. */
static real divide_whole(real x, real y, unsigned *quotient) {
  *quotient = 0;
  if (IS_NAN(x) || IS_NAN(y)) return IS_NAN(x) ? x : y;
  if (IS_INFINITE(x) || IS_ZERO(y)) return domain_error();
  if (x.exponent < y.exponent) return x;
  fraction rest = x.mantissa >> 1, divisor = y.mantissa >> 1;
  unsigned bits = 0;
  for (int steps = x.exponent - y.exponent;; rest <<= 1, bits <<= 1) {
    if (rest >= divisor) rest -= divisor, bits++;
    if (!steps--) break;
  }
  *quotient = bits;
  return __normalized(rest, y.exponent + 1, x.negative);
}

static real toward_zero(real x, real y) {
  unsigned quotient;
  return divide_whole(x, y, &quotient);
}

static real to_nearest(real x, real y, int *signed_quotient) {
  unsigned quotient;
  real rest = divide_whole(x, y, &quotient), excess = __subtract(scaled(magnitude(rest), 1), magnitude(y));
  if (IS_FINITE(excess) && (IS_ZERO(excess) ? quotient & 1 : !excess.negative)) {
    rest = __subtract(rest, with_sign(y, x.negative));
    quotient++;
  }
  quotient &= 0x7fff;
  *signed_quotient = x.negative != y.negative ? -quotient : quotient;
  return rest;
}

static real nearest_remainder(real x, real y) {
  int quotient;
  return to_nearest(x, y, &quotient);
}

BINARY(fmod, toward_zero)
BINARY(remainder, nearest_remainder)

double remquo(double x, double y, int *quotient) {
  return __to_double(to_nearest(__from_double(x), __from_double(y), quotient));
}

float remquof(float x, float y, int *quotient) {
  return __to_float(to_nearest(__from_float(x), __from_float(y), quotient));
}

long double remquol(long double x, long double y, int *quotient) { return remquo(x, y, quotient); }
