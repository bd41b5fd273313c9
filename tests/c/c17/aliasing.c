/* C17 6.5p7: the accesses that may overlap. */
#include "../check.h"

union both { long whole; short halves[2]; };
typedef short __attribute__((may_alias)) any_short;
struct __attribute__((may_alias)) halves { short high, low; };

#define NOINLINE __attribute__((noinline))
NOINLINE long by_char(long *a, char *b) { *a = 0; b[3] = 1; return *a; }
NOINLINE long by_sign(long *a, unsigned long *b) { *a = 0; *b = 2; return *a; }
NOINLINE long by_union(union both *a, union both *b) { a->whole = 0; b->halves[1] = 3; return a->whole; }
NOINLINE long by_typedef(long *a, any_short *b) { *a = 0; b[1] = 4; return *a; }
NOINLINE long by_structure(long *a, struct halves *b) { *a = 0; b->low = 5; return *a; }

NOINLINE __attribute__((optimize("no-strict-aliasing")))
long by_attribute(long *a, short *b) { *a = 0; b[1] = 6; return *a; }
#pragma GCC optimize("O2", "-fno-strict-aliasing")
NOINLINE long by_pragma(long *a, short *b) { *a = 0; b[1] = 7; return *a; }

int main(void) {
  union both cell;
  void *p = &cell;
  CHECK(by_char(p, p) == 1 && by_sign(p, p) == 2 && by_union(p, p) == 3 && by_typedef(p, p) == 4);
  CHECK(by_structure(p, p) == 5 && by_attribute(p, p) == 6 && by_pragma(p, p) == 7);
}
