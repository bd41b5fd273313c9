// A quotient and a remainder that share one division, and products with large constants, against volatile operands.
#include "../check.h"

static const long long edges[] = {
    0, 1, 7, 9, 10, 99, 100, 255, 32767, 32768, 65535, 65536, 655359, 655360, 0x7fffffff, 0x12345678, 0x7fffffffffffffff,
};

#define BOTH(type, divisor)                                 \
    do {                                                    \
        type a = x, b = y;                                  \
        volatile type first = a, second = (type)(divisor);  \
        if (second == 0 || second == (type)-1) break;       \
        type remainder = a % (type)(divisor);               \
        CHECK(a / (type)(divisor) == first / second);       \
        CHECK(remainder == first % second);                 \
        (void)b;                                            \
    } while (0)

#define DIVIDE(name, type)                                              \
    __attribute__((noipa)) static void name(long long x, long long y) { \
        BOTH(type, b);                                                  \
        BOTH(type, 10);                                                 \
        BOTH(type, -7);                                                 \
        BOTH(type, 60);                                                 \
        BOTH(type, 40000);                                              \
        BOTH(type, 1000000);                                            \
    }

DIVIDE(bytes, unsigned char)
DIVIDE(shorts, short)
DIVIDE(unsigned_shorts, unsigned short)
DIVIDE(longs, long)
DIVIDE(unsigned_longs, unsigned long)
DIVIDE(wide, long long)
DIVIDE(unsigned_wide, unsigned long long)

#define TIMES(c) (factor = c, CHECK(x * c == x * factor))

__attribute__((noipa)) static void multiply(unsigned long x) {
    volatile unsigned long factor;
    TIMES(1103515245ul), TIMES(0x9e3779b1ul), TIMES(0xcc9e2d51ul), TIMES(0xffff5a5bul), TIMES(0x6a5b0000ul);
}

int main(void) {
    enum { COUNT = sizeof edges / sizeof *edges };
    for (int i = 0; i < 2 * COUNT; i++) {
        long long x = i < COUNT ? edges[i] : -edges[i - COUNT];
        multiply(x);
        for (int j = 1; j < 2 * COUNT; j += 3) {
            long long y = j < COUNT ? edges[j] : -edges[j - COUNT];
            bytes(x, y), shorts(x, y), unsigned_shorts(x, y), longs(x, y), unsigned_longs(x, y);
            wide(x, y), unsigned_wide(x, y);
        }
    }
}
