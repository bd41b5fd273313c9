/* In memory, `btst` and its kin reach one byte. The low byte of an object, or of an argument's room, is the last. */
#include "traps.h"

#define BIT(type, n) ((type)1 << n)
#define DEFINE(type, n)                                                                               \
    APART int argument_##type##n(type x) { if (x & BIT(type, n)) return 1; return 0; }                \
    APART int pointee_##type##n(type *p) { if (*p >> n & 1) return 1; return 0; }                     \
    APART void set_##type##n(type *p) { *p |= BIT(type, n); }                                         \
    APART void clear_##type##n(type *p) { *p &= ~BIT(type, n); }                                      \
    APART void flip_##type##n(type *p) { *p ^= BIT(type, n); }                                        \
    static void check_##type##n(void) {                                                               \
        int (*volatile on_stack)(type) = argument_##type##n;                                          \
        type x = HIDDEN((type)0);                                                                     \
        CHECK(on_stack(BIT(type, n)) && !on_stack((type)~BIT(type, n)));                              \
        set_##type##n(&x);                                                                            \
        CHECK(x == BIT(type, n) && pointee_##type##n(&x));                                            \
        x = -1, clear_##type##n(&x);                                                                  \
        CHECK(x == (type)~BIT(type, n) && !pointee_##type##n(&x));                                    \
        flip_##type##n(&x);                                                                           \
        CHECK(x == (type)-1);                                                                         \
    }

typedef unsigned long long u64;
#define BITS(X) X(u8, 0) X(u8, 7) X(u16, 0) X(u16, 7) X(u16, 8) X(u16, 15) X(u32, 0) X(u32, 7) X(u32, 8) X(u32, 15) \
                X(u32, 16) X(u32, 23) X(u32, 24) X(u32, 31) X(u64, 0) X(u64, 31) X(u64, 32) X(u64, 63)
BITS(DEFINE)

/* A bit's number counts modulo 8 in memory and modulo 32 in a register. */
APART int in_wide(u32 *p, int n) { return *p & 1UL << n ? 1 : 0; }
APART int in_byte(u8 *p, int n) { return *p & 1UL << n ? 1 : 0; }
APART int in_constant(int n) { return 0x10204 >> n & 1 ? 1 : 0; }
APART void set_in_byte(u8 *p, int n) { *p |= 1UL << n; }
APART void clear_in_word(u16 *p, int n) { *p &= ~(1UL << n); }
APART int in_sign(signed char x, int n) { return x & 1UL << n ? 1 : 0; }

int main(void) {
#define CALL(type, n) check_##type##n();
    BITS(CALL)
    for (int n = 0; n < 32; n++) {
        u8 byte = 0;
        u16 word = 0xffff;
        set_in_byte(&byte, n), clear_in_word(&word, n);
        CHECK(byte == (n < 8 ? 1 << n : 0) && word == (n < 16 ? 0xffff - (1 << n) : 0xffff));
        CHECK(in_wide(&(u32){0x200}, n) == (n == 9) && in_byte(&(u8){2}, n) == (n == 1));
        CHECK(in_constant(n) == (n == 2 || n == 9 || n == 16) && in_sign(HIDDEN(-128), n) == (n >= 7));
    }
    return 0;
}
