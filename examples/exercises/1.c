// flags: -O2
// has: tas
#include <stdlib.h>

__attribute__((noinline)) char marked(char c) { return c | 0x80; }

int main(int count, char **words) { return marked(count) == -127 && marked(-count) == -1 ? EXIT_SUCCESS : EXIT_FAILURE; }
