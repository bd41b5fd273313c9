#include "kernel.h"
#include <limits.h>

static int integer_exponent(real x) {
  if (IS_ORDINARY(x)) return x.exponent - 1;
  errno = EDOM;
  return IS_ZERO(x) ? FP_ILOGB0 : IS_NAN(x) ? FP_ILOGBNAN : INT_MAX;
}

static real real_exponent(real x) {
  return IS_ZERO(x) ? pole_error(true) : IS_FINITE(x) ? __from_integer(x.exponent - 1) : magnitude(x);
}

#define GENERIC "parts.h"
#include "formats.h"

int __less_or_greater(double x, double y) { return x < y || x > y; }
int __unordered(double x, double y) { return x != x || y != y; }

long double fabsl(long double x) { return fabs(x); }
long double copysignl(long double x, long double sign) { return copysign(x, sign); }
long double nanl(const char *payload) { return nan(payload); }
long double fmaxl(long double x, long double y) { return fmax(x, y); }
long double fminl(long double x, long double y) { return fmin(x, y); }
long double fdiml(long double x, long double y) { return fdim(x, y); }
long double frexpl(long double x, int *exponent) { return frexp(x, exponent); }
long double ldexpl(long double x, int power) { return scale(x, power); }
long double scalbnl(long double x, int power) { return scale(x, power); }
long double scalblnl(long double x, long power) { return scale(x, power); }
int ilogbl(long double x) { return ilogb(x); }
long double logbl(long double x) { return logb(x); }
long double nextafterl(long double x, long double goal) { return step_toward(x, goal); }
long double nexttowardl(long double x, long double goal) { return step_toward(x, goal); }
