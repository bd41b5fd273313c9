/* A displacement has 16 bits, or 8 beside an index, and so has the size that `link` takes. */
#include <stdarg.h>
#include "traps.h"

APART void touch(volatile void *p) { (void)*(volatile char *)p; }

#define FRAME(size)                                                                \
    APART long frame##size(char first, long long second, int index, ...) {         \
        volatile long before = first;                                              \
        char bytes[size];                                                          \
        volatile long long after = second;                                         \
        va_list rest;                                                              \
        va_start(rest, index);                                                     \
        bytes[0] = 1, bytes[size - 1] = 2, bytes[index] = va_arg(rest, int);       \
        va_end(rest);                                                              \
        touch(bytes), touch(&first);                                               \
        after += before;                                                           \
        return bytes[0] + bytes[size - 1] + bytes[index] + first + after + second; \
    }
#define SIZES(X) X(100) X(130) X(32700) X(32730) X(32750) X(32760) X(32768) X(40001) X(65536) X(100000)
SIZES(FRAME)

/* More values than registers live across the call. */
APART long spills(const volatile long *p) {
    char bytes[70000];
    long a = *p, b = *p, c = *p, d = *p, e = *p, f = *p, g = *p, h = *p, i = *p, j = *p, k = *p, l = *p, m = *p, n = *p;
    touch(bytes);
    return a + b + c + d + e + f + g + h + i + j + k + l + m + n;
}

APART int with_variable_length(int size) {
    char fixed[40000], variable[size];
    fixed[39999] = 1, variable[size - 1] = 2;
    touch(fixed), touch(variable);
    return fixed[39999] + variable[size - 1];
}

struct big { char near[126], edge[4], gap[32634]; long long astride; short far[20000]; long last; } big;

APART long members(struct big *p, short i) {
    p->edge[i] = 1, p->edge[i + 2] = 2, p->astride = -3, p->far[i] = 4, p->last = 5;
    touch(p);
    return p->edge[1] + p->edge[3] + p->astride + p->far[1] + p->last;
}

APART struct big by_value(int before, struct big copy, int after) {
    copy.last += before + after;
    return copy;
}

APART int backwards(char *end) { return end[-32768] + end[-32769] + (end + 32768)[-65536]; }

int main(void) {
#define CHECK_FRAME(size) CHECK(frame##size(HIDDEN(10), HIDDEN(100), HIDDEN(size - 2), 3) == 226);
    SIZES(CHECK_FRAME)
    CHECK(spills(&(long){3}) == 42);
    CHECK(with_variable_length(HIDDEN(50001)) == 3);
    CHECK(members(HIDDEN(&big), HIDDEN(1)) == 9);
    CHECK(by_value(HIDDEN(1), big, HIDDEN(2)).last == 8 && big.last == 5);
    big.near[0] = 1, big.near[1] = 2;
    CHECK(backwards(HIDDEN((char *)&big + 32769)) == 5);
    return 0;
}
