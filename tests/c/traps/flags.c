/* Nearly every instruction sets the flags, each in its own way, but none that writes an address register does. */
#include <limits.h>
#include "traps.h"

volatile long sink;
APART long same(long x) { return x; }

/* Copies that belong to the edge after a comparison. */
APART long swaps(long a, long b, int n) { do { long t = a; a = b; b = t; } while (--n > 0); return a * 10 + b; }
APART long previous(const long *p) { long last, now = 0; do last = now, now = *p++; while (now); return last; }
APART long choose(long a, long b) { long r = 0; if (a < b) r = -1; return r; }
APART long store_between(long a, long b) { int less = a < b; sink = 0; return less ? 1 : 2; }
APART long call_between(long a, long b) { int less = a < b; long c = same(-1); return less ? c : 2; }
APART long three_ways(long a, long b) { if (a == b) return 0; sink = 1; if (a < b) return -1; return 1; }
APART long old_value(long a) { if (a--) return a; return 7; }
APART long long carries(long long a, long long b, long long c) { return a + b - c + (a << 1); }

/* Addition, subtraction, negation and left shifts set V and C, which a comparison with zero would clear. */
APART int sum_sign(u32 a, u32 b) { if ((long)(a + b) > 0) return 1; return 0; }
APART int difference_sign(u32 a, u32 b) { if ((long)(a - b) < 0) return 1; return 0; }
APART int word_sign(short a) { if ((short)(a + 1) >= 0) return 1; return 0; }
APART int negation_sign(u32 a) { if ((long)-a <= 0) return 1; return 0; }
APART int shift_sign(u32 a) { if ((long)(a << 1) >= 0) return 1; return 0; }
APART int decrement_above(u32 a) { if (--a > 0) return 1; return 0; }

/* The flags are those of the operation's width, or of one bit. */
APART int low_byte(long a) { a += 1; sink = a; if ((char)a) return 1; return 0; }
APART int whole(long a) { a &= 0xffffff00; if (a) return 1; return 0; }
APART int with_bit(long a) { a |= 1L << 20; if (a > 0) return 1; return 0; }
APART int high_word(u32 a) { if ((short)(a >> 16) < 0) return 1; return 0; }
APART int remainder16(u16 a, u16 b) { if (a % b) return 1; return 0; }

APART int address_sum(char *p, long n) { sink = *p; p += n; if (p == (char *)&sink) return 1; return 0; }
struct node { struct node *next; long value; };
APART long walk(struct node *p) { long sum = 0; do sum += p->value; while ((p = p->next)); return sum; }

/* So many counters that some live in address registers. */
APART long crowded(long n) {
    long a = n, b = n + 1, c = n + 2, d = n + 3, e = n + 4, f = n + 5, g = n + 6, h = n + 7, i = n + 8, j = n + 9, zeros = 0;
#define COUNT(x) sink = 1; if (--x == 0) zeros += sink;
    for (n = 0; n < 20; n++) { COUNT(a) COUNT(b) COUNT(c) COUNT(d) COUNT(e) COUNT(f) COUNT(g) COUNT(h) COUNT(i) COUNT(j) }
    return zeros;
}

int main(void) {
    long zero = HIDDEN(0), one = HIDDEN(1), least = HIDDEN(LONG_MIN), most = HIDDEN(LONG_MAX);
    CHECK(swaps(zero, one, 3 * one) == 10 && swaps(zero, one, 4 * one) == 1 && previous((long[]){4, 5, zero}) == 5);
    CHECK(choose(least, most) == -1 && choose(most, least) == 0 && old_value(one) == 0 && old_value(zero) == 7);
    CHECK(store_between(zero, one) == 1 && call_between(one, zero) == 2 && call_between(zero, one) == -1);
    CHECK(three_ways(least, one) == -1 && three_ways(one, least) == 1);
    CHECK(carries(HIDDEN(0xffffffffLL), one, HIDDEN(2LL)) == 0x2fffffffc);
    CHECK(!sum_sign(most, one) && sum_sign(least, -one) && !difference_sign(least, one) && difference_sign(most, -one));
    CHECK(!word_sign(32767 * one) && negation_sign(least) && !shift_sign(0x40000000 * one) && shift_sign(least));
    CHECK(decrement_above(zero) && !decrement_above(one));
    CHECK(!low_byte(255 * one) && whole(256 * one) && !with_bit(least) && with_bit(zero) && !high_word(0x8000 * one));
    CHECK(remainder16(one, 2 * one) && !remainder16(4 * one, 2 * one));
    CHECK(address_sum((char *)&sink + 1, -one));
    CHECK(walk(HIDDEN(&((struct node){&(struct node){0, 2}, 0}))) == 2 && crowded(one) == 10);
    return 0;
}
