/* Each formula goes through expm1 or log1p, so that nothing cancels near zero. */
#include "kernel.h"

/* Is the odd function of x simply x? */
static bool is_fixed_point(real x) { return x.exponent < -32 || !IS_FINITE(x); }

static real sine(real x) {
  if (is_fixed_point(x)) return x;
  real excess = __exponential_minus_one(magnitude(x));
  return with_sign(scaled(__add(excess, __divide(excess, __add(excess, REAL_ONE))), -1), x.negative);
}

static real cosine(real x) {
  real power = __exponential(magnitude(x));
  return scaled(__add(power, __divide(REAL_ONE, power)), -1);
}

static real tangent(real x) {
  if (IS_INFINITE(x)) return with_sign(REAL_ONE, x.negative);
  if (is_fixed_point(x)) return x;
  real excess = __exponential_minus_one(scaled(magnitude(x), 1));
  return with_sign(__divide(excess, __add(excess, REAL_TWO)), x.negative);
}

static real inverse_sine(real x) {
  if (is_fixed_point(x)) return x;
  real square = __multiply(x, x), root = __square_root(__add(square, REAL_ONE));
  return with_sign(__logarithm_of_one_plus(__add(magnitude(x), __divide(square, __add(root, REAL_ONE)))), x.negative);
}

static real inverse_cosine(real x) {
  real excess = __subtract(x, REAL_ONE);
  if (excess.negative && !IS_NAN(x)) return domain_error();
  return __logarithm_of_one_plus(__add(excess, __square_root(__multiply(excess, __add(x, REAL_ONE)))));
}

static real inverse_tangent(real x) {
  if (IS_ONE(x)) return pole_error(x.negative);
  if (IS_ABOVE_ONE(x)) return IS_NAN(x) ? x : domain_error();
  if (is_fixed_point(x)) return x;
  real ratio = __divide(scaled(magnitude(x), 1), __subtract(REAL_ONE, magnitude(x)));
  return with_sign(scaled(__logarithm_of_one_plus(ratio), -1), x.negative);
}

UNARY(sinh, sine)
UNARY(cosh, cosine)
UNARY(tanh, tangent)
UNARY(asinh, inverse_sine)
UNARY(acosh, inverse_cosine)
UNARY(atanh, inverse_tangent)
