// Comparisons of floating numbers with constants, which are done on their bits, against the library's.
#include "../check.h"

#define INF __builtin_inf()

static const volatile double values[] = {
    0.0, 1e-45, 5e-324, 1.0, 1.0000001192092896, 1.0000000000000002, 0.9999999403953552, 2.5, 3e38, 1e308, INF,
    __builtin_nan(""),
};

#define AGAINST(c)                                                                  \
    bound = c;                                                                      \
    CHECK((x < c) == (x < bound) && (x <= c) == (x <= bound));                      \
    CHECK((x > c) == (x > bound) && (x >= c) == (x >= bound));                      \
    CHECK((x == c) == (x == bound) && (x != c) == (x != bound));                    \
    CHECK(c < x ? bound < x : !(bound < x));

#define COMPARE(type)                                                               \
    __attribute__((noipa)) static void compare_##type(type x) {                     \
        volatile type bound;                                                        \
        AGAINST((type)0.0) AGAINST((type)-0.0) AGAINST((type)1.0) AGAINST((type)-1.0) \
        AGAINST((type)1e-45) AGAINST((type)INF) AGAINST((type)-INF) AGAINST((type)__builtin_nan("")) \
    }

COMPARE(float)
COMPARE(double)

int main(void) {
    for (unsigned i = 0; i < sizeof values / sizeof *values; i++) {
        compare_float(values[i]), compare_float(-(float)values[i]);
        compare_double(values[i]), compare_double(-values[i]);
    }
}
