/* Long natural numbers as arrays of 16-bit limbs, the least significant first. Exact conversion between binary and
   decimal needs only these two operations, each one machine instruction a limb. */
#ifndef LIMBS_H
#define LIMBS_H

#include <stddef.h>
#include <stdint.h>

typedef uint16_t limb;

enum { LIMB_BITS = 16, DIGITS_PER_LIMB = 4, DECIMAL_LIMB = 10000 };

/* Multiplies in place and adds `carry`. Returns the limb that overflows. */
limb __multiply_limbs(limb *limbs, size_t count, limb factor, limb carry);

/* Divides in place. Returns the remainder. */
limb __divide_limbs(limb *limbs, size_t count, limb divisor);

static inline void split_into_limbs(limb limbs[4], uint64_t value) {
  uint32_t low = value, high = value >> 32;
  limbs[0] = low;
  limbs[1] = low >> LIMB_BITS;
  limbs[2] = high;
  limbs[3] = high >> LIMB_BITS;
}

/* A multiplication is three times as fast as a division, even where the compiler aims for size. */
static inline limb tenth(limb value) { return (limb)((uint32_t)value * 0xcccd >> 16) >> 3; }

static inline size_t without_leading_zeros(const limb *limbs, size_t count) {
  while (count && !limbs[count - 1]) count--;
  return count;
}

#endif
