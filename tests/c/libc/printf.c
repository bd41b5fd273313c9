// flags: -w
#include "../check.h"
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static char text[400];

#define PRINTS(expected, ...) \
  CHECK(snprintf(text, sizeof text, __VA_ARGS__) == (int)strlen(expected) && strcmp(text, expected) == 0)

int main(void) {
  PRINTS("0 -1 32767 %", "%d %i %u %%", 0, -1, 32767);
  PRINTS("-2147483648 4294967295 ffffffff 37777777777", "%ld %lu %lx %lo", LONG_MIN, -1L, -1L, -1L);
  PRINTS("65535 65536 655359999 655360000", "%ld %ld %ld %ld", 65535L, 65536L, 655359999L, 655360000L);
  PRINTS("-9223372036854775808 18446744073709551615", "%lld %llu", LLONG_MIN, ULLONG_MAX);
  PRINTS("1777777777777777777777 123456789ABCDEF0", "%llo %llX", ULLONG_MAX, 0x123456789abcdef0);
  PRINTS("-1 255 -1 65535 7 -7", "%hhd %hhu %hd %hu %zu %td", 255, -1, -1, -1, (size_t)7, text - (text + 7));
  PRINTS("[   42|42   |00042|+42| 42|-0042]", "[%5d|%-5d|%05d|%+d|% d|%05d]", 42, 42, 42, 42, 42, -42);
  PRINTS("[  007||0|010|0x1f|0|0X001F]", "[%05.3d|%.0d|%#.0o|%#o|%#x|%#x|%#06X]", 7, 0, 0, 8, 31, 0, 31);
  PRINTS("[7   |   7|7]", "[%*d|%*d|%.*d]", -4, 7, 4, 7, -1, 7);
  PRINTS("[abc|  ab|ab  ]", "[%s|%4.2s|%-4s]", "abc", "abc", "ab");
  PRINTS("[x|  y|wide|0x1234]", "[%c|%3c|%ls|%p]", 'x', 'y', L"wide", (void *)0x1234);

  PRINTS("1.500000 1.500000e+00 1.5 0x1.8p+0", "%f %e %g %a", 1.5, 1.5, 1.5, 1.5);
  PRINTS("0 2 2 0.1 1e+01", "%.0f %.0f %.0f %.1f %.0e", 0.5, 1.5, 2.5, 0.05, 9.5);
  PRINTS("100000 1e+06 0.0001 1E-05 0 1.00000 1.", "%g %g %g %G %g %#g %#.0f", 1e5, 1e6, 1e-4, 1e-5, 0.0, 1.0, 1.0);
  PRINTS("0.10000000000000001 4.94066e-324 1e+06", "%.17g %g %g", 0.1, 0x1p-1074, 999999.5);
  PRINTS("[-0003.14|3.14  |+0.0|-0]", "[%08.2f|%-6.2f|%+.1f|%g]", -3.14159, 3.14159, 0.0, -0.0);
  PRINTS("inf -INF   nan", "%f %F %05g", HUGE_VAL, -HUGE_VAL, fabs(NAN));
  PRINTS("0x2p+0 0X1.00P-2 0x0p+0", "%.0a %.2A %a", 1.5, 0.25, 0.0);

  int count;
  CHECK(snprintf(text, 4, "abc%ndef", &count) == 6 && count == 3 && strcmp(text, "abc") == 0);
  CHECK(snprintf(NULL, 0, "%300d", 1) == 300);
}
