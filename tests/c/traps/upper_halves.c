/* A byte or word operation leaves the rest of a data register as it was, and `moveq` fills it with the sign. */
#include "traps.h"

#define SOIL() __asm__ volatile("move.l #0xa5a5a5a5,%%d0\n\tmove.l %%d0,%%d1\n\tmove.l %%d0,%%d2\n\tmove.l %%d0,%%d3" ::: "d0", "d1", "d2", "d3")

APART u32 load8(const u8 *p) { SOIL(); return *p; }
APART u32 load16(const u16 *p) { SOIL(); return *p; }
APART long load_signed8(const signed char *p) { SOIL(); return *p; }
APART u16 narrow(u32 x) { return x; }
APART signed char narrow_signed(u32 x) { return x + 1; }
APART u32 truth(long a, long b) { SOIL(); return a < b; }
APART u32 constant(int which) { SOIL(); return which == 0 ? 0x80 : which == 1 ? 0x8000 : which == 2 ? 0xff80 : 0xffff0000; }
APART u32 masked(u32 x) { return x & 0x7f00; }
APART u32 shifted(u32 x) { return (u16)x >> 3; }
APART u32 shifted_by(u32 x, int n) { return (u8)x << n; }
APART u32 quotient(u16 a, u16 b) { return a / b; }
APART u32 wraps(u32 x) { u16 w = x; w += 2; return w; }
APART u32 product(u32 a, u32 b) { return (u32)(u8)a * (u8)b; }
APART long mixed_product(short a, u16 b) { return (long)a * b; }
APART int selects(u32 x) { switch ((u8)x) { case 0: return 5; case 1: return 3; case 2: return 8; case 3: return 1; case 4: return 9; } return 0; }
APART int indexes(const u8 *p, u32 x) { return p[(u8)x]; }

/* A register that was cleared before the loop does not stay clear if the loop widens it. */
APART u32 sums(const u8 *p, int n) { u32 sum = 0; while (n--) { u32 x = *p++; x <<= 12; sum += x; } return sum; }
APART u32 alternates(const u8 *p, int n) { u32 x = -1, sum = 0; while (n--) { sum += x; x = n & 1 ? *p : ~x; } return sum; }

int main(void) {
    static const u8 bytes[] = {0x80, 0xff, 3};
    u32 dirty = HIDDEN(0xfedcba02);
    CHECK(load8(HIDDEN(bytes)) == 0x80 && load16(HIDDEN(&(u16){0x8001})) == 0x8001);
    CHECK(load_signed8(HIDDEN((signed char *)bytes)) == -128 && load_signed8(HIDDEN((signed char *)bytes + 2)) == 3);
    CHECK(narrow(dirty) + 1UL == 0xba03 && narrow_signed(dirty | 0x7d) + 1L == -127);
    CHECK(truth(dirty, 0) == 1 && truth(0, dirty) == 0);
    CHECK(constant(HIDDEN(0)) == 0x80 && constant(HIDDEN(1)) == 0x8000);
    CHECK(constant(HIDDEN(2)) == 0xff80 && constant(HIDDEN(3)) == 0xffff0000);
    CHECK(masked(dirty) == 0x3a00 && shifted(dirty) == 0x1740 && shifted_by(dirty, HIDDEN(20)) == 0x200000);
    CHECK(quotient(dirty, HIDDEN(1000)) == 47 && wraps(dirty | 0xffff) == 1 && product(dirty, ~dirty) == 506);
    CHECK(mixed_product(HIDDEN(-2), dirty) == -95236 && selects(dirty) == 8 && indexes(bytes, dirty) == 3);
    CHECK(sums(HIDDEN(bytes), HIDDEN(3)) == 0x182000 && alternates(HIDDEN(bytes), HIDDEN(4)) == 0x7e);
    return 0;
}
