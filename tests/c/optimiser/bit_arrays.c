// Single bits whose number is computed, against the same operations with a mask that the compiler cannot see.
#include "../check.h"

#define APART __attribute__((noipa)) static

/* `bit` is the mask for bit `n` of an array of `type`, and `down` how far that bit lies above the lowest. */
#define ARRAY(name, type, bit, down)                                                         \
    APART void set_##name(type *a, unsigned n) { a[n / WIDTH] |= bit; }                      \
    APART void clear_##name(type *a, unsigned n) { a[n / WIDTH] &= ~(bit); }                 \
    APART void flip_##name(type *a, unsigned n) { a[n / WIDTH] ^= bit; }                     \
    APART type with_##name(type x, unsigned n) { return x | bit; }                           \
    APART type without_##name(type x, unsigned n) { return x & ~(bit); }                     \
    APART int test_##name(type *a, unsigned n) { return a[n / WIDTH] & bit ? 5 : 9; }        \
    APART int test_down_##name(type *a, unsigned n) { return a[n / WIDTH] >> down & 1 ? 5 : 9; } \
    APART long get_##name(type *a, unsigned n) { return a[n / WIDTH] >> down & 1; }          \
    static void check_##name(void) {                                                         \
        type a[3] = {(type)0x9a3c51e7, (type)0x65c3ae18, (type)0xf00f8181};                  \
        for (unsigned n = 0; n < 3 * WIDTH; n++) {                                           \
            volatile type mask = bit, old = a[n / WIDTH];                                    \
            CHECK(test_##name(a, n) == (old & mask ? 5 : 9));                                \
            CHECK(test_down_##name(a, n) == (old & mask ? 5 : 9));                           \
            CHECK(get_##name(a, n) == ((old & mask) != 0));                                  \
            CHECK(with_##name(old, n) == (type)(old | mask));                                \
            CHECK(without_##name(old, n) == (type)(old & ~mask));                            \
            flip_##name(a, n), CHECK(a[n / WIDTH] == (type)(old ^ mask));                    \
            set_##name(a, n), CHECK(a[n / WIDTH] == (type)(old | mask));                     \
            clear_##name(a, n), CHECK(a[n / WIDTH] == (type)(old & ~mask));                  \
            a[n / WIDTH] = old;                                                              \
        }                                                                                    \
    }

#define WIDTH 8
ARRAY(bytes, unsigned char, 1 << (n & 7), (n & 7))
ARRAY(signed_bytes, signed char, 1 << (n & 7), (n & 7))
ARRAY(nibbles, unsigned char, 1 << (n & 3), (n & 3))
ARRAY(pixels, unsigned char, 0x80 >> (n & 7), (7 - (n & 7)))
#undef WIDTH
#define WIDTH 16
ARRAY(words, unsigned short, 1u << (n & 15), (n & 15))
ARRAY(planes, unsigned short, 0x8000u >> (n & 15), (15 - (n & 15)))
ARRAY(past_a_byte, unsigned char, 1u << (n & 15), (n & 15))
#undef WIDTH
#define WIDTH 32
ARRAY(longs, unsigned long, 1ul << (n & 31), (n & 31))
ARRAY(rows, unsigned long, 0x80000000ul >> (n & 31), (31 - (n & 31)))

int main(void) {
    check_bytes();
    check_signed_bytes();
    check_nibbles();
    check_pixels();
    check_words();
    check_planes();
    check_past_a_byte();
    check_longs();
    check_rows();
}
