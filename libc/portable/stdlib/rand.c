/* A multiply-with-carry generator, which needs one 16-bit multiplication for 16 bits. Two of them, with different
   multipliers, give the two halves of a result and a period near 2^60. */
#include <stdint.h>
#include <stdlib.h>

/* For each, multiplier * 2^16 - 1 is a safe prime. */
enum { HIGH_MULTIPLIER = 31743, LOW_MULTIPLIER = 30903 };

/* Mixes a seed into a state that is neither zero nor beyond the generator's cycle. */
#define STATE(seed, odd) ((((seed) * UINT32_C(odd) & UINT32_MAX) >> 2) + 1)
#define HIGH_STATE(seed) STATE(seed, 0x9e3779b9)
#define LOW_STATE(seed) STATE(seed, 0x6a09e667)

static uint32_t high = HIGH_STATE(1), low = LOW_STATE(1);

static uint32_t step(uint32_t state, uint16_t multiplier) {
  return (uint32_t)(uint16_t)state * multiplier + (state >> 16);
}

static void start(unsigned seed) {
  high = HIGH_STATE(seed);
  low = LOW_STATE(seed);
}

static inline uint32_t next(void) {
  high = step(high, HIGH_MULTIPLIER);
  low = step(low, LOW_MULTIPLIER);
  return high << 16 | (uint16_t)low;
}

void srand(unsigned seed) { start(seed); }
int rand(void) { return next() & RAND_MAX; }
void srandom(unsigned seed) { start(seed); }
long random(void) { return next() & INT32_MAX; }
