/* The warnings of -Wall and -Wextra. */
// flags: -Wall -Wextra
#include <stdio.h>
#include <stdlib.h>

static int idle;                    // warning: the variable `idle` is not used
static void spare(void) {}          // warning: the function `spare` is not used
static inline void offered(void) {}
static int excused __attribute__((unused));

void unused(int parameter, int voided) {  // warning: the parameter `parameter` is not used
  int local;                        // warning: the variable `local` is not used
  (void)voided;
  voided + 1;                       // warning: has no effect
label:;                             // warning: the label `label` is not used
}

int precedence(int a, int b, unsigned u, char *text) {
  unsigned char *bytes = text;      // warning: differs in sign
  if (a = b) a++;                   // warning: an assignment is used as a test
  if ((a = b)) a++;
  a = a & b == 1;                   // warning: add parentheses
  a = a << b + 1;                   // warning: add parentheses
  a = a || b && u;                  // warning: add parentheses
  a = (a & b) == 1 || (b && u);
  return *bytes < u && a < u;       // warning: counts as a large one
}

int unset(int n) {
  int sum, previous, set, scanned;
  for (int i = 0; i < n; i++) {
    sum += i;                       // warning: `sum` is read before it is set
    if (i > 0) n -= previous;
    previous = i;
  }
  if (n) set = 1; else set = 2;
  scanf("%d", &scanned);
  return set + scanned;
}

int falls(int n) { if (n) return 1; }  // warning: can reach its end
int loops(void) { for (;;) {} }
int aborts(int n) { if (n) return 1; abort(); }
int cases(int n) { switch (n) { case 1: return 1; default: return 0; } }

void formats(int i, long l, char *text, float f) {
  printf("%d %ld %s %*.*f %zu %p %c %%\n", i, l, text, i, i, f, sizeof i, (void *)text, *text);
  scanf("%d %*d %f %9[^]%] %ld", &i, &f, text, &l);
  printf("%d\n", l);                // warning: `%d` does not take `long`
  printf("%s\n", i);                // warning: `%s` does not take `int`
  printf("%d %d\n", i);             // warning: `%d` has no argument
  printf("\n", i);                  // warning: does not use this argument
  printf("%y\n", i);                // warning: `%y` is not a conversion
  scanf("%lf", &f);                 // warning: does not take `float *`
}
