// Bit-fields that change by a constant, against the same change by a volatile operand.
#include "../check.h"

struct fields {
    unsigned char top : 3, flag : 1, low : 4;
    unsigned short tile : 11, flip : 1, hidden : 1, palette : 2, front : 1;
    unsigned long x : 10, y : 10, z : 12;
    signed char before : 2, speed : 4, after : 2;
};

int memcmp(const void *, const void *, __SIZE_TYPE__);
void *memset(void *, int, __SIZE_TYPE__);

static struct fields fast, plain;

#define CHANGE(field, op, c)                    \
    do {                                        \
        volatile int operand = c;               \
        fast.field op c;                        \
        plain.field op operand;                 \
        CHECK(!memcmp(&fast, &plain, sizeof fast)); \
        CHECK((fast.field == c) == (plain.field == operand)); \
    } while (0)

#define FIELD(field)                                          \
    __attribute__((noipa)) static void change_##field(void) { \
        CHANGE(field, +=, 1);                                 \
        CHANGE(field, ^=, 1);                                 \
        CHANGE(field, -=, 3);                                 \
        CHANGE(field, +=, 700);                               \
        CHANGE(field, |=, 2);                                 \
        CHANGE(field, ^=, 0x105);                             \
    }

FIELD(top) FIELD(flag) FIELD(low) FIELD(tile) FIELD(flip) FIELD(palette) FIELD(x) FIELD(y) FIELD(z) FIELD(speed)

__attribute__((noipa)) static void negate(struct fields *fields) { fields->flip = !fields->flip; }

int main(void) {
    for (int byte = 0; byte < 256; byte++) {
        memset(&fast, byte, sizeof fast);
        memset(&plain, byte, sizeof plain);
        change_top(), change_flag(), change_low(), change_tile(), change_flip(), change_palette();
        change_x(), change_y(), change_z(), change_speed();
        negate(&fast);
        CHECK(fast.flip != plain.flip && fast.tile == plain.tile && fast.hidden == plain.hidden);
    }
}
