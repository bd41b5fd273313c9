// flags: -fno-builtin
/* The C that the 68000's assembly stands in for. tests/library covers the arithmetic on 64 bits and on floats. */
#define __mulsi3 portable_multiply
#define __divsi3 portable_divide
#define __modsi3 portable_remainder
#define __udivsi3 portable_unsigned_divide
#define __umodsi3 portable_unsigned_remainder
#include "../../../libc/portable/number/limbs.c"
#include "../../../libc/portable/runtime/integer.c"
#include "../../../libc/portable/string/basic.c"
#include "../../../libc/portable/string/memcmp.c"
#include "../../../libc/portable/string/memcpy.c"
#include "../../../libc/portable/string/memset.c"

#define main check_strings
#include "strings.c"
#undef main

int main(void) {
  char text[] = "abcde";
  SAME(memmove(text + 1, text, 3), "abce");
  SAME(memmove(text, text + 2, 2), "bcbce");
  SAME(memcpy(text, "xy", 2), "xybce");

  static const int32_t values[] = {1, -1, 7, -10, 65535, 65536, -123456789, INT32_MAX};
  for (int i = 0; i < 64; i++) {
    int32_t a = values[i / 8], b = values[i % 8];
    CHECK(__mulsi3(a, b) == (uint32_t)a * b && __divsi3(a, b) == a / b && __modsi3(a, b) == a % b);
    CHECK(__udivsi3(a, b) == (uint32_t)a / b && __umodsi3(a, b) == (uint32_t)a % b);
  }

  limb limbs[] = {0x5678, 0x1234};
  CHECK(__multiply_limbs(limbs, 2, 0x100, 0x9a) == 0x12 && limbs[1] == 0x3456 && limbs[0] == 0x789a);
  CHECK(__divide_limbs(limbs, 2, 0x10) == 0xa && limbs[1] == 0x345 && limbs[0] == 0x6789);
  check_strings();
}
