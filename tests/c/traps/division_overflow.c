/* `divu` and `divs` leave their register alone if the quotient needs more than 16 bits, even for a remainder. */
#include "traps.h"

#define CASE(result, left, right, operator, a, b, expected)                             \
    do {                                                                                \
        CHECK((result)(HIDDEN((left)(a)) operator HIDDEN((right)(b))) == (expected));   \
        CHECK((result)(HIDDEN((left)(a)) operator (right)(b)) == (expected));           \
    } while (0)

int main(void) {
    CASE(u32, u32, u16, /, 0x10000, 1, 0x10000);
    CASE(u32, u32, u16, /, 655359, 10, 65535);
    CASE(u32, u32, u16, /, 655360, 10, 65536);
    CASE(u32, u32, u16, /, 0xffffffff, 0xffff, 0x10001);
    CASE(u16, u32, u16, /, 0x12345678, 3, 0x7228);
    CASE(u16, u32, u16, %, 4000000007, 10, 7);
    CASE(u8, u32, u8, %, 0xfffffffe, 255, 254);
    CASE(u32, u32, u32, /, 0xffffffff, 0x10000, 0xffff);
    CASE(u32, u16, u32, /, 0xffff, 0x10001, 0);

    CASE(long, short, short, /, -32768, -1, 32768);
    CASE(short, short, short, /, -32768, -1, -32768);
    CASE(short, short, short, %, -32768, -1, 0);
    CASE(long, short, signed char, /, -32768, -1, 32768);
    CASE(long, long, short, /, 327680, 10, 32768);
    CASE(long, long, short, /, -327690, 10, -32769);
    CASE(long, long, short, /, 327680, -10, -32768);
    CASE(short, long, short, %, -2000000007, 10, -7);
    CASE(long, u16, short, /, 65535, 1, 65535);
    CASE(long, u16, short, /, 65535, -1, -65535);
    CASE(long, short, u16, /, -32768, 65535, 0);
    CASE(long, short, u16, %, -5, 40000, -5);

    /* The largest products that a range analysis may take to fit. */
    CHECK(HIDDEN((u8)255) * HIDDEN((u16)65535) / 255 == 65535);
    CHECK(HIDDEN((u8)255) * HIDDEN((u16)65535) / 254 == 65793);
    CHECK(HIDDEN((short)-32768) * HIDDEN((signed char)-128) / 128 == 32768);
    CHECK(HIDDEN((short)-32768) * HIDDEN((signed char)-128) / 127 == 33026);
    CHECK((HIDDEN(0xffffffff) >> 12) / 15 == 69905);
    return 0;
}
