/* Text to integer. */
#include "scanner.h"
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>

bool __scan_sign(struct scanner *in) {
  int next = peek(in);
  while (isspace(next)) next = advance(in);
  if (next == '+' || next == '-') in->position++;
  return next == '-';
}

/* Skips the prefix that `base` allows, and returns the base to use. */
static unsigned scan_prefix(struct scanner *in, unsigned base) {
  if (base != 0 && base != 16) return base;
  if (peek(in) != '0') return base ? base : 10;
  in->accepted = ++in->position;
  if (lower_case(peek(in)) != 'x') return base ? base : 8;
  in->position++;
  return 16;
}

uintmax_t __scan_integer(struct scanner *in, int given_base, uintmax_t largest, bool is_signed) {
  if (given_base < 0 || given_base == 1 || given_base > NOT_A_DIGIT) {
    errno = EINVAL;
    return 0;
  }
  bool negative = __scan_sign(in), overflow = false;
  uint16_t base = scan_prefix(in, given_base);
  uint32_t high = 0, low = 0;
  for (uint16_t digit; (digit = digit_value(peek(in))) < base; in->accepted = ++in->position) {
    if (!high && low <= UINT16_MAX) {
      low = (uint32_t)(uint16_t)low * base + digit;
      continue;
    }
    uint64_t low_product = (uint64_t)low * base + digit, high_product = low_product >> 32;
    if (high) high_product += (uint64_t)high * base;
    if (high_product >> 32) overflow = true;
    low = low_product;
    high = high_product;
  }
  uintmax_t magnitude = (uintmax_t)high << 32 | low;
  if (negative && is_signed) largest++;
  if (overflow || magnitude > largest) {
    errno = ERANGE;
    return negative && is_signed ? -largest : largest;
  }
  return negative ? -magnitude : magnitude;
}

static uintmax_t convert(const char *text, char **end, int base, uintmax_t largest, bool is_signed) {
  struct scanner in = string_scanner(text);
  uintmax_t value = __scan_integer(&in, base, largest, is_signed);
  if (end) *end = (char *)text + in.accepted;
  return value;
}

long strtol(const char *text, char **end, int base) { return convert(text, end, base, LONG_MAX, true); }
long long strtoll(const char *text, char **end, int base) { return convert(text, end, base, LLONG_MAX, true); }
intmax_t strtoimax(const char *text, char **end, int base) { return convert(text, end, base, INTMAX_MAX, true); }
unsigned long strtoul(const char *text, char **end, int base) { return convert(text, end, base, ULONG_MAX, false); }
uintmax_t strtoumax(const char *text, char **end, int base) { return convert(text, end, base, UINTMAX_MAX, false); }
long long atoll(const char *text) { return convert(text, NULL, 10, LLONG_MAX, true); }

unsigned long long strtoull(const char *text, char **end, int base) {
  return convert(text, end, base, ULLONG_MAX, false);
}

/* Overflow is undefined here, which allows a much shorter loop than strtol's. */
static long convert_decimal(const char *text) {
  while (isspace(*text)) text++;
  bool negative = *text == '-';
  if (negative || *text == '+') text++;
  unsigned long magnitude = 0;
  while (isdigit(*text)) magnitude = magnitude * 10 + (*text++ - '0');
  return negative ? -magnitude : magnitude;
}

int atoi(const char *text) { return convert_decimal(text); }
long atol(const char *text) { return convert_decimal(text); }
