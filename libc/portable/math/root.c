/* A square root doubles its bits at each step: the remainder, divided by twice the root so far, gives the next half,
   or one more than that. */
#include "kernel.h"

/* The root of a number whose top two bits are not both zero. */
static uint32_t word_root(uint64_t square) {
  uint32_t high = square >> 32, root = (high >> 17) + 0x8000;
  for (uint32_t better; (better = (root + high / root) >> 1) < root;) root = better;
  uint32_t remainder = high - (uint32_t)(uint16_t)root * (uint16_t)root;
  uint32_t next = (remainder << 15 | (uint32_t)square >> 17) / root;
  root = root << 16 | (next > UINT16_MAX ? UINT16_MAX : next);
  return root - ((uint64_t)root * root > square);
}

real __square_root(real x) {
  if (!IS_ORDINARY(x) || x.negative) return x.negative && !IS_ZERO(x) && !IS_NAN(x) ? domain_error() : x;
  if (x.exponent & 1) x.mantissa >>= 1, x.exponent++;
  uint32_t high = word_root(x.mantissa);
  uint64_t remainder = x.mantissa - (uint64_t)high * high, dividend = remainder << 31;
  uint32_t low = remainder >> 1 >= high ? UINT32_MAX : dividend / high;
  /* The new remainder is 2^33 left_over - low^2. */
  uint64_t left_over = dividend - (uint64_t)low * high, square = (uint64_t)low * low;
  bool inexact = left_over >> 31 || left_over << 33 != square;
  if (!(left_over >> 31) && left_over << 33 < square) low--;
  return REAL((fraction)high << 32 | low | inexact, x.exponent / 2);
}

static real hypotenuse(real x, real y) {
  if (IS_INFINITE(x) || IS_INFINITE(y)) return REAL_INFINITY;
  return __square_root(__add(__multiply(x, x), __multiply(y, y)));
}

double __general_sqrt(double x) { return __to_double(__square_root(__from_double(x))); }
float __general_sqrtf(float x) { return __to_float(__square_root(__from_float(x))); }

BINARY(hypot, hypotenuse)
