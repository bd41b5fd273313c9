/* The inverse trigonometric functions, each as the angle of a point. */
#include "kernel.h"

/* atan(step / 8). */
static const fraction steps[] = {
  0,                  0x1fd5ba9aac2f6dc6, 0x3eb6ebf25901bac5, 0x5bd86507937bc23a, 0x76b19c1586ed3da3,
  0x8f005d5ef7f59f9b, 0xa4bc7d1934f70924, 0xb8053e2bc2319e74, 0xc90fdaa22168c235,
};

static real small_arctangent(real x) {
  enum { SCALE = 7 };
  static const fraction terms[] = {
    ONE_OVER(15) >> 7 * SCALE, ONE_OVER(13) >> 6 * SCALE, ONE_OVER(11) >> 5 * SCALE, ONE_OVER(9) >> 4 * SCALE,
    ONE_OVER(7) >> 3 * SCALE,  ONE_OVER(5) >> 2 * SCALE,  ONE_OVER(3) >> SCALE,      0,
  };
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
UNARY(atan, arctangent)
BINARY(atan2, angle)
