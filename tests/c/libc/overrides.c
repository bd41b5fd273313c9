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

/* The library calls this one too, though it would reach its own by another entry. */
static volatile int copies;

void *memcpy(void *to, const void *from, size_t size) {
  for (copies++; size--;) ((char *)to)[size] = ((const char *)from)[size];
  return to;
}

int atoi(const char *text) { return *text; }
int write = 3, read = 4;

int main(void) {
  int (*volatile convert)(const char *) = atoi;
  char *(*volatile duplicate)(const char *) = strdup;
  CHECK(convert("7") == '7' && atol("7") == 7);
  CHECK(strcmp(duplicate("abc"), "abc") == 0 && allocations == 1 && copies == 1);
  printf("%d\n", write + read);
}
