#include <string.h>

void *memset(void *to, int byte, size_t size) {
  unsigned char *target = to;
  while (size--) *target++ = byte;
  return to;
}
