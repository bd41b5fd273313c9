/* Reports overflow and underflow. */
#include "real.h"
#include <errno.h>

/* A subnormal result is an underflow only if it lost something. */
static void check_range(real wanted, real got) {
  if (got.exponent != wanted.exponent || got.mantissa != wanted.mantissa) errno = ERANGE;
}

double __checked_double(real x) {
  double result = __to_double(x);
  int biased = double_exponent(double_bits(result));
  if ((biased == 0 || biased == DOUBLE_SPECIAL) && IS_ORDINARY(x)) check_range(x, __from_double(result));
  return result;
}

float __checked_float(real x) {
  float result = __to_float(x);
  int biased = float_exponent(float_bits(result));
  if ((biased == 0 || biased == FLOAT_SPECIAL) && IS_ORDINARY(x)) check_range(x, __from_float(result));
  return result;
}
