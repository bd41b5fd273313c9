/* Between reals and the IEEE formats. */
#include "real.h"

/* `bits` has the format's fraction field just below its top bit, and `bias` is also half the special exponent. */
static inline real unpack(fraction bits, int biased, int bias, bool negative) {
  if (biased == 0) return __normalized(bits & ~ONE_HALF, 2 - bias, negative);
  if (biased <= 2 * bias) return (real){bits | ONE_HALF, biased - bias + 1, negative};
  if (bits << 1) return (real){bits << 1 | ONE_HALF, NAN_EXPONENT, negative};
  return (real){ONE_HALF, INFINITE_EXPONENT, negative};
}

real __from_double(double value) {
  uint64_t bits = double_bits(value);
  return unpack(bits << (63 - DOUBLE_FRACTION_BITS), double_exponent(bits), DOUBLE_BIAS, bits >> 63);
}

real __from_float(float value) {
  uint32_t bits = float_bits(value);
  return unpack((fraction)(bits << (31 - FLOAT_FRACTION_BITS)) << 32, float_exponent(bits), FLOAT_BIAS, bits >> 31);
}

/* Shifts right, and keeps in the last bit whether anything was lost. */
static fraction denormalized(fraction mantissa, int shift) {
  if (shift >= 64) return mantissa != 0;
  return mantissa >> shift | (mantissa << (64 - shift) != 0);
}

/* The hidden bit adds one to the exponent field, and a carry from rounding may add another. */
double __to_double(real x) {
  enum { SPARE = 63 - DOUBLE_FRACTION_BITS, HALF = 1 << (SPARE - 1) };
  uint64_t sign = x.negative ? DOUBLE_SIGN : 0;
  int field = x.exponent + DOUBLE_BIAS - 2;
  if (field >= DOUBLE_SPECIAL - 1)
    return double_of(sign | DOUBLE_INFINITY | (IS_NAN(x) ? x.mantissa >> (SPARE + 1) : 0));
  if (field < 0) x.mantissa = denormalized(x.mantissa, -field), field = 0;
  uint64_t bits = (sign | (uint64_t)field << DOUBLE_FRACTION_BITS) + (x.mantissa >> SPARE);
  uint16_t low = x.mantissa;
  if (low & HALF && low & (3 * HALF - 1)) bits++;
  return double_of(bits);
}

float __to_float(real x) {
  enum { SPARE = 31 - FLOAT_FRACTION_BITS, HALF = 1 << (SPARE - 1) };
  uint32_t sign = x.negative ? FLOAT_SIGN : 0;
  int field = x.exponent + FLOAT_BIAS - 2;
  if (field >= FLOAT_SPECIAL - 1) return float_of(sign | FLOAT_INFINITY | (IS_NAN(x) ? x.mantissa >> (SPARE + 33) : 0));
  if (field < 0) x.mantissa = denormalized(x.mantissa, -field), field = 0;
  uint32_t high = x.mantissa >> 32, bits = (sign | (uint32_t)field << FLOAT_FRACTION_BITS) + (high >> SPARE);
  if (high & HALF && (high & (3 * HALF - 1) || (uint32_t)x.mantissa)) bits++;
  return float_of(bits);
}

double __double_result(real x) { return __checked_double(x); }
float __float_result(real x) { return __checked_float(x); }
