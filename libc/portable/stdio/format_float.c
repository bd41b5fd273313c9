/* printf's floating conversions. The digits come exactly from the binary value, and ties round to even. */
#include "../number/limbs.h"
#include "../real/real.h"
#include "format.h"
#include <string.h>

enum {
  INTEGER_DIGIT_LIMIT = 312,
  SIGNIFICANT_DIGIT_LIMIT = 772, /* with the zeros that fill the last group of four */
  FRACTION_DIGIT_LIMIT = 1074,
  LIMB_LIMIT = 70,
  HEX_FRACTION_DIGITS = DOUBLE_FRACTION_BITS / 4,
};

/* The value 0.DIGITS times 10^point. The digits after the first `count` are zeros. */
struct decimal {
  char *digits;
  int count, point;
  char storage[INTEGER_DIGIT_LIMIT + SIGNIFICANT_DIGIT_LIMIT];
};

static int smaller(int a, int b) { return a < b ? a : b; }

static void write_group(char *to, limb group) {
  for (char *at = to + DIGITS_PER_LIMB; at != to;) {
    limb rest = tenth(group);
    *--at = '0' + group - rest * 10;
    group = rest;
  }
}

static void skip_leading_zeros(struct decimal *number) {
  while (number->count && *number->digits == '0') number->digits++, number->count--, number->point--;
}

/* Keeps `kept` digits. `inexact` tells of nonzero digits beyond those that were generated. */
static void round_decimal(struct decimal *number, int kept, bool inexact) {
  char *digits = number->digits;
  if (kept < 0) {
    number->count = 0;
  } else if (kept < number->count) {
    for (int i = kept + 1; i < number->count; i++) inexact |= digits[i] != '0';
    bool odd = kept && digits[kept - 1] & 1;
    if (digits[kept] > '5' || (digits[kept] == '5' && (inexact || odd))) {
      while (kept && digits[kept - 1] == '9') kept--;
      if (!kept) digits[kept++] = '0', number->point++;
      digits[kept - 1]++;
    }
    number->count = kept;
  }
  while (number->count && digits[number->count - 1] == '0') number->count--;
  if (!number->count) number->point = 1;
}

/* Rounds mantissa * 2^exponent to `precision` digits, counted from the point if `fixed`, else from the first. */
static void to_decimal(struct decimal *number, uint64_t mantissa, int exponent, int precision, bool fixed) {
  /* Lay the value out with its binary point between two limbs. */
  limb limbs[LIMB_LIMIT];
  int shift = (unsigned)exponent % LIMB_BITS, place = (exponent - shift) / LIMB_BITS;
  int low = place > 0 ? place : 0, point = place < 0 ? -place : 0, end = low + 5 > point ? low + 5 : point;
  memset(limbs, 0, end * sizeof *limbs);
  split_into_limbs(limbs + low, mantissa);
  __multiply_limbs(limbs + low, 5, (limb)1 << shift, 0);

  char *fraction = number->digits = number->storage + INTEGER_DIGIT_LIMIT;
  for (size_t count = end - point; (count = without_leading_zeros(limbs + point, count));)
    write_group(number->digits -= DIGITS_PER_LIMB, __divide_limbs(limbs + point, count, DECIMAL_LIMB));
  number->point = number->count = fraction - number->digits;
  for (low = 0;; number->count += DIGITS_PER_LIMB) {
    skip_leading_zeros(number);
    while (low < point && !limbs[low]) low++;
    int kept = fixed ? number->point + precision : precision;
    if (low == point || number->count > kept) {
      round_decimal(number, kept, low != point);
      return;
    }
    /* Leading zeros need no storage. */
    if (!number->count) number->digits = fraction;
    write_group(number->digits + number->count, __multiply_limbs(limbs + low, point - low, DECIMAL_LIMB, 0));
  }
}

/* Prints `count` digits from the index `first`, with zeros for those outside the number. */
static void print_digits(struct printer *out, const struct decimal *number, int first, int count) {
  if (first < 0) {
    int zeros = smaller(-first, count);
    __print_repeated(out, '0', zeros);
    count -= zeros;
    first = 0;
  }
  int present = smaller(number->count - first, count);
  if (present > 0) __print_text(out, number->digits + first, present), count -= present;
  if (count) __print_repeated(out, '0', count);
}

