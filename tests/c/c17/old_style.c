/* Old-style definitions, implicit `int` and implicit declarations. */
// flags: -std=c89
#include "../check.h"

static count = 2;
limit;
double scale();
float exact(float);

sum(a, b, c) register char c; short *b; { return a + *b + c; }
double scale(x, by) float x; { return x * by; }
float exact(x) float x; { return x; }

main() {
  short two = 2;
  auto inline = 1, restrict = 2;
  CHECK(sum(1, &two, 0x103) == 6 && scale(1.5f, count) == 3 && exact(0.25f) == 0.25f);
  CHECK(later(inline, restrict) == 3 && limit == 0);
  return 0;
}

later(a, b) { return a + b; }
