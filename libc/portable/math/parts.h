/* The functions on a number's sign and exponent, for one format. */

int NAME(__fpclassify)(FLOATING x) {
  WORD bits = BITS(x);
  int biased = EXPONENT(bits);
  if (biased == 0) return bits & FORMAT(FRACTION) ? FP_SUBNORMAL : FP_ZERO;
  if (biased == FORMAT(SPECIAL)) return bits & FORMAT(FRACTION) ? FP_NAN : FP_INFINITE;
  return FP_NORMAL;
}

int NAME(__signbit)(FLOATING x) { return BITS(x) >= FORMAT(SIGN); }
FLOATING NAME(fabs)(FLOATING x) { return VALUE(BITS(x) & ~FORMAT(SIGN)); }

FLOATING NAME(copysign)(FLOATING x, FLOATING sign) {
  return VALUE((BITS(x) & ~FORMAT(SIGN)) | (BITS(sign) & FORMAT(SIGN)));
}

FLOATING NAME(nan)(const char *payload) {
  (void)payload;
  return NAN;
}

FLOATING NAME(fmax)(FLOATING x, FLOATING y) { return x >= y || NAME(__fpclassify)(y) == FP_NAN ? x : y; }
FLOATING NAME(fmin)(FLOATING x, FLOATING y) { return x <= y || NAME(__fpclassify)(y) == FP_NAN ? x : y; }
FLOATING NAME(fdim)(FLOATING x, FLOATING y) { return x <= y ? 0 : RESULT(__subtract(UNPACK(x), UNPACK(y))); }

static inline bool NAME(is_normal_exponent)(long biased) { return biased > 0 && biased < FORMAT(SPECIAL); }

static inline FLOATING NAME(with_exponent)(WORD bits, int biased) {
  return VALUE((bits & (FORMAT(SIGN) | FORMAT(FRACTION))) | (WORD)biased << FORMAT(FRACTION_BITS));
}

FLOATING NAME(frexp)(FLOATING x, int *exponent) {
  int biased = EXPONENT(BITS(x));
  if (NAME(is_normal_exponent)(biased)) {
    *exponent = biased - (FORMAT(BIAS) - 1);
    return NAME(with_exponent)(BITS(x), FORMAT(BIAS) - 1);
  }
  real unpacked = UNPACK(x);
  *exponent = IS_ORDINARY(unpacked) ? unpacked.exponent : 0;
  return RESULT(scaled(unpacked, -*exponent));
}

static FLOATING NAME(scale)(FLOATING x, long power) {
  power = power > HUGE_EXPONENT ? HUGE_EXPONENT : power < -HUGE_EXPONENT ? -HUGE_EXPONENT : power;
  int biased = EXPONENT(BITS(x));
  if (NAME(is_normal_exponent)(biased) && NAME(is_normal_exponent)(biased + power))
    return NAME(with_exponent)(BITS(x), biased + power);
  return RESULT(scaled(UNPACK(x), power));
}

FLOATING NAME(ldexp)(FLOATING x, int power) { return NAME(scale)(x, power); }
FLOATING NAME(scalbn)(FLOATING x, int power) { return NAME(scale)(x, power); }
FLOATING NAME(scalbln)(FLOATING x, long power) { return NAME(scale)(x, power); }
int NAME(ilogb)(FLOATING x) { return integer_exponent(UNPACK(x)); }
FLOATING NAME(logb)(FLOATING x) { return RESULT(real_exponent(UNPACK(x))); }

static FLOATING NAME(step_toward)(FLOATING x, double goal) {
  if (x != x || goal != goal) return x + goal;
  if (x == goal) return goal;
  WORD bits = x == 0 ? (goal < 0 ? FORMAT(SIGN) : 0) + 1 : (x < goal) == (x > 0) ? BITS(x) + 1 : BITS(x) - 1;
  if (!NAME(is_normal_exponent)(EXPONENT(bits))) errno = ERANGE;
  return VALUE(bits);
}

FLOATING NAME(nextafter)(FLOATING x, FLOATING goal) { return NAME(step_toward)(x, goal); }
FLOATING NAME(nexttoward)(FLOATING x, long double goal) { return NAME(step_toward)(x, goal); }
