/* `dbra` counts 16 bits, runs once more than its count, and leaves -1 behind. */
#include <string.h>
#include "traps.h"

static volatile u32 rounds;
static char from[140001], to[140001];

#define LOOP(name, type, header) APART u32 name(type n) { rounds = 0; header rounds++; return rounds; }
LOOP(up, long, for (long i = 0; i < n; i++))
LOOP(up_to, u16, for (long i = 0; i <= n; i++))
LOOP(up_short, short, for (int i = 0; i < n; i++))
LOOP(in_steps, u32, for (u32 i = 0; i < n; i += 3))
LOOP(down, u32, while (n--))
LOOP(down_word, u16, while (n--))
LOOP(down_byte, u8, while (n--))
LOOP(down_to_sign, short, while (--n >= 0))
LOOP(down_to_minus_one, long, while (--n != -1))
LOOP(round_word, u16, for (u16 i = 5; i != n; i++))
LOOP(between, short, for (long i = n; i < 32767; i++))
LOOP(pointers, long, for (char *p = from; p != from + n; p++))
LOOP(exactly_65536, int, for (long i = 0; i < 65536; i++))
LOOP(exactly_65537, int, for (long i = 0; i < 65537; i++))

APART u32 at_least_once(u16 n) { rounds = 0; do rounds++; while (--n); return rounds; }
APART u32 at_least_once_byte(u8 n) { rounds = 0; do rounds++; while (--n); return rounds; }
APART long left_over(long n) { while (n-- && rounds != 3) rounds++; return n; }

struct huge { long words[70000]; };
APART void copy(struct huge *p, const struct huge *q) { *p = *q; }
APART void clear(struct huge *p) { *p = (struct huge){0}; }

int main(void) {
    static const long counts[] = {0, 1, 2, 255, 256, 32767, 32768, 65535, 65536, 65537, 131072};
    for (unsigned i = 0; i < sizeof counts / sizeof *counts; i++) {
        long n = HIDDEN(counts[i]);
        CHECK(up(n) == n && down(n) == n && down_to_minus_one(n) == n && pointers(n) == n && in_steps(n) == (n + 2) / 3);
        CHECK(up_to(n) == (u16)n + 1 && down_word(n) == (u16)n && down_byte(n) == (u8)n);
    }
    CHECK(up(HIDDEN(-1)) == 0 && up_short(HIDDEN(-32768)) == 0 && up_short(HIDDEN(32767)) == 32767);
    CHECK(down_to_sign(HIDDEN(-5)) == 0 && down_to_sign(HIDDEN(-32768)) == 32768 && between(HIDDEN(-32768)) == 65535);
    CHECK(round_word(HIDDEN(4)) == 65535 && exactly_65536(0) == 65536 && exactly_65537(0) == 65537);
    CHECK(at_least_once(HIDDEN(0)) == 65536 && at_least_once_byte(HIDDEN(0)) == 256);
    CHECK((rounds = 0, left_over(HIDDEN(2))) == -1 && (rounds = 0, left_over(HIDDEN(0x10001))) == 0xfffd);

    memset(from, 1, sizeof from), memcpy(to, from, sizeof to);
    CHECK(HIDDEN(to)[140000] == 1);
    static struct huge a, b;
    a.words[69999] = 5;
    copy(&b, &a), clear(&a);
    CHECK(b.words[69999] == 5 && a.words[69999] == 0);
    return 0;
}
