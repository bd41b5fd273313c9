/* The examples of Futamura's paper. `cc68k -O2 --emit=tree paper.c` shows what is left of each. */
#include "specialize.h"

KNOWN(1) int polynomial(int x, int y) { return x * (x * x + x + y + 1) + y * y; }

typedef struct List {
  int head;
  const struct List *tail;
} List;

static const List *cons(int head, const List *tail) {
  List *cell = malloc(sizeof *cell);
  if (!cell) abort();
  *cell = (List){head, tail};
  return cell;
}

KNOWN(1) const List *append(const List *x, const List *y) { return x ? cons(x->head, append(x->tail, y)) : y; }

KNOWN(1, 2) void concatenate(const int *a, int m, const int *b, int n, int *out) {
  for (int i = 0; i < m; i++) out[i] = a[i];
  for (int i = 0; i < n; i++) out[m + i] = b[i];
}

typedef struct Expression {
  enum { CONSTANT, VARIABLE, SUM, PRODUCT } kind;
  int number;
  const struct Expression *left, *right;
} Expression;

KNOWN(1) int value(const Expression *e, const int *variables) {
  switch (e->kind) {
  case CONSTANT: return e->number;
  case VARIABLE: return variables[e->number];
  case SUM: return value(e->left, variables) + value(e->right, variables);
  default: return value(e->left, variables) * value(e->right, variables);
  }
}

static const List third = {3, NULL}, second = {2, &third}, first = {1, &second};
static const int prefix[] = {10, 20, 30};

/* (x + 3) * y + x */
static const Expression x = {VARIABLE, 0}, y = {VARIABLE, 1}, three = {CONSTANT, 3};
static const Expression sum = {SUM, 0, &x, &three}, product = {PRODUCT, 0, &sum, &y}, whole = {SUM, 0, &product, &x};

int main(int argc, char **argv) {
  int n = argument(argc, argv, 5), pair[] = {n, n + 1}, joined[5];
  printf("%d\n", polynomial(1, n));
  for (const List *cell = append(&first, cons(n, NULL)); cell; cell = cell->tail) printf("%d ", cell->head);
  concatenate(prefix, 3, pair, 2, joined);
  for (int i = 0; i < 5; i++) printf("%d ", joined[i]);
  printf("\n%d\n", value(&whole, pair));
}
