/* Text to floating point, correctly rounded. The digits become a long integer, which is multiplied or divided by a
   power of five exactly; its top 64 bits, and whether any other bit is set, decide the rounding. */
#include "limbs.h"
#include "scanner.h"
#include <stdlib.h>
#include <string.h>

enum {
  /* No tie between two doubles has this many significant digits, so later ones matter only in being zero or not. */
  DECIMAL_DIGIT_LIMIT = 772,
  HEX_DIGIT_LIMIT = 20,
  /* Enough for those digits at the smallest exponent. */
  LIMB_LIMIT = 172,
  /* Decimal magnitudes beyond these overflow, or round to zero. */
  LARGEST_MAGNITUDE = 310,
  SMALLEST_MAGNITUDE = -325,
  FIVES_PER_LIMB = 6,
};
#define EXPONENT_LIMIT 100000000L

static const limb powers_of_five[FIVES_PER_LIMB + 1] = {1, 5, 25, 125, 625, 3125, 15625};

struct number {
  size_t count;
  int digits;    /* how many significant ones the limbs hold */
  int32_t scale; /* the power of the base that multiplies them */
  bool inexact;  /* something nonzero has been dropped below them */
  limb limbs[LIMB_LIMIT];
};

static void multiply_add(struct number *number, limb factor, limb addend) {
  limb carry = __multiply_limbs(number->limbs, number->count, factor, addend);
  if (carry) number->limbs[number->count++] = carry;
}

/* Reads digits with an optional point. Tells whether there was a digit. */
static bool scan_digits(struct scanner *in, struct number *number, limb base, bool any) {
  int limit = base == 10 ? DECIMAL_DIGIT_LIMIT : HEX_DIGIT_LIMIT;
  bool after_point = false;
  limb group = 0, weight = 1;
  for (int next = peek(in);; next = advance(in)) {
    limb digit = digit_value(next);
    if (digit >= base) {
      if (next != '.' || after_point) break;
      after_point = true;
      continue;
    }
    any = true;
    if (number->digits == limit) {
      number->inexact |= digit != 0;
      number->scale += !after_point;
      continue;
    }
    number->scale -= after_point;
    if (!digit && !number->digits) continue;
    number->digits++;
    group = group * base + digit;
    weight *= base;
    if (weight > 1000) {
      multiply_add(number, weight, group);
      group = 0, weight = 1;
    }
  }
  multiply_add(number, weight, group);
  if (any) in->accepted = in->position;
  return any;
}

static int32_t scan_exponent(struct scanner *in, char letter) {
  if (lower_case(peek(in)) != letter) return 0;
  int next = advance(in);
  bool negative = next == '-';
  if (negative || next == '+') next = advance(in);
  int32_t exponent = 0;
  for (; isdigit(next); next = advance(in)) {
    if (exponent < EXPONENT_LIMIT) exponent = exponent * 10 + (next - '0');
    in->accepted = in->position + 1;
  }
  return negative ? -exponent : exponent;
}

/* Pads the number with low zero limbs up to `count`. Returns the power of two that undoes this. */
static int widen(struct number *number, size_t count) {
  if (number->count >= count) return 0;
  size_t added = count - number->count;
  memmove(number->limbs + added, number->limbs, number->count * sizeof(limb));
  memset(number->limbs, 0, added * sizeof(limb));
  number->count = count;
  return -(int)added * LIMB_BITS;
}

/* The nonzero number times 2^exponent. */
static real from_limbs(struct number *number, int32_t exponent) {
  exponent += widen(number, 4);
  int shift = leading_zeros(number->limbs[number->count - 1]) - (64 - LIMB_BITS);
  __multiply_limbs(number->limbs, number->count, (limb)1 << shift, 0);
  const limb *top = number->limbs + number->count - 4;
  uint32_t high = (uint32_t)top[3] << LIMB_BITS | top[2], low = (uint32_t)top[1] << LIMB_BITS | top[0];
  if (number->inexact || without_leading_zeros(number->limbs, number->count - 4)) low |= 1;
  return positive_real((uint64_t)high << 32 | low, exponent + (int)number->count * LIMB_BITS - shift);
}

static real from_decimal(struct number *number, int32_t power_of_ten) {
  if (number->digits + power_of_ten > LARGEST_MAGNITUDE) return REAL_HUGE;
  if (number->digits + power_of_ten < SMALLEST_MAGNITUDE) return REAL_TINY;
  int32_t exponent = power_of_ten;
  int fives = power_of_ten < 0 ? -power_of_ten : power_of_ten;
  /* A five takes less than 5/32 - 1/128 of a limb, and the quotient must keep over four limbs. */
  if (power_of_ten < 0) exponent += widen(number, 6 + (unsigned)fives * 19 / 128);
  for (; fives > 0; fives -= FIVES_PER_LIMB) {
    limb factor = powers_of_five[fives < FIVES_PER_LIMB ? fives : FIVES_PER_LIMB];
    if (power_of_ten > 0) {
      multiply_add(number, factor, 0);
    } else {
      if (__divide_limbs(number->limbs, number->count, factor)) number->inexact = true;
      number->count = without_leading_zeros(number->limbs, number->count);
    }
  }
  return from_limbs(number, exponent);
}

static real scan_finite(struct scanner *in) {
  struct number number;
  number.count = number.digits = number.scale = number.inexact = 0;
  bool leading_zero = peek(in) == '0';
  if (leading_zero) in->accepted = ++in->position;
  bool hex = leading_zero && lower_case(peek(in)) == 'x';
  in->position += hex;
  if (!scan_digits(in, &number, hex ? 16 : 10, leading_zero && !hex)) return REAL_ZERO;
  int32_t exponent = scan_exponent(in, hex ? 'p' : 'e');
  if (!number.count) return REAL_ZERO;
  return hex ? from_limbs(&number, exponent + 4 * number.scale) : from_decimal(&number, exponent + number.scale);
}

static bool scan_word(struct scanner *in, const char *word) {
  for (; *word; word++, in->position++)
    if (lower_case(peek(in)) != *word) return false;
  in->accepted = in->position;
  return true;
}

static real scan_infinity(struct scanner *in) {
  if (!scan_word(in, "inf")) return REAL_ZERO;
  scan_word(in, "inity");
  return REAL_INFINITY;
}

static real scan_nan(struct scanner *in) {
  if (!scan_word(in, "nan")) return REAL_ZERO;
  if (peek(in) == '(') {
    int next;
    do next = advance(in);
    while (isalnum(next) || next == '_');
    if (next == ')') in->accepted = ++in->position;
  }
  return REAL_NAN;
}

real __scan_real(struct scanner *in) {
  bool negative = __scan_sign(in);
  int first = lower_case(peek(in));
  real value = first == 'i' ? scan_infinity(in) : first == 'n' ? scan_nan(in) : scan_finite(in);
  value.negative = negative && in->accepted;
  return value;
}

static real convert(const char *text, char **end) {
  struct scanner in = string_scanner(text);
  real value = __scan_real(&in);
  if (end) *end = (char *)text + in.accepted;
  return value;
}

double atof(const char *text) { return __double_result(convert(text, NULL)); }
double strtod(const char *text, char **end) { return __double_result(convert(text, end)); }
float strtof(const char *text, char **end) { return __float_result(convert(text, end)); }
long double strtold(const char *text, char **end) { return __double_result(convert(text, end)); }
