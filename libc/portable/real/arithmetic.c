#include "real.h"

real __normalized(fraction bits, int exponent, bool negative) {
  if (bits >= ONE_HALF) return (real){bits, exponent, negative};
  if (!bits) return (real){0, ZERO_EXPONENT, negative};
  int shift = leading_zeros(bits);
  return (real){bits << shift, exponent - shift, negative};
}

real __from_integer(int64_t value) { return __normalized(value < 0 ? -(uint64_t)value : value, 64, value < 0); }

static real add_special(real larger, real smaller) {
  bool opposed = larger.negative != smaller.negative;
  if (opposed && IS_INFINITE(larger) && IS_INFINITE(smaller)) return REAL_NAN;
  return opposed && IS_ZERO(larger) ? REAL_ZERO : larger;
}

real __add(real a, real b) {
  if (a.exponent < b.exponent || (a.exponent == b.exponent && a.mantissa < b.mantissa)) {
    real larger = b;
    b = a;
    a = larger;
  }
  if (!IS_FINITE(a) || IS_ZERO(b)) return add_special(a, b);
  int distance = a.exponent - b.exponent;
  fraction aligned = distance < 64 ? b.mantissa >> distance : 0;
  if (distance >= 64 || aligned << distance != b.mantissa) aligned |= 1;
  if (a.negative != b.negative)
    return a.mantissa == aligned ? REAL_ZERO : __normalized(a.mantissa - aligned, a.exponent, a.negative);
  fraction sum = a.mantissa + aligned;
  if (sum >= ONE_HALF && sum > aligned) return (real){sum, a.exponent, a.negative};
  return (real){ONE_HALF | sum >> 1 | (sum & 1), a.exponent + 1, a.negative};
}

real __subtract(real a, real b) {
  b.negative = !b.negative;
  return __add(a, b);
}

static real multiply_special(real a, real b) {
  if (IS_NAN(a) || IS_NAN(b)) return IS_NAN(a) ? a : b;
  bool zero = IS_ZERO(a) || IS_ZERO(b);
  if (zero && (IS_INFINITE(a) || IS_INFINITE(b))) return REAL_NAN;
  return with_sign(zero ? REAL_ZERO : REAL_INFINITY, a.negative != b.negative);
}

real __multiply(real a, real b) {
  if (!IS_ORDINARY(a) || !IS_ORDINARY(b)) return multiply_special(a, b);
  fraction low, high = __multiply_exactly(a.mantissa, b.mantissa, &low);
  int exponent = a.exponent + b.exponent;
  if (high < ONE_HALF) high <<= 1, exponent--;
  return (real){high | (low != 0), exponent, a.negative != b.negative};
}

real __divide(real a, real b) {
  if (!IS_ORDINARY(a) || !IS_ORDINARY(b)) {
    /* Zero and infinity are each other's inverse. */
    if (IS_ZERO(b) || IS_INFINITE(b)) b.exponent = -b.exponent;
    return multiply_special(a, b);
  }
  if (a.mantissa >= b.mantissa) a.mantissa >>= 1, a.exponent++;
  return (real){__divide_fractions(a.mantissa, b.mantissa), a.exponent - b.exponent, a.negative != b.negative};
}
