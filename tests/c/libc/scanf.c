#include "../check.h"
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char *end;

#define READS(call, value, rest, error) \
  CHECK((errno = 0, call) == (value) && strcmp(end, rest) == 0 && errno == (error))

int main(void) {
  READS(strtol("  -12x", &end, 10), -12, "x", 0);
  READS(strtol("0x1F", &end, 0), 31, "", 0);
  READS(strtol("0xg", &end, 16), 0, "xg", 0);
  READS(strtol("0178", &end, 0), 15, "8", 0);
  READS(strtol(" +", &end, 10), 0, " +", 0);
  READS(strtol("zz", &end, 36), 1295, "", 0);
  READS(strtol("-2147483648", &end, 10), LONG_MIN, "", 0);
  READS(strtol("2147483648", &end, 10), LONG_MAX, "", ERANGE);
  READS(strtoul("-1", &end, 10), ULONG_MAX, "", 0);
  READS(strtoll("-9223372036854775809", &end, 10), LLONG_MIN, "", ERANGE);
  READS(strtoull("18446744073709551615", &end, 10), ULLONG_MAX, "", 0);
  READS(strtoull("18446744073709551616", &end, 10), ULLONG_MAX, "", ERANGE);
  CHECK(atoi(" -321a") == -321 && atol("2000000000") == 2000000000);

  READS(strtod("-.5e1x", &end), -5, "x", 0);
  READS(strtod("1e+", &end), 1, "e+", 0);
  READS(strtod("0x1.8p1", &end), 3, "", 0);
  READS(strtod("0x", &end), 0, "x", 0);
  READS(strtod(".", &end), 0, ".", 0);
  READS(strtod("INFINITx", &end), HUGE_VAL, "INITx", 0);
  READS(strtod("1e999", &end), HUGE_VAL, "", ERANGE);
  READS(strtod("1e-999", &end), 0, "", ERANGE);
  READS(strtof("1e39", &end), HUGE_VALF, "", ERANGE);
  CHECK(isnan(strtod("nan(1)", &end)) && !*end);

  int a, b, count;
  short half;
  long long wide;
  float narrow;
  double real;
  char word[8], rest[8];
  CHECK(sscanf("12 0x1f -3 77777777777", "%d%i%hd%llo", &a, &b, &half, &wide) == 4);
  CHECK(a == 12 && b == 31 && half == -3 && wide == 077777777777);
  CHECK(sscanf("1234", "%2d%n%*1d%d", &a, &count, &b) == 2 && a == 12 && count == 2 && b == 4);
  CHECK(sscanf("1.5,2e3%", "%f ,%lf%%", &narrow, &real) == 2 && narrow == 1.5 && real == 2000);
  CHECK(sscanf(" abc]-d e", " %[]a-c]%[^ ]", word, rest) == 2 && !strcmp(word, "abc]") && !strcmp(rest, "-d"));
  CHECK(sscanf("abcdef", "%3s%c", word, rest) == 2 && !strcmp(word, "abc") && *rest == 'd');
  CHECK(sscanf("  ", "%d", &a) == EOF && sscanf("x", "%d", &a) == 0 && sscanf("1e", "%f", &narrow) == 0);
}
