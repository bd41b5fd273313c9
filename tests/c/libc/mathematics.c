// flags: -fno-builtin
/* Special cases, errno, and the functions that the host's Rust library lacks. */
#include "../check.h"
#include <errno.h>
#include <float.h>
#include <math.h>

#define NEAR(value, expected) CHECK(fabs((value) / (expected) - 1) <= 2 * DBL_EPSILON)
#define FAILS(test, error) CHECK((errno = 0, test) && errno == (error))

int main(void) {
  CHECK(pow(10, 22) == 1e22 && pow(2, -1074) == DBL_TRUE_MIN && pow(-2, 101) == -0x1p101 && pow(81, 0.25) == 3);
  CHECK(log10(1e15) == 15 && log2(0x1p-1070) == -1070 && cbrt(-343) == -7 && exp(0) == 1);
  CHECK(hypot(3e300, 4e300) == 5e300);
  CHECK(tgamma(20) == 121645100408832000.0 && lgamma(1) == 0 && lgamma(2) == 0);
  NEAR(asinh(0.5), 0.48121182505960344750);
  NEAR(acosh(2), 1.3169578969248167086);
  NEAR(atanh(-0.5), -0.54930614433405484570);
  NEAR(erf(1), 0.84270079294971486934);
  NEAR(erfc(2), 0.0046777349810472658379);
  NEAR(erfc(10), 2.0884875837625447570e-45);
  NEAR(tgamma(0.5), 1.7724538509055160273);
  NEAR(tgamma(-1.5), 2.3632718012073547031);
  NEAR(lgamma(100), 359.13420536957539878);
  NEAR(lgamma(1 + 0x1p-52), -0.57721566490153286 * 0x1p-52);
  NEAR(sin(1e22), -0.85220084976718880177);
  NEAR(cos(0x1.6ac5b262ca1ffp+849), -4.6871659242546276111e-19);

  FAILS(isnan(sqrt(-1)), EDOM);
  FAILS(isnan(asin(2)), EDOM);
  FAILS(isnan(pow(-2, 0.5)), EDOM);
  FAILS(isnan(fmod(1, 0)), EDOM);
  FAILS(isnan(tgamma(-2)), EDOM);
  FAILS(log(0) == -HUGE_VAL, ERANGE);
  FAILS(exp(710) == HUGE_VAL, ERANGE);
  FAILS(expf(-200) == 0, ERANGE);
  FAILS(ldexp(1, 1024) == HUGE_VAL, ERANGE);
  FAILS(exp(-INFINITY) == 0 && isnan(log(NAN)) && ldexp(1, -1074) == DBL_TRUE_MIN, 0);

  int exponent;
  double whole;
  CHECK(frexp(48, &exponent) == 0.75 && exponent == 6 && frexpf(FLT_TRUE_MIN, &exponent) == 0.5 && exponent == -148);
  CHECK(modf(-2.25, &whole) == -0.25 && whole == -2 && signbit(modf(-INFINITY, &whole)));
  CHECK(remainder(5, 2) == 1 && remquo(-7, 2, &exponent) == 1 && exponent == -4 && remainder(3, INFINITY) == 3);
  CHECK(lround(-2.5) == -3 && lrint(2.5) == 2 && llround(1e18) == 1000000000000000000 && ilogb(0.3) == -2);
  CHECK(nextafter(1, 2) == 1 + DBL_EPSILON && nextafterf(0, -1) == -FLT_TRUE_MIN && copysign(2, -0.0) == -2);
  CHECK(fmax(NAN, 1) == 1 && fmin(1, NAN) == 1 && fdim(3, 1) == 2 && fmaf(0x1.000002p0, 0x1.000002p0, -1) == 0x1p-22);
  CHECK(fpclassify(FLT_TRUE_MIN) == FP_SUBNORMAL && isinf(HUGE_VAL) && isnormal(1.0) && isunordered(NAN, 1));
}
