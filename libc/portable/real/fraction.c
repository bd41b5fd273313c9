#include "fraction.h"

fraction __multiply_exactly(fraction a, fraction b, fraction *low) {
  uint32_t a_high = a >> 32, a_low = a, b_high = b >> 32, b_low = b;
  uint64_t bottom = (uint64_t)a_low * b_low;
  uint64_t first = (uint64_t)a_high * b_low + (bottom >> 32), second = (uint64_t)a_low * b_high + (uint32_t)first;
  *low = second << 32 | (uint32_t)bottom;
  return (uint64_t)a_high * b_high + (first >> 32) + (second >> 32);
}

fraction __multiply_fractions(fraction a, fraction b) {
  fraction low;
  return __multiply_exactly(a, b, &low);
}

fraction __divide_fractions(fraction a, fraction b) {
  fraction quotient = 0;
  for (int bit = 0; bit < 64; bit++) {
    bool carry = a >> 63;
    a <<= 1;
    quotient <<= 1;
    if (carry || a >= b) a -= b, quotient++;
  }
  return quotient | (a != 0);
}

fraction __polynomial(fraction x, const fraction *coefficients, bool alternating) {
  fraction sum = 0;
  for (; *coefficients; coefficients++)
    sum = __multiply_fractions(alternating ? *coefficients - sum : *coefficients + sum, x);
  return sum;
}

short_fraction __divide_short_fractions(short_fraction a, short_fraction b) { return ((uint64_t)a << 32) / b; }

short_fraction __short_polynomial(short_fraction x, const fraction *coefficients, bool alternating) {
  short_fraction sum = 0;
  for (short_fraction next; (next = *coefficients++ >> 32);)
    sum = short_product(alternating ? next - sum : next + sum, x);
  return sum;
}
