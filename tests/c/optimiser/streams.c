// Loops that fill and copy, which go by whole words where they can, against the same loops on volatile elements.
#include "../check.h"

#define APART __attribute__((noipa)) static

enum { SIZE = 96 };

static union {
    unsigned char bytes[SIZE];
    short halves[SIZE / 2];
} fast;

static volatile __typeof__(fast) plain;

static void reset(void) {
    for (int i = 0; i < SIZE; i++) plain.bytes[i] = fast.bytes[i] = 7 * i + 1;
}

static int agree(void) {
    for (int i = 0; i < SIZE; i++)
        if (plain.bytes[i] != fast.bytes[i]) return 0;
    return 1;
}

APART void fill(unsigned char *to, int n, unsigned char value) {
    for (int i = 0; i < n; i++) to[i] = value;
}

APART short *fill_halves(short *to, unsigned short n, short value) {
    while (n--) *to++ = value;
    return to;
}

APART unsigned char *copy(unsigned char *to, const unsigned char *from, int n) {
    while (n-- > 0) *to++ = *from++;
    return to;
}

APART short copy_halves(short *to, const short *from, int n) {
    short last = 0;
    for (int i = 0; i < n; i++) to[i] = last = from[i];
    return last;
}

APART void by_constants(void) {
    for (int i = 3; i < 90; i++) fast.bytes[i] = fast.bytes[i - 3];
    for (int i = 41; i < 75; i++) fast.bytes[i] = 0xa5;
}

int main(void) {
    static const int lengths[] = {0, 1, 8, 9, 15, 16, 17, 18, 32, 33, 40};
    for (int k = 0; k < 11; k++)
        for (int to = 0, n = lengths[k]; to < 8; to++) {
            reset();
            fill(fast.bytes + to, n, 0x9c);
            for (int i = 0; i < n; i++) plain.bytes[to + i] = 0x9c;
            CHECK(agree());
            CHECK(fill_halves(fast.halves + to, n, -300) == fast.halves + to + n);
            for (int i = 0; i < n; i++) plain.halves[to + i] = -300;
            CHECK(agree());
            for (int from = 0; from < 8; from++) {
                reset();
                CHECK(copy(fast.bytes + to, fast.bytes + from, n) == fast.bytes + to + n);
                for (int i = 0; i < n; i++) plain.bytes[to + i] = plain.bytes[from + i];
                CHECK(agree());
                short last = copy_halves(fast.halves + to, fast.halves + from, n);
                for (int i = 0; i < n; i++) plain.halves[to + i] = plain.halves[from + i];
                CHECK(agree() && last == (n ? plain.halves[to + n - 1] : 0));
            }
        }
    reset();
    by_constants();
    for (int i = 3; i < 90; i++) plain.bytes[i] = plain.bytes[i - 3];
    for (int i = 41; i < 75; i++) plain.bytes[i] = 0xa5;
    CHECK(agree());
}
