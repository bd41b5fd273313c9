/* The flags that change what C means. */
// flags: -fno-strict-aliasing -fshort-enums -fms-extensions
#include "../check.h"

enum small { LOW = -1, HIGH = 100 };
enum middle { WORD = 256 };
struct base { int id; };
struct derived { char tag; struct base; };

__attribute__((noinline)) long pun(long *a, short *b) { *a = 0; b[1] = 1; return *a; }

int main(void) {
  long cell;
  struct derived derived = {1, {2}};
  CHECK(pun(&cell, (short *)&cell) == 1 && sizeof(enum small) == 1 && sizeof(enum middle) == 2 && derived.id == 2);
}
