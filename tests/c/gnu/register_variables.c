/* Variables that are bound to a register. */
#include "../check.h"

struct state { int count, items[3]; } state;
register struct state *base asm("a5");
register short ticks asm("d7");

__attribute__((noinline)) void start(void) { base = &state, ticks = -2; }
__attribute__((noinline)) void add(int item) { base->items[base->count++] = item + ticks++; }

/* It wants more registers than there are. */
__attribute__((noinline)) int crowd(volatile int *p) {
  int a = *p, b = *p, c = *p, d = *p, e = *p, f = *p, g = *p, h = *p, i = *p, j = *p, k = *p, l = *p, m = *p;
  add(*p);
  return a + b * c + d * e + f * g + h * i + j * k + l * m;
}

int main(void) {
  struct state *saved_base = base;
  short saved_ticks = ticks;
  start();
  add(10);
  CHECK(crowd(&base->count) == 7 && state.items[0] == 8 && state.items[1] == 0 && (ticks += 3) == 3);

  struct state *seen;
  asm("move.l %%a5,%0" : "=d"(seen));
  register char *stack asm("sp");
  volatile char local;
  CHECK(seen == &state && (unsigned long)(&local - stack) < 200);
  base = saved_base, ticks = saved_ticks;
}
