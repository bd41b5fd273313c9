/* A byte pushed on the stack takes two, and an argument smaller than its room lies at the end of it. */
#include <stdarg.h>
#include "traps.h"

APART long narrow(char a, u8 b, short c, _Bool d, char e) { return a + b + c + d + e; }
APART long old_style(a, b, c) char a; short b; float c; { return *HIDDEN(&a) + *HIDDEN(&b) + (long)c; }

#define SIZED(n)                                                                              \
    struct s##n { char bytes[n]; };                                                           \
    APART int take##n(char before, struct s##n s, char after) {                               \
        return before + s.bytes[0] + s.bytes[n - 1] + after;                                  \
    }                                                                                         \
    APART int vary##n(int first, ...) {                                                       \
        va_list rest;                                                                         \
        va_start(rest, first);                                                                \
        struct s##n s = va_arg(rest, struct s##n);                                            \
        int after = va_arg(rest, int);                                                        \
        va_end(rest);                                                                         \
        return first + s.bytes[0] + s.bytes[n - 1] + after;                                   \
    }                                                                                         \
    static void check##n(void) {                                                              \
        struct s##n pair[2] = {0};                                                            \
        pair[1].bytes[0] = pair[1].bytes[n - 1] = 10;                                         \
        CHECK(HIDDEN(&take##n)(1, pair[1], 2) == 23 && take##n(1, pair[HIDDEN(1)], 2) == 23); \
        CHECK(vary##n(1, pair[1], (char)2) == 23);                                            \
    }
#define SIZES(X) X(1) X(2) X(3) X(5) X(6) X(7) X(33) X(101)
SIZES(SIZED)

/* A pointer that steps by one through the bottom of the frame may not be the stack pointer. */
APART int steps(int n) {
    char bytes[9], *p = bytes;
    while (n--) *p++ = n;
    return *--p + bytes[1];
}

int main(void) {
    CHECK(HIDDEN(&narrow)(-1, 255, -300, 2, 'a') == 52 && HIDDEN(&old_style)(-1, -300, 2.0) == -299);
#define CALL(n) check##n();
    SIZES(CALL)
    CHECK(steps(HIDDEN(9)) == 7);
    return 0;
}
