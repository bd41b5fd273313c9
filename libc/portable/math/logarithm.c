#include "short.h"

#define LOG10_E REAL(0xde5bd8a937287195, -1)
#define SQUARE_ROOT_OF_HALF 0xb504f333f9de6484

enum { SCALE = 5 };

/* ln((1 + s) / (1 - s)) = 2 (s + s^3 / 3 + s^5 / 5 + ...), for s^2 < 1/32. */
static const fraction terms[] = {
  ONE_OVER(23) >> 11 * SCALE, ONE_OVER(21) >> 10 * SCALE, ONE_OVER(19) >> 9 * SCALE, ONE_OVER(17) >> 8 * SCALE,
  ONE_OVER(15) >> 7 * SCALE,  ONE_OVER(13) >> 6 * SCALE,  ONE_OVER(11) >> 5 * SCALE, ONE_OVER(9) >> 4 * SCALE,
  ONE_OVER(7) >> 3 * SCALE,   ONE_OVER(5) >> 2 * SCALE,   ONE_OVER(3) >> SCALE,      0,
};

static real logarithm_of_ratio(real s) {
  return scaled(__odd_series(s, SCALE, terms, false), 1);
}

/* For m near one, s = (m - 1) / (m + 1). */
real __split_logarithm(real x, int *exponent) {
  bool doubled = x.mantissa < SQUARE_ROOT_OF_HALF;
  *exponent = x.exponent - doubled;
  if (x.mantissa == ONE_HALF) return REAL_ZERO;
  real difference = __normalized(doubled ? x.mantissa << 1 : -x.mantissa, 0, !doubled);
  real sum = doubled ? REAL((x.mantissa >> 1) + (ONE_HALF >> 1), 2) : REAL(ONE_HALF | x.mantissa >> 1, 1);
  return logarithm_of_ratio(__divide(difference, sum));
}

static real at_edge(real x) {
  if (IS_ZERO(x)) return pole_error(true);
  return x.negative && !IS_NAN(x) ? domain_error() : x;
}

real __logarithm(real x) {
  if (x.negative || !IS_ORDINARY(x)) return at_edge(x);
  int exponent;
  real rest = __split_logarithm(x, &exponent);
  return exponent ? __add(__multiply(__from_integer(exponent), LN_2), rest) : rest;
}

static real binary_logarithm(real x) {
  if (x.negative || !IS_ORDINARY(x)) return at_edge(x);
  int exponent;
  real rest = __split_logarithm(x, &exponent);
  return __add(__from_integer(exponent), __multiply(rest, LOG2_E));
}

static real decimal_logarithm(real x) { return __multiply(__logarithm(x), LOG10_E); }

real __logarithm_of_one_plus(real x) {
  if (x.exponent > -2) return __logarithm(__add(REAL_ONE, x));
  return x.exponent < -64 ? x : logarithm_of_ratio(__divide(x, __add(REAL_TWO, x)));
}

UNARY_WITH(log, RARE, general_logf, __logarithm)
UNARY(log2, binary_logarithm)
UNARY(log10, decimal_logarithm)
UNARY(log1p, __logarithm_of_one_plus)

float logf(float x) {
  if (float_bits(x) - (FLOAT_FRACTION + 1) >= FLOAT_INFINITY - (FLOAT_FRACTION + 1)) return general_logf(x);
  short_fraction mantissa = short_mantissa(x), rest = 0;
  bool doubled = mantissa < SQUARE_ROOT_OF_HALF >> 32;
  int16_t exponent = short_exponent(x) - doubled, rest_exponent = 0;
  if (mantissa != SHORT_HALF) {
    short_fraction difference = (doubled ? mantissa - SHORT_HALF : -mantissa) >> 1;
    short_fraction sum = (mantissa >> 1) + (doubled ? SHORT_HALF >> 1 : SHORT_HALF);
    for (; difference < sum >> 2; difference <<= 1) rest_exponent--;
    rest = __divide_short_fractions(difference, sum);
    short_fraction square = short_square(rest << 1, rest_exponent - 1, 4) << 1;
    rest += short_product(rest, __short_polynomial(square, LAST_TERMS(5, terms), false));
    rest_exponent++;
  }
  if (!exponent) return rest ? short_result(rest, rest_exponent, !doubled) : 0;
  rest >>= -rest_exponent;
  uint64_t fixed = (uint64_t)(uint32_t)(LN_2.mantissa >> 32) * (uint16_t)(exponent < 0 ? -exponent : exponent);
  fixed = doubled == (exponent > 0) ? fixed + rest : fixed - rest;
  int16_t shift = 0;
  for (; fixed >> 32; fixed >>= 1) shift++;
  return short_result(fixed, shift, exponent < 0);
}
