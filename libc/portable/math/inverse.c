/* The inverse trigonometric functions, each as the angle of a point. */
#include "short.h"

/* atan(step / 8). */
static const fraction steps[] = {
  0,                  0x1fd5ba9aac2f6dc6, 0x3eb6ebf25901bac5, 0x5bd86507937bc23a, 0x76b19c1586ed3da3,
  0x8f005d5ef7f59f9b, 0xa4bc7d1934f70924, 0xb8053e2bc2319e74, 0xc90fdaa22168c235,
};

enum { SCALE = 7 };

static const fraction terms[] = {
  ONE_OVER(15) >> 7 * SCALE, ONE_OVER(13) >> 6 * SCALE, ONE_OVER(11) >> 5 * SCALE, ONE_OVER(9) >> 4 * SCALE,
  ONE_OVER(7) >> 3 * SCALE,  ONE_OVER(5) >> 2 * SCALE,  ONE_OVER(3) >> SCALE,      0,
};

static real small_arctangent(real x) {
  return __odd_series(x, SCALE, terms, true);
}

/* For 0 <= y <= x. The point is turned back by the nearest step, which leaves a slope within 1/16. */
static real flat_angle(real y, real x) {
  int distance = x.exponent - y.exponent;
  if (distance > 4) return small_arctangent(__divide(y, x));
  uint16_t rise = y.mantissa >> 48, run = x.mantissa >> 48;
  unsigned step = (((uint32_t)rise << 4 >> distance) / run + 1) / 2;
  real slope = __normalized((fraction)step << 60, 1, false);
  real rest = __divide(__subtract(y, __multiply(slope, x)), __add(x, __multiply(slope, y)));
  return __add(__normalized(steps[step], 0, false), small_arctangent(rest));
}

static real first_quadrant_angle(real y, real x) {
  if (IS_ZERO(y)) return y;
  if (IS_INFINITE(x) && IS_INFINITE(y)) return scaled(HALF_PI, -1);
  bool steep = y.exponent > x.exponent || (y.exponent == x.exponent && y.mantissa > x.mantissa);
  return steep ? __subtract(HALF_PI, flat_angle(x, y)) : flat_angle(y, x);
}

static real angle(real y, real x) {
  if (IS_NAN(x) || IS_NAN(y)) return IS_NAN(x) ? x : y;
  real value = first_quadrant_angle(magnitude(y), magnitude(x));
  return with_sign(x.negative ? __subtract(PI, value) : value, y.negative);
}

static real other_side(real x) { return __square_root(__multiply(__subtract(REAL_ONE, x), __add(REAL_ONE, x))); }

static real arcsine(real x) { return x.exponent < -32 ? x : angle(x, other_side(x)); }
static real arccosine(real x) { return angle(other_side(x), x); }
static real arctangent(real x) { return angle(x, REAL_ONE); }

UNARY(asin, arcsine)
UNARY(acos, arccosine)
UNARY_WITH(atan, RARE, general_atanf, arctangent)
BINARY_WITH(atan2, RARE, general_atan2f, angle)

/* The mantissa of the arctangent of mantissa * 2^exponent, which is within 1/16. */
static short_fraction short_arctangent(short_fraction mantissa, int16_t exponent) {
  short_fraction square = short_square(mantissa, exponent, SCALE);
  return mantissa - short_product(mantissa, __short_polynomial(square, LAST_TERMS(3, terms), true));
}

/* For a slope from 1/16 to 1. */
static short_fraction short_flat_angle(short_fraction slope) {
  uint16_t step = ((slope >> 28) + 1) / 2;
  short_fraction nearest = (short_fraction)step << 29, rise = slope - nearest, base = steps[step] >> 32;
  bool below = rise >= SHORT_HALF;
  short_fraction rest = __divide_short_fractions((below ? -rise : rise) << 2, SHORT_HALF + (slope >> 4) * step);
  rest = short_arctangent(rest < SHORT_HALF ? rest << 1 : UINT32_MAX, -4) >> 4;
  return below ? base - rest : base + rest;
}

static bool is_moderate(float x) { return short_exponent(x) > -50 && short_exponent(x) < 50; }

static float short_angle(float y, float x) {
  bool steep = float_bits(y) << 1 > float_bits(x) << 1;
  float lesser = steep ? x : y, greater = steep ? y : x;
  short_fraction rise = short_mantissa(lesser), run = short_mantissa(greater), flat;
  int16_t exponent = short_exponent(lesser) - short_exponent(greater);
  if (rise >= run) rise >>= 1, exponent++;
  short_fraction slope = __divide_short_fractions(rise, run);
  if (exponent <= -4) flat = short_arctangent(slope, exponent);
  else flat = short_flat_angle(exponent > 0 ? UINT32_MAX : slope >> -exponent), exponent = 0;
  if (!steep && !is_negative(x)) return short_result(flat, exponent, is_negative(y));
  /* In units of 2^-30. */
  uint32_t base = PI.mantissa >> 32 >> steep, turn = exponent > -30 ? flat >> (2 - exponent) : 0;
  return short_result(steep && is_negative(x) ? base + turn : base - turn, 2, is_negative(y));
}

float atanf(float x) { return is_moderate(x) ? short_angle(x, 1) : general_atanf(x); }
float atan2f(float y, float x) { return is_moderate(x) && is_moderate(y) ? short_angle(y, x) : general_atan2f(y, x); }
