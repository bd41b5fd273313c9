// The ways to reverse the bytes of a long, and near misses that must stay as they are.
#include "../check.h"

typedef unsigned long u32;

#define IS(result, expression)                  \
    do {                                        \
        volatile u32 input = 0x91a2b3c4;        \
        u32 x = input, y = input + 0x01010101;  \
        CHECK((expression) == result);          \
        (void)y;                                \
    } while (0)

static u32 halves(u32 x) { return x << 16 | x >> 16; }

int main(void) {
    IS(0xc4b3a291, x << 24 | (x & 0xff00) << 8 | (x >> 8 & 0xff00) | x >> 24);
    IS(0xc4b3a291, ((x & 0xff000000) >> 24 | (x & 0xff0000) >> 8) | ((x & 0xff00) << 8 | (x & 0xff) << 24));
    IS(0xc4b3a291, (x >> 24 & 0xff) | (x << 8 & 0xff0000) | (x >> 8 & 0xff00) | (x << 24 & 0xff000000));
    IS(0xc4b3a291, halves((x << 8 & 0xff00ff00) | (x >> 8 & 0x00ff00ff)));
    IS(0xc4b3a292, x << 24 | (x & 0xff00) << 8 | (x >> 8 & 0xff00) | y >> 24);
    IS(0xc433a291, x << 24 | (x & 0x7f00) << 8 | (x >> 8 & 0xff00) | x >> 24);
    IS(0xc4b3a200, x << 24 | (x & 0xff00) << 8 | (x >> 8 & 0xff00));
    IS(0xffffff91, x << 24 | (x & 0xff00) << 8 | (x >> 8 & 0xff00) | (u32)((long)x >> 24));
    // The numbers of bytes 1 and 2 together make that of byte 3.
    IS(0xc4b3f791, x << 24 | (x & 0xff00) << 8 | ((x << 8 | x) & 0xff00) | x >> 24);
}
