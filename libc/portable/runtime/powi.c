/* GCC's __builtin_powi. */
#define INTEGER_POWER(type, name)                                             \
  type name(type x, int exponent) {                                           \
    type product = 1;                                                         \
    for (unsigned rest = exponent < 0 ? -(unsigned)exponent : exponent;; x *= x) { \
      if (rest & 1) product *= x;                                             \
      if (!(rest >>= 1)) return exponent < 0 ? 1 / product : product;         \
    }                                                                         \
  }

INTEGER_POWER(double, __powidf2)
INTEGER_POWER(float, __powisf2)
