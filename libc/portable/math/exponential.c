#include "short.h"

enum { STEP_BITS = 5, OUT_OF_RANGE = 14 };

/* 2^(step / 32) / 2. */
static const fraction steps[1 << STEP_BITS] = {
  0x8000000000000000, 0x82cd8698ac2ba1d7, 0x85aac367cc487b15, 0x88980e8092da8527, 0x8b95c1e3ea8bd6e7,
  0x8ea4398b45cd53c0, 0x91c3d373ab11c336, 0x94f4efa8fef70961, 0x9837f0518db8a96f, 0x9b8d39b9d54e5539,
  0x9ef5326091a111ae, 0xa27043030c496819, 0xa5fed6a9b15138ea, 0xa9a15ab4ea7c0ef8, 0xad583eea42a14ac6,
  0xb123f581d2ac2590, 0xb504f333f9de6484, 0xb8fbaf4762fb9ee9, 0xbd08a39f580c36bf, 0xc12c4cca66709456,
  0xc5672a115506dadd, 0xc9b9bd866e2f27a3, 0xce248c151f8480e4, 0xd2a81d91f12ae45a, 0xd744fccad69d6af4,
  0xdbfbb797daf23755, 0xe0ccdeec2a94e111, 0xe5b906e77c8348a8, 0xeac0c6e7dd24392f, 0xefe4b99bdcdaf5cb,
  0xf5257d152486cc2c, 0xfa83b2db722a033a,
};

/* (ln 2 / 32)^k / k!, the series of 2^(x / 32) - 1. */
static const fraction within_step[] = {
  0x16, 0x1ffd, 0x286122, 0x2bb0ffcf, 0x276556df75, 0x1c6b08d704a1, 0xf5fdeffc162c7, 0x58b90bfbe8e7bcd, 0,
};

struct fixed {
  int32_t whole;
  fraction part;
};

static void accumulate(struct fixed *sum, real x) {
  if (x.exponent <= -64) return;
  uint16_t whole = x.exponent > 0 ? (uint16_t)(x.mantissa >> 48) >> (16 - x.exponent) : 0;
  fraction part = x.exponent > 0 ? x.mantissa << x.exponent : x.mantissa >> -x.exponent;
  if (x.negative) {
    sum->whole -= whole + (sum->part < part);
    sum->part -= part;
  } else {
    sum->part += part;
    sum->whole += whole + (sum->part < part);
  }
}

/* Where one term is out of range, it must be at least twice the other. */
real __power_of_two(real a, real b) {
  if (a.exponent > OUT_OF_RANGE) return a.negative ? REAL_TINY : REAL_HUGE;
  if (b.exponent > OUT_OF_RANGE) return b.negative ? REAL_TINY : REAL_HUGE;
  struct fixed sum = {0, 0};
  accumulate(&sum, a);
  accumulate(&sum, b);
  fraction step = steps[sum.part >> (64 - STEP_BITS)], rest = sum.part << STEP_BITS;
  if (rest) step += __multiply_fractions(__polynomial(rest, within_step, false), step);
  return positive_real(step, sum.whole + 1);
}

static real at_infinity(real x) { return IS_INFINITE(x) && x.negative ? REAL_ZERO : x; }
static real binary_exponential(real x) { return IS_FINITE(x) ? __power_of_two(x, REAL_ZERO) : at_infinity(x); }

/* log2(e) is split so that the product of a double and the first part is exact. */
real __exponential(real x) {
  if (!IS_FINITE(x)) return at_infinity(x);
  return __power_of_two(__multiply(x, REAL(0xb8a0000000000000, 1)), __multiply(x, REAL(0xa3b295c17f0bbbe8, -11)));
}

real __exponential_minus_one(real x) {
  enum { SCALE = 3 };
  static const fraction terms[] = {
    ONE_OVER(39916800) >> 10 * SCALE, ONE_OVER(3628800) >> 9 * SCALE, ONE_OVER(362880) >> 8 * SCALE,
    ONE_OVER(40320) >> 7 * SCALE,     ONE_OVER(5040) >> 6 * SCALE,    ONE_OVER(720) >> 5 * SCALE,
    ONE_OVER(120) >> 4 * SCALE,       ONE_OVER(24) >> 3 * SCALE,      ONE_OVER(6) >> 2 * SCALE,
    ONE_OVER(2) >> SCALE,             0,
  };
  if (x.exponent > -SCALE) return __subtract(__exponential(x), REAL_ONE);
  fraction sum = __polynomial(__to_fraction(x, SCALE), terms, x.negative);
  return sum ? __add(x, __multiply(x, __normalized(sum, 0, x.negative))) : x;
}

UNARY_WITH(exp, RARE, general_expf, __exponential)
UNARY(exp2, binary_exponential)
UNARY(expm1, __exponential_minus_one)

float expf(float x) {
  int16_t exponent = short_exponent(x);
  if (exponent < -30 || exponent > 6) return general_expf(x);
  uint64_t fixed = times_constant(short_mantissa(x), LOG2_E.mantissa) >> (31 - exponent);
  if (is_negative(x)) fixed = -fixed;
  short_fraction part = fixed, step = steps[part >> (32 - STEP_BITS)] >> 32;
  step += short_product(step, __short_polynomial(part << STEP_BITS, LAST_TERMS(4, within_step), false));
  return short_result(step, (int16_t)(fixed >> 32) + 1, false);
}
