/* Long division, for the types UNSIGNED and SIGNED. */

struct division {
  UNSIGNED quotient, remainder;
};

static struct division divide(UNSIGNED dividend, UNSIGNED divisor) {
  UNSIGNED quotient = 0, bit = 1;
  for (; bit && divisor <= dividend >> 1; bit <<= 1) divisor <<= 1;
  for (; bit; bit >>= 1, divisor >>= 1)
    if (dividend >= divisor) dividend -= divisor, quotient |= bit;
  return (struct division){quotient, dividend};
}

static UNSIGNED negated_if(int condition, UNSIGNED value) { return condition ? -value : value; }
static struct division divide_magnitudes(SIGNED a, SIGNED b) {
  return divide(negated_if(a < 0, a), negated_if(b < 0, b));
}

UNSIGNED NAME(udiv)(UNSIGNED a, UNSIGNED b) { return divide(a, b).quotient; }
UNSIGNED NAME(umod)(UNSIGNED a, UNSIGNED b) { return divide(a, b).remainder; }
SIGNED NAME(div)(SIGNED a, SIGNED b) { return negated_if((a ^ b) < 0, divide_magnitudes(a, b).quotient); }
SIGNED NAME(mod)(SIGNED a, SIGNED b) { return negated_if(a < 0, divide_magnitudes(a, b).remainder); }
