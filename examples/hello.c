#include <stdio.h>

int main(int argc, char **argv) {
  printf("Hello from the %d, %s!\n", 68000, argc > 1 ? argv[1] : "world");
  return 0;
}
