/* A program's definitions replace the library's, whose other functions keep working. */
#include "../check.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int allocations;

void *malloc(size_t size) {
  static long pool[64];
  return size <= sizeof pool && !allocations++ ? pool : NULL;
}

int atoi(const char *text) { return *text; }
int write = 3, read = 4;

int main(void) {
  int (*volatile convert)(const char *) = atoi;
  char *(*volatile duplicate)(const char *) = strdup;
  CHECK(convert("7") == '7' && atol("7") == 7);
  CHECK(strcmp(duplicate("abc"), "abc") == 0 && allocations == 1);
  printf("%d\n", write + read);
}
