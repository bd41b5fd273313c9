/* The first projection: adds up the greatest common divisors of n and each smaller number. -DDIRECT does it in plain C. */
#include "register_machine.h"

enum { N, K, A, B, SUM, ONE };

static const Instruction divisors[] = {
    /*  0 */ {SET, ONE, 1},        {SET, K, 1},           {GO, 0, 0, 13},
    /*  3 */ {MOVE, A, N},         {MOVE, B, K},
    /*  5 */ {GO_IF_EQUAL, A, B, 11}, {GO_IF_LESS, A, B, 9}, {MINUS, A, A, B}, {GO, 0, 0, 5},
    /*  9 */ {MINUS, B, B, A},     {GO, 0, 0, 5},
    /* 11 */ {PLUS, SUM, SUM, A},  {PLUS, K, K, ONE},
    /* 13 */ {GO_IF_LESS, K, N, 3}, {RESULT, SUM},
};

int main(int argc, char **argv) {
  int n = argument(argc, argv, 720), sum = 0;
#ifdef DIRECT
  for (int k = 1; k < n; k++) {
    int a = n, b = k;
    while (a != b) a < b ? (b -= a) : (a -= b);
    sum += a;
  }
#else
  sum = run_register_machine(divisors, n);
#endif
  printf("%d\n", sum);
}
