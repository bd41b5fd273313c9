/* The commonest float functions take their usual arguments through 32-bit fractions, at a sixth of the cost. */
#ifndef SHORT_H
#define SHORT_H

#include "kernel.h"

#define SHORT_HALF ((short_fraction)1 << 31)
#define RARE static __attribute__((noinline))

/* The end of a table for __polynomial, from where the terms count in 32 bits. */
#define LAST_TERMS(count, terms) (terms + sizeof terms / sizeof *terms - 1 - (count))

/* A normal float is short_mantissa * 2^short_exponent. */
static inline short_fraction short_mantissa(float x) { return float_bits(x) << 8 | SHORT_HALF; }
static inline int16_t short_exponent(float x) { return float_exponent(float_bits(x)) - (FLOAT_BIAS - 1); }
static inline bool is_negative(float x) { return float_bits(x) >= FLOAT_SIGN; }

/* bits * 2^exponent, which must be in the range of normal floats. */
static inline float short_result(short_fraction bits, int16_t exponent, bool negative) {
  for (; bits < SHORT_HALF; bits <<= 1) exponent--;
  uint16_t top = (exponent + (FLOAT_BIAS - 2)) << 7 | (negative ? 0x8000 : 0);
  return float_of(((uint32_t)top << 16) + (((bits >> 7) + 1) >> 1));
}

static inline fraction times_constant(short_fraction x, fraction constant) {
  return (uint64_t)x * (uint32_t)(constant >> 32) + short_product(x, (uint32_t)constant);
}

/* The square of mantissa * 2^exponent, times 2^scale. */
static inline short_fraction short_square(short_fraction mantissa, int16_t exponent, int16_t scale) {
  int16_t shift = -2 * exponent - scale;
  return shift < 32 ? short_product(mantissa, mantissa) >> shift : 0;
}

#endif
