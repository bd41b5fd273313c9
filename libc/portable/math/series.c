#include "kernel.h"

fraction __to_fraction(real x, int scale) {
  int shift = -x.exponent - scale;
  return shift < 64 ? x.mantissa >> shift : 0;
}

real __odd_series(real x, int scale, const fraction *terms, bool alternating) {
  int shift = -2 * x.exponent - scale;
  if (shift >= 64) return x;
  fraction square = __multiply_fractions(x.mantissa, x.mantissa);
  fraction sum = __polynomial(shift < 0 ? square << -shift : square >> shift, terms, alternating);
  fraction correction = __multiply_fractions(sum, x.mantissa);
  if (alternating) return __normalized(x.mantissa - correction, x.exponent, x.negative);
  x.mantissa += correction;
  if (x.mantissa < ONE_HALF) x.mantissa = ONE_HALF | x.mantissa >> 1, x.exponent++;
  return x;
}
