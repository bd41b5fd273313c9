/* An unpacked number with a 64-bit mantissa and a wide exponent. Soft float, <math.h> and strtod all compute with it.

   An inexact operation sets the mantissa's last bit, so one operation and then packing is correctly rounded. The
   eleven spare bits let a whole formula be evaluated with an error well under a double's last place. */
#ifndef REAL_H
#define REAL_H

#include "fraction.h"

/* The value is mantissa * 2^exponent, with the mantissa in [1/2, 1). */
typedef struct {
  fraction mantissa;
  int16_t exponent;
  bool negative;
} real;

/* Exponents that stand for other values. A NaN's mantissa is its payload. */
enum { ZERO_EXPONENT = -16000, INFINITE_EXPONENT = 16000, NAN_EXPONENT = 16001 };
/* Far outside a double's range, yet safe to multiply by. */
enum { HUGE_EXPONENT = 4000 };

#define REAL(mantissa, exponent) ((real){mantissa, exponent, false})
#define REAL_ZERO REAL(0, ZERO_EXPONENT)
#define REAL_TINY REAL(ONE_HALF, -HUGE_EXPONENT)
#define REAL_HALF REAL(ONE_HALF, 0)
#define REAL_ONE REAL(ONE_HALF, 1)
#define REAL_TWO REAL(ONE_HALF, 2)
#define REAL_HUGE REAL(ONE_HALF, HUGE_EXPONENT)
#define REAL_INFINITY REAL(ONE_HALF, INFINITE_EXPONENT)
#define REAL_NAN REAL(ONE_HALF, NAN_EXPONENT)

enum { DOUBLE_FRACTION_BITS = 52, DOUBLE_BIAS = 1023, DOUBLE_SPECIAL = 2047 };
enum { FLOAT_FRACTION_BITS = 23, FLOAT_BIAS = 127, FLOAT_SPECIAL = 255 };
#define DOUBLE_SIGN ((uint64_t)1 << 63)
#define DOUBLE_FRACTION (((uint64_t)1 << DOUBLE_FRACTION_BITS) - 1)
#define DOUBLE_INFINITY ((uint64_t)DOUBLE_SPECIAL << DOUBLE_FRACTION_BITS)
#define FLOAT_SIGN ((uint32_t)1 << 31)
#define FLOAT_FRACTION (((uint32_t)1 << FLOAT_FRACTION_BITS) - 1)
#define FLOAT_INFINITY ((uint32_t)FLOAT_SPECIAL << FLOAT_FRACTION_BITS)

union double_view {
  double value;
  uint64_t bits;
};

union float_view {
  float value;
  uint32_t bits;
};

static inline uint64_t double_bits(double value) { return (union double_view){.value = value}.bits; }
static inline double double_of(uint64_t bits) { return (union double_view){.bits = bits}.value; }
static inline int double_exponent(uint64_t bits) { return (uint16_t)(bits >> 48) >> 4 & DOUBLE_SPECIAL; }
static inline uint32_t float_bits(float value) { return (union float_view){.value = value}.bits; }
static inline float float_of(uint32_t bits) { return (union float_view){.bits = bits}.value; }
static inline int float_exponent(uint32_t bits) { return (uint16_t)(bits >> 16) >> 7 & FLOAT_SPECIAL; }

#define leading_zeros(bits) __builtin_clzll(bits)

#define IS_ZERO(x) ((x).exponent == ZERO_EXPONENT)
#define IS_INFINITE(x) ((x).exponent == INFINITE_EXPONENT)
#define IS_NAN(x) ((x).exponent == NAN_EXPONENT)
#define IS_FINITE(x) ((x).exponent < INFINITE_EXPONENT)
#define IS_ORDINARY(x) (!IS_ZERO(x) && IS_FINITE(x))

static inline real with_sign(real x, bool negative) {
  x.negative = negative;
  return x;
}

static inline real positive_real(fraction mantissa, int32_t exponent) {
  return exponent > HUGE_EXPONENT ? REAL_HUGE : exponent < -HUGE_EXPONENT ? REAL_TINY : REAL(mantissa, exponent);
}

/* x * 2^power. */
static inline real scaled(real x, int power) {
  if (IS_ORDINARY(x)) x.exponent += power;
  return x;
}

/* bits * 2^exponent, for any fraction. */
real __normalized(fraction bits, int exponent, bool negative);
real __from_integer(int64_t value);
real __from_double(double value);
real __from_float(float value);

/* These round to nearest, and ties to even. */
double __to_double(real x);
float __to_float(real x);
/* The same, and they set errno to ERANGE on overflow and underflow. */
double __double_result(real x);
float __float_result(real x);
/* The general case of those, for a target's assembly to fall back on. */
double __checked_double(real x);
float __checked_float(real x);

real __add(real a, real b);
real __subtract(real a, real b);
real __multiply(real a, real b);
real __divide(real a, real b);

#endif
