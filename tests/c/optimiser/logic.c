/* Rewrites of logic and of loops, against the same expressions on volatile operands, which no rule may touch. */
#include "../check.h"

static const unsigned long edges[] = {0, 1, 2, 0x30, 0x39, 0x3a, 0x7fff, 0x8001, 0x7fffffff, 0x80000000, 0xfedcba98, -1};
static volatile unsigned long part, other;
static int reads;

static int read(int value) { return reads++, value; }

__attribute__((noinline)) static void combine(unsigned long a, unsigned long b, unsigned long c) {
  part = a & c, other = b & c;
  CHECK(((a & c) ^ (b & c)) == (part ^ other));
  other = ~c & b;
  CHECK(((c & a) | (~c & b)) == (part | other));
  part = a & 0x8001, other = b & 0x8001;
  CHECK(((a & 0x8001) == (b & 0x8001)) == (part == other));
  part = a ^ 0x4002, part >>= 1;
  CHECK(((a ^ 0x4002) >> 1 | 0x80000000) == (part | 0x80000000));
  part = a >> 31, other = b & 1;
  CHECK((a >> 31) * 27 == part * 27 && c * (b & 1) == c * other);
  part = a << 1, other = b >> 31;
  CHECK((a << 1 | b >> 31) == (part | other));
  part = b >> 1, other = c << 31;
  CHECK((b >> 1 | c << 31) == (part | other));

  part = a >= '0', other = (b <= '9') + (c == 1);
  if ((a >= '0') & ((b <= '9') | (c == 1))) CHECK(part && other);
  else CHECK(!part || !other);
  reads = 0;
  if ((read(a) > 1) & (read(b) > 1)) CHECK((int)b > 1);
  CHECK(reads == 2);
}

__attribute__((noinline)) static int order(long key, long wanted) { return key == wanted ? 5 : wanted < key ? 7 : 9; }

/* The counter gives way to `row - i`. */
__attribute__((noinline)) static int is_attacked(const int *columns, int row) {
  for (int i = 0; i < row; i++)
    if (columns[i] == row - i) return 1;
  return 0;
}

int main(void) {
  for (int i = 0; i < 12 * 12 * 12; i++) combine(edges[i % 12], edges[i / 12 % 12], edges[i / 144]);
  for (int i = -1; i < 2; i++) CHECK(order(0, i) == (i < 0 ? 7 : i ? 9 : 5));
  static const int columns[] = {9, 2, 9, 1, 0};
  for (int row = 0; row <= 5; row++) CHECK(is_attacked(columns, row) == (row == 3 || row == 4));
  return 0;
}
