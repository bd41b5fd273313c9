/* Counts of zeros and ones. */
#include <stdint.h>

int32_t __popcountsi2(uint32_t bits) {
  bits -= bits >> 1 & 0x55555555;
  bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
  uint16_t sum = bits + (bits >> 16);
  sum = (sum & 0x0f0f) + (sum >> 4 & 0x0f0f);
  return (uint8_t)(sum + (sum >> 8));
}

int32_t __clzsi2(uint32_t bits) {
  int count = 32;
  for (; bits; bits >>= 1) count--;
  return count;
}

int32_t __ctzsi2(uint32_t bits) { return __popcountsi2(~bits & (bits - 1)); }
int32_t __clzdi2(uint64_t bits) { return bits >> 32 ? __clzsi2(bits >> 32) : 32 + __clzsi2(bits); }
