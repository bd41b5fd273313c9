/* A tree walker, for a program with a loop and one that calls itself. */
#include "specialize.h"

typedef struct Node {
  enum { NUMBER, VARIABLE, SUM, LESS, ASSIGN, THEN, WHILE, IF, CALL } kind;
  int n;
  const struct Node *a, *b, *c;
} Node;

KNOWN(1) static int value(const Node *e, int *variables) {
  switch (e->kind) {
  case NUMBER: return e->n;
  case VARIABLE: return variables[e->n];
  case SUM: return value(e->a, variables) + value(e->b, variables);
  case LESS: return value(e->a, variables) < value(e->b, variables);
  case ASSIGN: return variables[e->n] = value(e->a, variables);
  case THEN: return value(e->a, variables), value(e->b, variables);
  case IF: return value(value(e->a, variables) ? e->b : e->c, variables);
  case CALL: return value(e->a, (int[3]){value(e->b, variables)});
  default:
    while (value(e->a, variables)) value(e->b, variables);
    return 0;
  }
}

#define NODE(...) &(const Node){__VA_ARGS__}
#define PLUS(variable, number) NODE(SUM, 0, NODE(VARIABLE, variable), NODE(NUMBER, number))

static const Node fibonacci = {IF, 0, NODE(LESS, 0, NODE(VARIABLE), NODE(NUMBER, 2)), NODE(VARIABLE),
                               NODE(SUM, 0, NODE(CALL, 0, &fibonacci, PLUS(0, -1)), NODE(CALL, 0, &fibonacci, PLUS(0, -2)))};
static const Node count = {THEN, 0, NODE(WHILE, 0, NODE(LESS, 0, NODE(VARIABLE, 1), NODE(VARIABLE)), NODE(ASSIGN, 1, PLUS(1, 7))),
                           NODE(VARIABLE, 1)};

int main(int argc, char **argv) {
  int variables[3] = {argument(argc, argv, 12)};
  printf("%d ", variables[0] = value(&fibonacci, variables));
  printf("%d\n", value(&count, variables));
}
