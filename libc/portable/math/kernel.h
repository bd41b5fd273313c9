/* What the files of <math.h> share. Each function is written once, on reals, and rounded once to each format. */
#ifndef KERNEL_H
#define KERNEL_H

#include "../real/real.h"
#include <errno.h>
#include <math.h>

#define UNARY(name, function) UNARY_WITH(name, , name##f, function)
#define BINARY(name, function) BINARY_WITH(name, , name##f, function)

/* Where float has a faster way of its own, its general function is private. */
#define UNARY_WITH(name, linkage, float_name, function)                                 \
  double name(double x) { return __double_result(function(__from_double(x))); }         \
  linkage float float_name(float x) { return __float_result(function(__from_float(x))); } \
  long double name##l(long double x) { return name(x); }

#define BINARY_WITH(name, linkage, float_name, function)                                                            \
  double name(double x, double y) { return __double_result(function(__from_double(x), __from_double(y))); }         \
  linkage float float_name(float x, float y) { return __float_result(function(__from_float(x), __from_float(y))); } \
  long double name##l(long double x, long double y) { return name(x, y); }

#define PI REAL(0xc90fdaa22168c235, 2)
#define HALF_PI REAL(0xc90fdaa22168c235, 1)
#define LN_2 REAL(0xb17217f7d1cf79ac, 0)
#define LOG2_E REAL(0xb8aa3b295c17f0bc, 1)

static inline real domain_error(void) {
  errno = EDOM;
  return REAL_NAN;
}

static inline real pole_error(bool negative) {
  errno = ERANGE;
  return (real){ONE_HALF, INFINITE_EXPONENT, negative};
}

static inline real magnitude(real x) { return with_sign(x, false); }
static inline real negated(real x) { return with_sign(x, !x.negative); }

/* These look only at the magnitude. A NaN counts as above one. */
#define IS_ONE(x) ((x).exponent == 1 && (x).mantissa == ONE_HALF)
#define IS_ABOVE_ONE(x) ((x).exponent >= 1 && !IS_ONE(x))
#define IS_INTEGER(x) (IS_ZERO(x) || (x).exponent >= 64 || ((x).exponent > 0 && !((x).mantissa << (x).exponent)))
#define IS_ODD(x) ((x).exponent > 0 && (x).exponent <= 64 && (x).mantissa << ((x).exponent - 1) == ONE_HALF)

/* The magnitude of x * 2^scale, which must be below one. */
fraction __to_fraction(real x, int scale);

/* x + x P(x^2 2^scale), or x - x P(...) if `alternating`, where P is the __polynomial of `terms`. */
real __odd_series(real x, int scale, const fraction *terms, bool alternating);

real __square_root(real x);
real __exponential(real x);
real __exponential_minus_one(real x);
real __logarithm(real x);
real __logarithm_of_one_plus(real x);
real __sine(real x);

/* For any operand. A target's assembly takes the usual ones. */
double __general_sqrt(double x);
float __general_sqrtf(float x);

/* 2^(a + b). The sum is taken in fixed point, so a large exact `a` costs `b` no precision. */
real __power_of_two(real a, real b);

/* For a positive finite x, the natural logarithm of x / 2^exponent, with the exponent that makes it least. */
real __split_logarithm(real x, int *exponent);

#endif
