#include "kernel.h"

#define TWO_OVER_ROOT_PI REAL(0x906eba8214db688d, 1)

/* The series serves below 1.5, and the continued fraction from there on. */
static bool is_small(real x) { return x.exponent < 1 || (x.exponent == 1 && x.mantissa < 3 * (ONE_HALF >> 1)); }

/* The derivative of erf. */
static real bell(real x) { return __multiply(TWO_OVER_ROOT_PI, __exponential(negated(__multiply(x, x)))); }

/* erf(x) = bell(x) (x + x (2 x^2) / 3 + x (2 x^2)^2 / (3 5) + ...). */
static real by_series(real x) {
  real ratio = scaled(__multiply(x, x), 1), term = x, sum = x;
  for (int odd = 3; !IS_ZERO(term) && term.exponent > sum.exponent - 62; odd += 2) {
    term = __divide(__multiply(term, ratio), __from_integer(odd));
    sum = __add(sum, term);
  }
  return __multiply(sum, bell(x));
}

/* erfc(x) = bell(x) x / (2 x^2 + 1 - 1 2 / (2 x^2 + 5 - 3 4 / (2 x^2 + 9 - ...))), for a positive x. */
static real tail(real x) {
  if (x.exponent > 5) return IS_FINITE(x) ? REAL_TINY : IS_NAN(x) ? x : REAL_ZERO;
  real base = scaled(__multiply(x, x), 1), below = REAL_ZERO;
  for (int depth = x.exponent == 1 ? 64 : x.exponent == 2 ? 40 : 14;; depth--) {
    real divisor = __subtract(__add(base, __from_integer(4 * depth + 1)), below);
    if (!depth) return __divide(__multiply(bell(x), x), divisor);
    below = __divide(__from_integer(2 * depth * (2 * depth - 1)), divisor);
  }
}

static real error_function(real x) {
  return is_small(x) ? by_series(x) : with_sign(__subtract(REAL_ONE, tail(magnitude(x))), x.negative);
}

static real complement(real x) {
  return x.negative || is_small(x) ? __subtract(REAL_ONE, error_function(x)) : tail(x);
}

UNARY(erf, error_function)
UNARY(erfc, complement)
