/* Calls of a function by itself become loops, or are inlined. Each result is checked against a known value. */
#include "../check.h"

static volatile int zero;

static int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
static long factorial(int n) { return n < 2 ? 1 : n * factorial(n - 1); }
static int ackermann(int m, int n) { return !m ? n + 1 : !n ? ackermann(m - 1, 1) : ackermann(m - 1, ackermann(m, n - 1)); }
static int takeuchi(int x, int y, int z) {
  return y < x ? takeuchi(takeuchi(x - 1, y, z), takeuchi(y - 1, z, x), takeuchi(z - 1, x, y)) : z;
}
static unsigned common_bits(const unsigned *values, int n) { return n ? common_bits(values + 1, n - 1) & *values : 0xff; }
static long long wide_sum(long long n) { return n ? wide_sum(n - 1) + (n << 33) : 0; }
static char narrow_sum(char n) { return n ? narrow_sum(n - 1) + n : 0; }

/* None of these may be regrouped. */
static int alternating(int n) { return n ? n - alternating(n - 1) : 0; }
static int two_operators(int n) { return !n ? 1 : n & 1 ? 2 * n + two_operators(n - 1) : n * two_operators(n - 1); }
static int in_a_row(int n) { return n ? (in_a_row(n - 1) + n) * 3 : 0; }
static int twice(int n) {
  if (!n) return 1;
  int rest = twice(n - 1);
  return rest + rest;
}
static float rounding(int n) { return n ? rounding(n - 1) + 1.0f : 16777216.0f; }

static int level;
static int reads_after_the_call(int n) {
  if (!n) return level = 10, 0;
  int rest = reads_after_the_call(n - 1);
  return rest + level;
}

static char trace[64], *traced = trace;
static void towers(int n, int from, int to) {
  if (n == 1) {
    *traced++ = '0' + from, *traced++ = '0' + to;
    return;
  }
  towers(n - 1, from, 6 - from - to);
  towers(1, from, to);
  towers(n - 1, 6 - from - to, to);
}

/* What it does before its test must not be done twice. */
static int visits;
static void counts_first(int n) {
  visits++;
  if (n == 0) return;
  counts_first(n - 1);
  counts_first(n - 1);
  visits += 100;
}

static int keeps_its_object(int n, const int *outer) {
  int own = n;
  return n ? keeps_its_object(n - 1, &own) + keeps_its_object(n - 1, outer) : *outer;
}

int main(void) {
  static const unsigned masks[] = {0x1fe, 0x17f, 0x3db};
  CHECK(fibonacci(zero) == 0 && fibonacci(1 + zero) == 1 && fibonacci(15 + zero) == 610);
  CHECK(factorial(10 + zero) == 3628800);
  CHECK(ackermann(2 + zero, 3) == 9);
  CHECK(takeuchi(12 + zero, 8, 4) == 5);
  CHECK(common_bits(masks, 3 + zero) == 0x5a);
  CHECK(wide_sum(4 + zero) == 10LL << 33);
  CHECK(narrow_sum(30 + zero) == (char)465);
  CHECK(alternating(7 + zero) == 4);
  CHECK(two_operators(4 + zero) == 48);
  CHECK(in_a_row(3 + zero) == 54);
  CHECK(twice(5 + zero) == 32);
  CHECK(rounding(4 + zero) == 16777216.0f);
  CHECK(reads_after_the_call(3 + zero) == 30);
  towers(3 + zero, 1, 3);
  CHECK(__builtin_strcmp(trace, "13123213212313") == 0);
  counts_first(3 + zero);
  CHECK(visits == 715);
  CHECK(keeps_its_object(3 + zero, &level) == 21);
  return 0;
}
