/* Partial evaluation keeps effects in order, follows calls and computed jumps, and ends. */
// flags: -Wno-specialize
#include "../check.h"
#include <stdarg.h>

#define KNOWN(...) __attribute__((specialize(__VA_ARGS__)))

static volatile int zero, port;
static int log_[8], logged;

__attribute__((noinline)) static void note(int value) { log_[logged++] = value; }

KNOWN(1) static void script(const char *steps) {
  for (; *steps; steps++) *steps == 'w' ? (void)(port = port + 1) : note(port);
}

/* The machine's state is in a structure, and other functions change it. */
typedef struct {
  const signed char *pc;
  int depth, stack[40];
} Machine;

__attribute__((noinline)) static void push(Machine *m, int value) { m->stack[m->depth++] = value; }
__attribute__((noinline)) static int pop(Machine *m) { return m->stack[--m->depth]; }

KNOWN(1) static int calculate(const signed char *code, int x) {
  Machine m = {code};
  for (;;) {
    int op = *m.pc++;
    if (op == 'x') push(&m, x);
    else if (op == '+') push(&m, pop(&m) + pop(&m));
    else if (op == '*') push(&m, pop(&m) * pop(&m));
    else if (op) push(&m, op - '0');
    else return pop(&m);
  }
}

KNOWN(1) static int threaded(const unsigned char *code, int x) {
  static void *const handlers[] = {&&stop, &&twice, &&again};
  int sum = 1;
  goto *handlers[*code++];
twice:
  sum *= 2;
  goto *handlers[*code++];
again:
  code -= --x ? 2 : 0;
  goto *handlers[*code++];
stop:
  return sum;
}

/* Stores through pointers that are not known must be seen by later loads. */
static int *volatile leaked;

KNOWN(1) static int overwritten(int k, int index) {
  int cells[4] = {k, k + 1, k + 2, k + 3}, other = k;
  cells[index] = 50;
  leaked = &other;
  other = k + 1;
  *leaked = 7;
  return cells[k] + other;
}

KNOWN(2) static int power(int x, int n) { return n == 0 ? 1 : x * power(x, n - 1); }
KNOWN(1) static int endless(int k, int n) { return n == 0 ? k : endless(k + 1, n - 1) + 1; }

typedef struct {
  int a, b, c;
} Triple;

KNOWN(2) static Triple scaled(int x, double by) { return (Triple){x * by, x, by}; }

KNOWN(1) static Triple product(Triple t, Triple u) { return (Triple){t.a * u.a, t.b * u.b, t.c * u.c}; }

KNOWN(1) static long total(const char *kinds, ...) {
  va_list arguments;
  va_start(arguments, kinds);
  long sum = 0;
  for (; *kinds; kinds++) sum += *kinds == 'l' ? va_arg(arguments, long long) : va_arg(arguments, int);
  va_end(arguments);
  return sum;
}

/* The address of a local object gets out by way of another, which is read at an unknown place. */
KNOWN(1) static int indirect(int k, int index) {
  int first = k, second = k + 1, *both[] = {&first, &second};
  *both[index] = 30;
  return first + second;
}

int main(void) {
  static const Triple factors = {2, 3, 4};
  CHECK(product(factors, (Triple){zero, 5, 6}).c == 24);
  CHECK(total("ili", zero + 1, 20LL, 300) == 321);
  CHECK(indirect(1, zero) == 32 && indirect(1, zero + 1) == 31);
  static const unsigned char doubling[] = {1, 2, 0};
  script("rwwrw");
  CHECK(logged == 2 && log_[0] == 0 && log_[1] == 2 && port == 3);
  CHECK(calculate((const signed char *)"x3+x*2+", zero + 4) == 30);
  CHECK(threaded(doubling, zero + 5) == 32);
  CHECK(overwritten(1, zero + 1) == 57 && overwritten(1, zero) == 9);
  CHECK(power(zero + 3, 5) == 243 && power(3, zero + 2) == 9);
  CHECK(endless(0, zero + 500) == 1000);
  CHECK(scaled(zero + 4, 2.5).a == 10);
}
