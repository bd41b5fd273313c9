/* libgcc's other entry points for integers. */
#include <stdint.h>

int32_t __clzsi2(uint32_t bits), __ctzsi2(uint32_t bits), __popcountsi2(uint32_t bits), __clzdi2(uint64_t bits);

int32_t __ctzdi2(uint64_t bits) { return (uint32_t)bits ? __ctzsi2(bits) : 32 + __ctzsi2(bits >> 32); }
int32_t __popcountdi2(uint64_t bits) { return __popcountsi2(bits) + __popcountsi2(bits >> 32); }
int32_t __paritysi2(uint32_t bits) { return __popcountsi2(bits) & 1; }
int32_t __paritydi2(uint64_t bits) { return __paritysi2(bits ^ bits >> 32); }
int32_t __ffssi2(uint32_t bits) { return bits ? __ctzsi2(bits) + 1 : 0; }
int32_t __ffsdi2(uint64_t bits) { return bits ? __ctzdi2(bits) + 1 : 0; }
int32_t __clrsbsi2(int32_t bits) { return __clzsi2(bits < 0 ? ~bits : bits) - 1; }
int32_t __clrsbdi2(int64_t bits) { return __clzdi2(bits < 0 ? ~bits : bits) - 1; }

static uint16_t swap_bytes(uint16_t bytes) { return bytes << 8 | bytes >> 8; }
uint32_t __bswapsi2(uint32_t bytes) { return (uint32_t)swap_bytes(bytes) << 16 | swap_bytes(bytes >> 16); }
uint64_t __bswapdi2(uint64_t bytes) { return (uint64_t)__bswapsi2(bytes) << 32 | __bswapsi2(bytes >> 32); }

int64_t __negdi2(uint64_t value) { return -value; }
int32_t __cmpdi2(int64_t a, int64_t b) { return (a >= b) + (a > b); }
int32_t __ucmpdi2(uint64_t a, uint64_t b) { return (a >= b) + (a > b); }
