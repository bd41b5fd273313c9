#include <string.h>

int memcmp(const void *left, const void *right, size_t size) {
  for (const unsigned char *a = left, *b = right; size--; a++, b++)
    if (*a != *b) return *a - *b;
  return 0;
}

void *memchr(const void *memory, int byte, size_t size) {
  for (const unsigned char *at = memory; size--; at++)
    if (*at == (unsigned char)byte) return (void *)at;
  return NULL;
}
