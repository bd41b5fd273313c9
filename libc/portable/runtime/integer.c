/* 32-bit multiplication and division, for a processor that has neither. */
#include <stdint.h>

uint32_t __mulsi3(uint32_t a, uint32_t b) {
  uint32_t product = 0;
  for (; b; a <<= 1, b >>= 1)
    if (b & 1) product += a;
  return product;
}

#define UNSIGNED uint32_t
#define SIGNED int32_t
#define NAME(operation) __##operation##si3
#include "division.h"
