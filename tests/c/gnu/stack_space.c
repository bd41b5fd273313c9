/* Space taken from the stack at run time survives the calls that follow, though no instruction reads the pointer. */
#include <string.h>
#include "../check.h"

static __attribute__((noinline)) int busy(int depth) {
  volatile char frame[64];
  for (int i = 0; i < 64; i++) frame[i] = -1;
  return depth ? busy(depth - 1) + frame[0] : 0;
}

__attribute__((noinline, used)) int allocated(const char *text, unsigned long length) {
  char *copy = __builtin_alloca(length + 5);
  memcpy(copy, text, length);
  strcpy(copy + length, text + (length & 2));
  return strcmp(copy, "pathpath");
}

__attribute__((noinline, used)) int variable(int size) {
  char array[size];
  volatile char *bytes = array;
  bytes[0] = 1, bytes[size - 1] = 2;
  return busy(size & 1) + bytes[0] + bytes[size - 1];
}

int main(void) {
  volatile int four = 4, five = 5;
  CHECK(allocated("path", four) == 0 && variable(five) == 2);
}
