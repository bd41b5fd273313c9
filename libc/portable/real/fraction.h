/* Fractions are 64-bit numbers in [0, 1), in units of 2^-64. Nearly all the time of <math.h> goes here, so these
   functions are worth a target's assembly. */
#ifndef FRACTION_H
#define FRACTION_H

#include <stdbool.h>
#include <stdint.h>

typedef uint64_t fraction;

#define ONE_HALF ((fraction)1 << 63)
#define ONE_OVER(divisor) (UINT64_MAX / (divisor))

/* The exact product, whose second half goes to `low`. */
fraction __multiply_exactly(fraction a, fraction b, fraction *low);

/* The product, too small by at most seven units. */
fraction __multiply_fractions(fraction a, fraction b);

/* The quotient, with its last bit set if it is inexact. Needs a < b and b >= 1/2. */
fraction __divide_fractions(fraction a, fraction b);

/* Horner's rule, from the highest power's coefficient to a terminating zero: x (... + x (c[1] + x c[0])). If
   `alternating`, each + is a minus. */
fraction __polynomial(fraction x, const fraction *coefficients, bool alternating);

/* The same in 32 bits, for float. The polynomial reads the first half of each coefficient, none of which is zero. */
typedef uint32_t short_fraction;
short_fraction __divide_short_fractions(short_fraction a, short_fraction b);
short_fraction __short_polynomial(short_fraction x, const fraction *coefficients, bool alternating);

/* Too small by less than three units. */
static inline short_fraction short_product(short_fraction a, short_fraction b) {
  uint16_t a_high = a >> 16, a_low = a, b_high = b >> 16, b_low = b;
  return (uint32_t)a_high * b_high + ((uint32_t)a_high * b_low >> 16) + ((uint32_t)a_low * b_high >> 16);
}

#endif
