// Rows of tests of one value, which become tests of a range and of a bit, against the same tests one by one.
#include "../check.h"

#define ANY(x, a, b, c, d) ((x) == (a) || (x) == (b) || (x) == (c) || (x) == (d))

#define SET(name, type, a, b, c, d)                                         \
    __attribute__((noipa)) static int name(type x) {                        \
        if (ANY(x, a, b, c, d)) return 7;                                   \
        return x & 1;                                                       \
    }                                                                       \
    static void check_##name(void) {                                        \
        for (long step = -300; step < 300; step++) {                        \
            volatile type x = (type)((unsigned long long)(a) + step);       \
            CHECK(name(x) == (ANY(x, a, b, c, d) ? 7 : x & 1));             \
        }                                                                   \
    }

SET(blanks, char, ' ', '\t', '\n', '\r')
SET(small, unsigned char, 1, 31, 4, 9)
SET(negative, signed char, -128, -97, -100, -127)
SET(around_zero, short, -3, 0, 28, 5)
SET(around_the_sign, unsigned char, 126, 129, 127, 131)
SET(range, int, 12, 10, 11, 13)
SET(too_wide, int, 0, 1, 3, 32)
SET(highest, long, 0x7fffffff, 0x7ffffff0, 0x7ffffff3, 0x7fffffe0)
SET(wide, long long, 1LL << 32, (1LL << 32) + 2, (1LL << 32) + 4, (1LL << 32) + 7)

__attribute__((noipa)) static int results_differ(int x) {
    return x == 1 ? 5 : x == 3 ? 5 : x == 4 ? 6 : x == 8 ? 5 : x == 9 ? 5 : 0;
}

int main(void) {
    check_blanks();
    check_small();
    check_negative();
    check_around_zero();
    check_around_the_sign();
    check_range();
    check_too_wide();
    check_highest();
    check_wide();
    for (int x = 0; x < 11; x++) CHECK(results_differ(x) == "05056000550"[x] - '0');
}
