/* The mem functions at every parity, across each size at which they change method. */
#include "../check.h"
#include <stdlib.h>
#include <string.h>

enum { MARGIN = 8, LARGEST = 771 };

static unsigned char buffer[LARGEST + 4 * MARGIN], other[sizeof buffer];

/* Through pointers, so that the compiler cannot stand in for the library. */
static void *(*volatile copy)(void *, const void *, size_t) = memcpy;
static void *(*volatile move)(void *, const void *, size_t) = memmove;
static void *(*volatile fill)(void *, int, size_t) = memset;
static int (*volatile compare)(const void *, const void *, size_t) = memcmp;

static unsigned char original(int index) { return index ^ index >> 8 ^ 0x55; }

static void reset(unsigned char *bytes, int size) {
  for (int i = 0; i < size + 4 * MARGIN; i++) bytes[i] = original(i);
}

static void check_moved(int to, int from, int size) {
  for (int i = 0; i < size + 4 * MARGIN; i++)
    CHECK(buffer[i] == original(i >= to && i < to + size ? i - to + from : i));
}

static void check_size(int size, int to, int from) {
  reset(buffer, size);
  CHECK(copy(buffer + to, other + from, size) == buffer + to);
  check_moved(to, from, size);

  CHECK(compare(buffer + to, other + from, size) == 0);
  for (int at = size - 1; at >= 0; at = at / 2 - 1) {
    int sign = (buffer[to + at] ^= 0x80) > other[from + at] ? 1 : -1;
    CHECK(sign * (long)compare(buffer + to, other + from, size) > 0);
    CHECK(compare(buffer + to, other + from, at) == 0);
  }

  reset(buffer, size);
  CHECK(move(buffer + to, buffer + from, size) == buffer + to);
  check_moved(to, from, size);

  reset(buffer, size);
  unsigned char byte = from & 1 ? 0xa7 : 0;
  CHECK(fill(buffer + to, 0x100 | byte, size) == buffer + to);
  for (int i = 0; i < size + 4 * MARGIN; i++) CHECK(buffer[i] == (i >= to && i < to + size ? byte : original(i)));
}

/* Counts beyond 16 bits. */
static void check_large(void) {
  const size_t size = 270000;
  char *a = malloc(size + 1), *b = malloc(size + 1);
  memset(a, 1, size + 1);
  a[size - 1] = 2;
  CHECK(memchr(a, 2, size) == a + size - 1 && !memchr(a, 2, size - 1));
  for (int odd = 0; odd < 2; odd++) {
    memcpy(b + odd, a, size);
    CHECK(memcmp(b + odd, a, size) == 0);
    b[odd + size - 2] = 0;
    CHECK(memcmp(b + odd, a, size) < 0 && strncmp(b + odd, a, size) < 0 && strncmp(b + odd, a, size - 2) == 0);
  }
}

int main(void) {
  static const short large[] = {63, 64, 65, 127, 128, 129, 131, 257, 640, LARGEST};
  reset(other, LARGEST);
  for (int to = MARGIN; to < MARGIN + 2; to++)
    for (int from = MARGIN - 1; from < MARGIN + 3; from++) {
      for (int size = 0; size < 28; size++) check_size(size, to, from);
      for (size_t i = 0; i < sizeof large / sizeof *large; i++) check_size(large[i], to, from);
    }
  check_large();
}
