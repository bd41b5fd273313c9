/* The first projection: adds up the lengths of the Collatz sequences from 1 to n. -DDIRECT does it in plain C. */
#include "stack_machine.h"

enum { N, X, STEPS };

static const short collatz[] = {
    /*  0 */ LOAD, N, JUMP_IF_ZERO, 19,
    /*  4 */ LOAD, N, STORE, X, CALL, 22,
    /* 10 */ LOAD, N, PUSH, 1, SUB, STORE, N, JUMP, 0,
    /* 19 */ LOAD, STEPS, STOP,
    /* 22 */ PUSH, 1, LOAD, X, LESS, JUMP_IF_ZERO, 64,
    /* 29 */ LOAD, STEPS, PUSH, 1, ADD, STORE, STEPS,
    /* 36 */ LOAD, X, PUSH, 1, AND, JUMP_IF_ZERO, 57,
    /* 43 */ LOAD, X, DUP, ADD, LOAD, X, ADD, PUSH, 1, ADD, STORE, X, JUMP, 22,
    /* 57 */ LOAD, X, HALVE, STORE, X, JUMP, 22,
    /* 64 */ RETURN,
};

int main(int argc, char **argv) {
  int n = argument(argc, argv, 300), steps = 0;
#ifdef DIRECT
  for (; n; n--)
    for (int x = n; x > 1; steps++) x = x & 1 ? 3 * x + 1 : x >> 1;
#else
  steps = run_stack_machine(collatz, n);
#endif
  printf("%d\n", steps);
}
