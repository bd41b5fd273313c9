/* Stirling's series serves from 16 up. The recurrence gamma(x + 1) = x gamma(x) leads there, and the reflection
   gamma(x) gamma(-x) = -pi / (x sin(pi x)) covers negative numbers. */
#include "kernel.h"

#define LN_ROOT_TWO_PI REAL(0xeb3f8e4325f5a535, 0)

enum { EXPONENT_OF_16 = 5, EXPONENT_OF_256 = 9 };

static real stirling(real x) {
  /* The Bernoulli numbers B(2k) / (2k (2k - 1)), scaled for the variable 1 / x^2. */
  static const fraction terms[] = {
    ONE_OVER(122400) * 3617, ONE_OVER(156), ONE_OVER(360360) * 691, ONE_OVER(1188), ONE_OVER(1680), ONE_OVER(1260),
    ONE_OVER(360),           0,
  };
  real inverse = __divide(REAL_ONE, x);
  fraction series = ONE_OVER(12) - __polynomial(__to_fraction(__multiply(inverse, inverse), 0), terms, true);
  real main = __subtract(__multiply(__subtract(x, REAL_HALF), __logarithm(x)), x);
  return __add(main, __add(LN_ROOT_TWO_PI, __multiply(__normalized(series, 0, false), inverse)));
}

/* The exponential of a large logarithm would magnify its error, so x is also brought down to 16. */
static real positive_gamma(real x) {
  if (x.exponent >= EXPONENT_OF_256) return REAL_HUGE;
  real product = REAL_ONE;
  if (IS_INTEGER(x)) {
    while (!IS_ONE(x)) product = __multiply(product, x = __subtract(x, REAL_ONE));
    return product;
  }
  if (x.exponent < EXPONENT_OF_16) {
    for (; x.exponent < EXPONENT_OF_16; x = __add(x, REAL_ONE)) product = __multiply(product, x);
    return __divide(__exponential(stirling(x)), product);
  }
  for (real below; (below = __subtract(x, REAL_ONE)).exponent >= EXPONENT_OF_16;)
    product = __multiply(product, x = below);
  return __multiply(__exponential(stirling(x)), product);
}

/* gamma(x) gamma(-x), for a positive x that is no integer. */
static real reflection(real x) {
  bool negative = x.exponent <= 0 || !(x.mantissa << (x.exponent - 1) & ONE_HALF);
  real part = x.exponent > 0 ? __normalized(x.mantissa << x.exponent, 0, false) : x;
  if (part.exponent == 0) part = __subtract(REAL_ONE, part);
  return with_sign(__divide(PI, __multiply(x, __sine(__multiply(PI, part)))), negative);
}

static real gamma_of(real x) {
  if (IS_NAN(x)) return x;
  if (IS_ZERO(x)) return pole_error(x.negative);
  if (!x.negative) return IS_FINITE(x) ? positive_gamma(x) : x;
  return IS_INTEGER(x) ? domain_error() : __divide(reflection(magnitude(x)), positive_gamma(magnitude(x)));
}

/* Near its zeros at 1 and 2, the logarithm needs a series: ln gamma(2 + t), for |t| < 1/16. */
static real log_gamma_near_two(real t) {
  /* (zeta(k) - 1) / k / 16^(k - 1). */
  static const fraction terms[] = {
    0x15,        0x2f1,         0x6849,         0xe9fea,          0x2166d5f,         0x4e2b170a,
    0xbd6eb756d, 0x1e404fc218f, 0x544c8ab1f612, 0x113e001a557606, 0x528d3312983e991, 0,
  };
  const fraction slope = 0x6c3b981c824f385b; /* 1 - Euler's constant */
  fraction bend = __polynomial(__to_fraction(t, 4), terms, !t.negative);
  return __multiply(t, __normalized(t.negative ? slope - bend : slope + bend, 0, false));
}

static real log_gamma(real x) {
  if (!IS_FINITE(x)) return magnitude(x);
  if (IS_ZERO(x) || (x.negative && IS_INTEGER(x))) return pole_error(false);
  real past_one = __subtract(x, REAL_ONE), past_two = __subtract(x, REAL_TWO);
  if (past_one.exponent <= -4) return __subtract(log_gamma_near_two(past_one), __logarithm_of_one_plus(past_one));
  if (past_two.exponent <= -4) return log_gamma_near_two(past_two);
  if (x.exponent < EXPONENT_OF_16) return __logarithm(magnitude(gamma_of(x)));
  if (!x.negative) return stirling(x);
  return __subtract(__logarithm(magnitude(reflection(magnitude(x)))), stirling(magnitude(x)));
}

UNARY(tgamma, gamma_of)
UNARY(lgamma, log_gamma)
