/* 6.5p6: a store gives allocated memory a new type, so stores of different types keep their order. */
#include <stdlib.h>
#include "../check.h"

__attribute__((noinline)) void borrow(long *owner, short *guest) {
  long saved = *owner;
  *guest = 7;
  *owner = saved;
}

__attribute__((noinline)) void alternate(long *whole, short *half, int turns, int stop) {
  for (int turn = 0; turn < turns; turn++) {
    *whole = 1;
    *half = 2;
    if (turn == stop) break;
    *half = 3;
    *whole = 4;
  }
}

int main(void) {
  void *volatile block = malloc(sizeof(long));
  volatile int turns = 3;
  *(long *)block = 1;
  borrow(block, block);
  CHECK(*(long *)block == 1);
  alternate(block, block, turns, turns);
  CHECK(*(long *)block == 4);
  alternate(block, block, turns, turns - 1);
  CHECK(*(short *)block == 2);
}