/* Prints the number with `point` digits before the point and `precision` after it, and then `suffix`. */
static void print_number(struct printer *out, const struct decimal *number, int point, int precision,
                         const char *suffix) {
  int whole = point > 0 ? point : 1;
  bool has_point = precision || out->flags & ALTERNATE;
  size_t suffix_length = strlen(suffix);
  __start_field(out, (size_t)precision + whole + has_point + suffix_length);
  print_digits(out, number, point - whole, whole);
  if (has_point) __print_text(out, ".", 1);
  print_digits(out, number, point, precision);
  if (suffix_length) __print_text(out, suffix, suffix_length);
}

static bool is_upper_case(const struct printer *out) { return out->conversion < 'a'; }
static char in_case(const struct printer *out, char letter) { return is_upper_case(out) ? letter - 'a' + 'A' : letter; }

static void print_scientific(struct printer *out, const struct decimal *number, int precision, char letter,
                             int exponent) {
  char suffix[2 + DIGITS_PER_LIMB + 1], *first = suffix + 2, *end = first + DIGITS_PER_LIMB;
  write_group(first, exponent < 0 ? -exponent : exponent);
  *end = '\0';
  while (*first == '0' && end - first > (letter == 'e' ? 2 : 1)) first++;
  *--first = exponent < 0 ? '-' : '+';
  *--first = in_case(out, letter);
  print_number(out, number, 1, precision, first);
}

static void print_hexadecimal(struct printer *out, struct decimal *number, uint64_t mantissa, int exponent) {
  int precision = out->precision;
  if (precision >= 0 && precision < HEX_FRACTION_DIGITS) {
    uint64_t unit = (uint64_t)1 << 4 * (HEX_FRACTION_DIGITS - precision);
    mantissa = (mantissa + unit / 2 - !(mantissa & unit)) & -unit;
  }
  const char *symbols = is_upper_case(out) ? "0123456789ABCDEF" : "0123456789abcdef";
  number->digits = number->storage;
  number->count = 1;
  for (int i = HEX_FRACTION_DIGITS; i >= 0; i--, mantissa >>= 4) {
    number->digits[i] = symbols[mantissa & 15];
    if (mantissa & 15 && i >= number->count) number->count = i + 1;
  }
  out->prefix[out->prefix_length++] = '0';
  out->prefix[out->prefix_length++] = in_case(out, 'x');
  print_scientific(out, number, precision < 0 ? number->count - 1 : precision, 'p', exponent);
}

static void print_decimal(struct printer *out, struct decimal *number, uint64_t mantissa, int exponent, char style) {
  int precision = out->precision < 0 ? 6 : out->precision;
  if (style == 'g' && precision) precision--;
  to_decimal(number, mantissa, exponent, smaller(precision, FRACTION_DIGIT_LIMIT) + (style != 'f'), style == 'f');
  if (style == 'g') {
    int magnitude = number->point - 1;
    style = magnitude < -4 || magnitude > precision ? 'e' : 'f';
    if (!(out->flags & ALTERNATE)) precision = number->count - 1;
    if (style == 'f') precision = precision > magnitude ? precision - magnitude : 0;
  }
  if (style == 'f') print_number(out, number, number->point, precision, "");
  else print_scientific(out, number, precision, 'e', number->point - 1);
}

void __cc68k_format_float(struct printer *out, double value) {
  uint64_t bits = double_bits(value), mantissa = bits & DOUBLE_FRACTION;
  int biased = double_exponent(bits);
  __add_sign(out, bits >> 63);
  if (biased == DOUBLE_SPECIAL) {
    out->flags &= ~ZERO_PADDED;
    __start_field(out, 3);
    __print_text(out, mantissa ? (is_upper_case(out) ? "NAN" : "nan") : (is_upper_case(out) ? "INF" : "inf"), 3);
    return;
  }
  if (biased) mantissa |= DOUBLE_FRACTION + 1;
  int exponent = mantissa ? (biased ? biased : 1) - DOUBLE_BIAS : 0;
  char style = out->conversion | ('a' - 'A');
  struct decimal number;
  if (style == 'a') print_hexadecimal(out, &number, mantissa, exponent);
  else print_decimal(out, &number, mantissa, exponent - DOUBLE_FRACTION_BITS, style);
}
