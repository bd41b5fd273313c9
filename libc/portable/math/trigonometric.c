#include "short.h"

/* x is `quadrant` right angles and `rest`, which is hardly more than half a right angle either way. */
struct angle {
  real rest;
  unsigned quadrant;
};

/* The bits of 2 / pi, after 64 zeros. */
static const fraction two_over_pi[] = {
  0,                  0xa2f9836e4e441529, 0xfc2757d1f534ddc0, 0xdb6295993c439041, 0xfe5163abdebbc561,
  0xb7246e3a424dd2e0, 0x06492eea09d1921c, 0xfe1deb1cb129a73e, 0xe88235f52ebb4484, 0xe99c7026b45f7e41,
  0x3991d639835339f4, 0x9c845f8bbdf9283b, 0x1ff897ffde05980f, 0xef2f118b5a0a6d1f, 0x6d367ecf27cb09b7,
  0x4f463f669e5fea2d, 0x7527bac7ebe5f17b, 0x3d0739f78a5292ea, 0x6bfb5fb11f8d5d08, 0x56033046fc7b6bab,
};

static fraction joined(fraction high, fraction low, int shift) {
  return shift ? high << shift | low >> (64 - shift) : high;
}

/* Multiplies by only those bits of 2 / pi that matter: earlier ones add whole turns. It needs x >= 1. */
static struct angle reduce_exactly(real x) {
  const fraction *bits = two_over_pi + (x.exponent - 1) / 64;
  int shift = (x.exponent - 1) % 64;
  fraction window[3], middle, lost;
  /* The window starts one bit late, so the mantissa, whose last bit does not count, is halved. */
  for (int i = 0; i < 3; i++) window[i] = joined(bits[i], bits[i + 1], shift);
  fraction factor = x.mantissa >> 1, low = __multiply_exactly(factor, window[2], &lost);
  fraction high = factor * window[0] + __multiply_exactly(factor, window[1], &middle);
  low += middle;
  high += low < middle;
  unsigned quadrant = high >> 62;
  high = joined(high, low, 2), low = joined(low, lost, 2);
  bool negative = high >= ONE_HALF;
  if (negative) high = ~high, low = ~low, quadrant++;
  shift = leading_zeros(high | 1);
  return (struct angle){__multiply(__normalized(joined(high, low, shift), -shift, negative), HALF_PI), quadrant};
}

/* A small multiple of the first 48 bits of pi / 2 is exact, which is enough unless nearly all of x cancels. */
static struct angle reduce(real x) {
  if (x.exponent < 0 || (x.exponent == 0 && x.mantissa <= PI.mantissa)) return (struct angle){x, 0};
  if (x.exponent > 12) return reduce_exactly(x);
  uint32_t estimate = (uint32_t)(uint16_t)(x.mantissa >> 48) * (uint16_t)0xa2fa;
  unsigned quadrant = ((estimate >> (31 - x.exponent)) + 1) / 2;
  real count = __from_integer(quadrant);
  real rest = __subtract(x, __multiply(count, REAL(0xc90fdaa221680000, 1)));
  rest = __subtract(rest, __multiply(count, REAL(0xc234c4c6628b80dc, -47)));
  return rest.exponent < -32 ? reduce_exactly(x) : (struct angle){rest, quadrant};
}

static const fraction sine_terms[] = {
  ONE_OVER(121645100408832000), ONE_OVER(355687428096000), ONE_OVER(1307674368000), ONE_OVER(6227020800),
  ONE_OVER(39916800),           ONE_OVER(362880),          ONE_OVER(5040),          ONE_OVER(120),
  ONE_OVER(6),                  0,
};

static real small_sine(real x) {
  return __odd_series(x, 0, sine_terms, true);
}

static const fraction cosine_terms[] = {
  ONE_OVER(6402373705728000), ONE_OVER(20922789888000), ONE_OVER(87178291200), ONE_OVER(479001600),
  ONE_OVER(3628800),          ONE_OVER(40320),          ONE_OVER(720),         ONE_OVER(24),
  ONE_OVER(2),                0,
};

static real small_cosine(real x) {
  fraction size = __to_fraction(x, 0), deficit = __polynomial(__multiply_fractions(size, size), cosine_terms, true);
  return deficit ? REAL(-deficit, 0) : REAL_ONE;
}

static real sine_of(struct angle angle, bool negative) {
  real value = angle.quadrant & 1 ? small_cosine(angle.rest) : small_sine(angle.rest);
  if (!(angle.quadrant & 2) == negative) value.negative = !value.negative;
  return value;
}

static real at_infinity(real x) { return IS_NAN(x) ? x : domain_error(); }

real __sine(real x) { return IS_FINITE(x) ? sine_of(reduce(magnitude(x)), x.negative) : at_infinity(x); }

static real cosine(real x) {
  if (!IS_FINITE(x)) return at_infinity(x);
  struct angle angle = reduce(magnitude(x));
  angle.quadrant++;
  return sine_of(angle, false);
}

static real tangent(real x) {
  if (!IS_FINITE(x)) return at_infinity(x);
  struct angle angle = reduce(magnitude(x));
  real sine = sine_of(angle, x.negative);
  angle.quadrant++;
  return __divide(sine, sine_of(angle, false));
}

UNARY_WITH(sin, RARE, general_sinf, __sine)
UNARY_WITH(cos, RARE, general_cosf, cosine)
UNARY(tan, tangent)

/* The sine of |x| + quadrant * pi / 2. An angle too close to a right angle's multiple goes to `general`. */
static float short_sine(float x, uint16_t quadrant, bool negative, float (*general)(float)) {
  short_fraction mantissa = short_mantissa(x);
  int16_t exponent = short_exponent(x);
  if (exponent < -100 || exponent > 12) return general(x);
  if (exponent >= 0) {
    fraction turned = times_constant(mantissa, two_over_pi[1]);
    uint32_t high = turned >> 32, low = turned;
    quadrant += (uint16_t)(high >> 16) >> 1 >> (15 - exponent);
    high = high << exponent | (uint16_t)(low >> 16) >> 1 >> (15 - exponent), low <<= exponent;
    if (high >= SHORT_HALF) high = ~high, low = ~low, negative ^= quadrant++ & 1;
    if (high < 0x10000) return general(x);
    for (exponent = 1; high < SHORT_HALF; exponent--) high = high << 1 | low >> 31, low <<= 1;
    mantissa = short_product(high, PI.mantissa >> 32);
  }
  negative ^= quadrant >> 1 & 1;
  short_fraction square = short_square(mantissa, exponent, 0);
  if (quadrant & 1) return short_result(~__short_polynomial(square, LAST_TERMS(5, cosine_terms), true), 0, negative);
  mantissa -= short_product(mantissa, __short_polynomial(square, LAST_TERMS(5, sine_terms), true));
  return short_result(mantissa, exponent, negative);
}

float sinf(float x) { return short_sine(x, 0, is_negative(x), general_sinf); }
float cosf(float x) { return short_sine(x, 1, false, general_cosf); }
