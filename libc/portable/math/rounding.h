/* Rounding to an integer, for one format. It adds to the bits, where a carry raises the exponent, and clears those
   below the point. */

static inline FLOATING NAME(round_by)(FLOATING x, enum direction direction) {
  WORD bits = BITS(x), sign = bits & FORMAT(SIGN);
  int exponent = EXPONENT(bits) - FORMAT(BIAS);
  if (exponent >= FORMAT(FRACTION_BITS)) return x;
  bool away = direction == (sign ? DOWN : UP);
  if (exponent < 0) {
    if (direction == HALF_AWAY) away = exponent == -1;
    if (direction == HALF_EVEN) away = exponent == -1 && bits & FORMAT(FRACTION);
    return VALUE(away && bits != sign ? sign | BITS(1) : sign);
  }
  WORD below = FORMAT(FRACTION) >> exponent;
  if (away) bits += below;
  if (direction == HALF_AWAY) bits += (below >> 1) + 1;
  if (direction == HALF_EVEN) bits += (below >> 1) + ((bits & (below + 1)) != 0);
  return VALUE(bits & ~below);
}

FLOATING NAME(ceil)(FLOATING x) { return NAME(round_by)(x, UP); }
FLOATING NAME(floor)(FLOATING x) { return NAME(round_by)(x, DOWN); }
FLOATING NAME(trunc)(FLOATING x) { return NAME(round_by)(x, TOWARD_ZERO); }
FLOATING NAME(round)(FLOATING x) { return NAME(round_by)(x, HALF_AWAY); }
FLOATING NAME(rint)(FLOATING x) { return NAME(round_by)(x, HALF_EVEN); }
FLOATING NAME(nearbyint)(FLOATING x) { return NAME(rint)(x); }
long NAME(lround)(FLOATING x) { return NAME(round)(x); }
long NAME(lrint)(FLOATING x) { return NAME(rint)(x); }
long long NAME(llround)(FLOATING x) { return NAME(round)(x); }
long long NAME(llrint)(FLOATING x) { return NAME(rint)(x); }

FLOATING NAME(modf)(FLOATING x, FLOATING *whole) {
  *whole = NAME(trunc)(x);
  WORD sign = BITS(x) & FORMAT(SIGN);
  return *whole == x ? VALUE(sign) : x - *whole;
}
