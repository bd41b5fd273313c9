/* 64-bit multiplication, division and shifts. */
#include <stdint.h>

static uint64_t joined(uint32_t high, uint32_t low) { return (uint64_t)high << 32 | low; }

uint64_t __muldi3(uint64_t a, uint64_t b) {
  uint32_t a_low = a, b_low = b, a0 = (uint16_t)a, a1 = a_low >> 16, b0 = (uint16_t)b, b1 = b_low >> 16;
  uint32_t first = a1 * b0 + (a0 * b0 >> 16), second = a0 * b1 + (uint16_t)first;
  uint32_t crossed = (uint32_t)(a >> 32) * b_low + a_low * (uint32_t)(b >> 32);
  return joined(crossed + a1 * b1 + (first >> 16) + (second >> 16), a_low * b_low);
}

uint64_t __umulsidi3(uint32_t a, uint32_t b) { return __muldi3(a, b); }
int64_t __mulsidi3(int32_t a, int32_t b) { return __muldi3(a, b); }

uint64_t __ashldi3(uint64_t value, int32_t count) {
  uint32_t high = value >> 32, low = value;
  if (count >= 32) return joined(low << (count - 32), 0);
  return joined(high << count | low >> 1 >> (31 - count), low << count);
}

uint64_t __lshrdi3(uint64_t value, int32_t count) {
  uint32_t high = value >> 32, low = value;
  if (count >= 32) return high >> (count - 32);
  return joined(high >> count, high << 1 << (31 - count) | low >> count);
}

int64_t __ashrdi3(int64_t value, int32_t count) {
  return value < 0 ? ~__lshrdi3(~value, count) : __lshrdi3(value, count);
}

#define UNSIGNED uint64_t
#define SIGNED int64_t
#define NAME(operation) __##operation##di3
#include "division.h"
