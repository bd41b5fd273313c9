/* An address relative to the PC can only be read, and on a 68000 not even by `tst` or `cmpi`. */
#include "traps.h"

#define ACCESSES(name, type)                                                          \
    static const type name##_table[] = {0, 5, -1, 2};                                 \
    static type name, name##_array[4];                                                \
    APART void change_##name(int i) {                                                 \
        name = 3, name##_array[i] = 0;                                                \
        if (HIDDEN(i)) name++, name##_array[i] -= 2, name##_array[2] |= 4;            \
        if (HIDDEN(i)) name <<= 1, name##_array[i] = -name##_array[i];                \
        if (HIDDEN(i)) name = ~name, name##_array[0] = i == 1;                        \
    }                                                                                 \
    APART int test_##name(short i) {                                                  \
        const volatile type *table = name##_table;                                    \
        return !table[0] + (table[1] == 5) + (table[2] < 0) + !!(table[3] & 2) +      \
               (name##_table[i] ? 1 : 0) + (name##_table[i] == 5 ? 1 : 0);            \
    }                                                                                 \
    static void check_##name(void) {                                                  \
        change_##name(HIDDEN(1));                                                     \
        CHECK(name == -9 && test_##name(HIDDEN(1)) == 6);                             \
        CHECK(name##_array[0] == 1 && name##_array[1] == 2 && name##_array[2] == 4);  \
    }

ACCESSES(byte, signed char)
ACCESSES(word, short)
ACCESSES(wide, long)
ACCESSES(wider, long long)

int main(void) {
    check_byte(), check_word(), check_wide(), check_wider();
    return 0;
}
