/* Narrowed arithmetic and counted loops, at the values where 16 bits stop being enough. */
#include "../check.h"

#define OPAQUE __attribute__((noinline))

static volatile int zero;

OPAQUE int count_up(int from, int to) { int n = 0; for (int i = from; i < to; i++) n += 3; return n; }
OPAQUE int count_to(int from, int to) { int n = 0; for (int i = from; i <= to; i += 2) n++; return n; }
OPAQUE int count_wrapping(unsigned char from, unsigned char to) { int n = 0; while (from++ != to) n++; return n; }
OPAQUE int find(const char *text, int length, char c) {
  for (int i = 0; i < length; i++)
    if (text[i] == c) return i;
  return -1;
}
OPAQUE void fill(short *to, unsigned short count) { while (count--) *to++ = 7; }

OPAQUE int quotient(short a, short b) { return a / b; }
OPAQUE int tenths(short a) { return a / 10 * 100 + a % 10; }
OPAQUE unsigned sevenths(unsigned short a) { return a / 7 * 8 + a % 7; }
OPAQUE unsigned product(unsigned short a, unsigned short b) { return (unsigned)a * b; }
OPAQUE int mixed(short a, unsigned short b) { return a * b; }
OPAQUE int average(short a, short b) { return (a + b) >> 1; }
OPAQUE int fixed(int a, int b) { return (long long)a * b >> 16; }

static char text[70000];
static short filled[12];

int main(void) {
  CHECK(count_up(zero, 65536) == 3 * 65536 && count_up(zero - 1, 65536) == 3 * 65537 && count_up(zero + 5, 5) == 0);
  CHECK(count_to(zero, 131072) == 65537 && count_to(zero + 1, 1) == 1 && count_to(zero + 2, 1) == 0);
  CHECK(count_wrapping(zero + 250, 4) == 10 && count_wrapping(zero + 4, 4) == 0);
  text[66000] = 'x';
  CHECK(find(text, zero + 70000, 'x') == 66000 && find(text, zero + 66000, 'x') == -1);
  for (int count = zero; count < 10; count++) {
    fill(filled, count);
    CHECK(filled[count] == 0 && (count == 0 || filled[count - 1] == 7));
  }

  CHECK(quotient(zero - 32768, zero - 1) == 32768);
  CHECK(tenths(zero - 32768) == -327608 && tenths(zero + 32767) == 327607 && tenths(zero - 10) == -100);
  CHECK(sevenths(zero + 65535) == 9362 * 8 + 1 && sevenths(zero + 6) == 6);
  CHECK(product(zero + 65535, zero + 65535) == 4294836225u && mixed(zero - 32768, zero + 65535) == -2147450880);
  CHECK(average(zero + 32767, zero + 32767) == 32767 && average(zero - 32768, zero - 32767) == -32768);
  CHECK(fixed(zero - 0x18000, zero + 0x7fff8000 / 2) == -0x5fffa000);
}
