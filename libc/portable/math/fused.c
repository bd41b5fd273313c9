/* fma adds to the exact 128-bit product. */
#include "kernel.h"

struct wide {
  fraction high, low;
  int exponent;
  bool negative;
};

static void shift_left(struct wide *x) {
  x->high = x->high << 1 | x->low >> 63;
  x->low <<= 1;
  x->exponent--;
}

/* The last bit records whether anything was lost. */
static void shift_right(struct wide *x) {
  x->low = x->high << 63 | x->low >> 1 | (x->low & 1);
  x->high >>= 1;
  x->exponent++;
}

static void raise_exponent(struct wide *x, int exponent) {
  if (exponent - x->exponent > 128) *x = (struct wide){0, 1, exponent, x->negative};
  while (x->exponent < exponent) shift_right(x);
}

static void negate(struct wide *x) {
  x->high = ~x->high + !x->low;
  x->low = -x->low;
}

static real fused(real x, real y, real z) {
  if (!IS_ORDINARY(x) || !IS_ORDINARY(y) || !IS_ORDINARY(z)) return __add(__multiply(x, y), z);
  struct wide sum = {0, 0, x.exponent + y.exponent, x.negative != y.negative};
  struct wide addend = {z.mantissa, 0, z.exponent, z.negative};
  sum.high = __multiply_exactly(x.mantissa, y.mantissa, &sum.low);
  /* Two spare bits: for a carry, and for the sign. */
  int exponent = (sum.exponent > addend.exponent ? sum.exponent : addend.exponent) + 2;
  raise_exponent(&sum, exponent);
  raise_exponent(&addend, exponent);
  if (sum.negative != addend.negative) negate(&addend);
  sum.low += addend.low;
  sum.high += addend.high + (sum.low < addend.low);
  if (sum.high >= ONE_HALF) negate(&sum), sum.negative = !sum.negative;
  if (!sum.high && !sum.low) return REAL_ZERO;
  while (sum.high < ONE_HALF) shift_left(&sum);
  return (real){sum.high | (sum.low != 0), sum.exponent, sum.negative};
}

double fma(double x, double y, double z) {
  return __double_result(fused(__from_double(x), __from_double(y), __from_double(z)));
}

float fmaf(float x, float y, float z) {
  return __float_result(fused(__from_float(x), __from_float(y), __from_float(z)));
}
long double fmal(long double x, long double y, long double z) { return fma(x, y, z); }
