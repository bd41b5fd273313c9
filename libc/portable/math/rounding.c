enum direction { UP, DOWN, TOWARD_ZERO, HALF_AWAY, HALF_EVEN };

#define GENERIC "rounding.h"
#include "formats.h"

long double ceill(long double x) { return ceil(x); }
long double floorl(long double x) { return floor(x); }
long double truncl(long double x) { return trunc(x); }
long double roundl(long double x) { return round(x); }
long double rintl(long double x) { return rint(x); }
long double nearbyintl(long double x) { return rint(x); }
long lroundl(long double x) { return lround(x); }
long lrintl(long double x) { return lrint(x); }
long long llroundl(long double x) { return llround(x); }
long long llrintl(long double x) { return llrint(x); }

long double modfl(long double x, long double *whole) {
  double integer, part = modf(x, &integer);
  *whole = integer;
  return part;
}
