#include "limbs.h"

limb __multiply_limbs(limb *limbs, size_t count, limb factor, limb carry) {
  while (count--) {
    uint32_t product = (uint32_t)*limbs * factor + carry;
    *limbs++ = product;
    carry = product >> LIMB_BITS;
  }
  return carry;
}

limb __divide_limbs(limb *limbs, size_t count, limb divisor) {
  limb remainder = 0;
  while (count--) {
    uint32_t dividend = (uint32_t)remainder << LIMB_BITS | limbs[count];
    limbs[count] = dividend / divisor;
    remainder = dividend % divisor;
  }
  return remainder;
}
