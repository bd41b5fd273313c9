/* `optimize` can lift the rule that objects of different types do not overlap. */
#include "../check.h"

__attribute__((noinline, optimize("O2", "no-strict-aliasing"))) long overwrite(long *whole, short *half) {
  *whole = 1;
  *half = 2;
  return *whole;
}

int main(void) {
  long object, *volatile hidden = &object;
  CHECK(overwrite(hidden, (short *)hidden) == 0x20001);
}
