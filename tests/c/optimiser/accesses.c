/* Loads, stores and invariant tests that are moved keep their meaning. */
#include "../check.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define APART __attribute__((noinline))

typedef struct { long x, y; } pair;

APART void turn(pair *to, const pair *from) {
  pair old = *from;
  to->x = old.y + 1;
  to->y = old.x - 1;
}

/* The store changes the object's type, so the load cannot wait. */
APART long retype(long *number, float *real) {
  long old = *number;
  *real = 1.0f;
  return old + 1;
}

APART int copy(char *to, const char *from, int count, int is_upper) {
  int sum = 0;
  for (int pass = 0; pass < count; pass++)
    for (int i = 0; i < count; i++) {
      if (is_upper) to[i] = toupper(from[i]);
      else to[i] = tolower(from[i]), sum++;
    }
  return sum;
}

static char text[8];

APART int lengths(void) {
  int sum = 0;
  for (int i = 0; i < 5; i++) text[i] = 'x', sum += strlen(text);
  return sum;
}

#define MIDDLE(n) \
  APART unsigned long middle##n(unsigned long high, unsigned long low) { return high << (32 - n) | low >> n; }
MIDDLE(2) MIDDLE(8) MIDDLE(12) MIDDLE(15) MIDDLE(16)

int main(void) {
  pair p = {10, 20};
  turn(&p, &p);
  CHECK(p.x == 21 && p.y == 9);
  long *cell = malloc(sizeof(long));
  *cell = 5;
  CHECK(retype(cell, (float *)cell) == 6);

  char word[9] = "########";
  CHECK(copy(word, "aZ@{", 4, 1) == 0 && strcmp(word, "AZ@{####") == 0);
  CHECK(copy(word, "Az[`", 4, 0) == 16 && strcmp(word, "az[`####") == 0);
  CHECK(memset(word + 1, '-', 3) == word + 1 && strcmp(word, "a---####") == 0);
  CHECK(lengths() == 15);

  CHECK(middle2(0x89abcdef, 0xf1234567) == 0xfc48d159 && middle8(0x89abcdef, 0xf1234567) == 0xeff12345);
  CHECK(middle12(0x89abcdef, 0xf1234567) == 0xdeff1234 && middle15(0x89abcdef, 0xf1234567) == 0x9bdfe246);
  CHECK(middle16(0x89abcdef, 0xf1234567) == 0xcdeff123);
}
