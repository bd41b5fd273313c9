/* 64-bit arithmetic: a primality test, 16.16 products, bit boards, and money with its digits. */
#include "bench.h"

static uint32_t power_modulo(uint32_t base, uint32_t exponent, uint32_t modulus) {
  uint32_t result = 1;
  for (; exponent; exponent >>= 1) {
    if (exponent & 1) result = (uint64_t)result * base % modulus;
    base = (uint64_t)base * base % modulus;
  }
  return result;
}

/* Fermat's test. */
static int is_probable_prime(uint32_t n) { return power_modulo(2, n - 1, n) == 1 && power_modulo(7, n - 1, n) == 1; }

static int32_t fixed_multiply(int32_t a, int32_t b) { return (int64_t)a * b >> 16; }

static int escape_time(int32_t real, int32_t imaginary) {
  int32_t x = 0, y = 0;
  int steps = 0;
  for (; steps < 16; steps++) {
    int32_t xx = fixed_multiply(x, x), yy = fixed_multiply(y, y);
    if (xx + yy > 4 << 16) break;
    y = 2 * fixed_multiply(x, y) + imaginary;
    x = xx - yy + real;
  }
  return steps;
}

static uint64_t next_board(uint64_t *state) {
  *state ^= *state << 13;
  *state ^= *state >> 7;
  return *state ^= *state << 17;
}

static uint64_t knight_moves(uint64_t knights) {
  uint64_t one = (knights >> 1 & 0x7f7f7f7f7f7f7f7f) | (knights << 1 & 0xfefefefefefefefe);
  uint64_t two = (knights >> 2 & 0x3f3f3f3f3f3f3f3f) | (knights << 2 & 0xfcfcfcfcfcfcfcfc);
  return one << 16 | one >> 16 | two << 8 | two >> 8;
}

static int population(uint64_t board) {
  int count = 0;
  for (; board; board &= board - 1) count++;
  return count;
}

static int digit_sum(long long amount) {
  int sum = 0;
  for (; amount > 0; amount /= 10) sum += amount % 10;
  return sum;
}

int main(void) {
  uint32_t seed = read_seed(), digest = 0;
  require(is_probable_prime(2147483647) && !is_probable_prime(2147483649u), "known primes");
  for (uint32_t n = seed | 0x40000001, end = n + 24; n != end; n += 2) digest = mix(digest, power_modulo(3, n >> 1, n));
  report("powers", digest);

  for (int row = -6; row <= 6; row++)
    for (int column = -14; column <= 5; column++)
      digest = mix(digest, escape_time(column * 9000 + (int)(seed & 255), row * 11000));
  report("fractal", digest);

  uint64_t state = seed;
  require(population(knight_moves(1ULL << 27)) == 8, "a knight in the centre");
  for (int i = 0; i < 1000; i++) {
    uint64_t own = next_board(&state), knights = own & next_board(&state) & 0x00ff00ff00ff00ffULL << (i & 8);
    digest = mix(digest, population(knight_moves(knights) & ~own) + (own >> (i & 63) & 1));
  }
  report("boards", digest);

  long long cents = 10000000000LL + seed;
  for (int month = 0; month < 36; month++) {
    cents += (cents * (300 + month) + 60000) / 120000 - 1234567;
    digest = mix(digest, digit_sum(cents));
  }
  report("money", digest);
  return 0;
}
