/* C17 6.7.2.1: bit-fields, laid out as m68k-elf-gcc does. */
#include "../check.h"
#include <string.h>

enum kind { NONE, SOME, MANY, ALL };
struct fields {
  int small : 3;
  unsigned middle : 13, across : 20;
  _Bool truth : 1;
  enum kind kind : 2;
  int : 0;
  unsigned full : 32;
  long long wide : 45;
} fixed = {-3, 0x1234, 0xabcde, 1, ALL, 0x80000001, -2};

struct narrow { char a : 5, b : 5; };
struct spaced { char a; int : 3; char b; };
struct fields *target;
int disturb(void) { return target->small = 2, 77; }

int main(void) {
  CHECK(sizeof fixed == 16 && sizeof(struct narrow) == 2 && sizeof(struct spaced) == 3 && _Alignof(struct spaced) == 1);
  CHECK(memcmp(&fixed, "\xb2\x34\xab\xcd\xee\0\x80\0\0\1\xff\xff\xff\xff\xff\xf0", 16) == 0);

  volatile int seed = -3;
  struct fields own = {seed, 0x1234, 0xabcde, 1, ALL, 0x80000001, seed + 1};
  CHECK(own.small == -3 && own.middle == 0x1234 && own.across == 0xabcde && own.kind == ALL && own.wide == -2);
  CHECK(own.middle - 0x2000 < 0 && own.full - 1 > 0);

  CHECK((own.small = 12 + seed + 3) == -4 && own.small-- == -4 && own.small == 3);
  CHECK((own.across += 0x60000) == 0x0bcde && (own.truth = 2) == 1 && ++own.kind == NONE);
  own.wide = 0x0fedcba98765;
  CHECK(own.wide == 0x0fedcba98765 && own.middle == 0x1234 && own.full == 0x80000001 && own.truth);

  target = &own;
  own.middle = disturb();
  CHECK(own.small == 2 && own.middle == 77);
  struct fields pair[2] = {0}, *next = pair;
  next++->wide += 5;
  CHECK(next == pair + 1 && pair[0].wide == 5 && pair[1].wide == 0);
}
