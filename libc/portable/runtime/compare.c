/* Each result compares with zero as the first operand does with the second. For a NaN, it fails the test that the
   function is named after. */
#include "general.h"

static ordering compare_reals(real a, real b, ordering unordered) {
  if (IS_NAN(a) || IS_NAN(b)) return unordered;
  if (a.negative != b.negative) return IS_ZERO(a) && IS_ZERO(b) ? 0 : a.negative ? -1 : 1;
  int order = a.exponent - b.exponent;
  if (!order) order = (a.mantissa > b.mantissa) - (a.mantissa < b.mantissa);
  return a.negative ? -order : order;
}

#define COMPARISON(test, unordered)                                                                               \
  ordering __##test##df2(double a, double b) { return compare_reals(__from_double(a), __from_double(b), unordered); } \
  ordering __##test##sf2(float a, float b) { return compare_reals(__from_float(a), __from_float(b), unordered); }

COMPARISON(cmp, 1)
COMPARISON(eq, 1)
COMPARISON(ne, 1)
COMPARISON(lt, 1)
COMPARISON(le, 1)
COMPARISON(gt, -1)
COMPARISON(ge, -1)

ordering __unorddf2(double a, double b) { return IS_NAN(__from_double(a)) || IS_NAN(__from_double(b)); }
ordering __unordsf2(float a, float b) { return IS_NAN(__from_float(a)) || IS_NAN(__from_float(b)); }
