#include <stdint.h>
#include <string.h>

void *memcpy(void *to, const void *from, size_t size) {
  char *target = to;
  const char *source = from;
  while (size--) *target++ = *source++;
  return to;
}

void *memmove(void *to, const void *from, size_t size) {
  char *target = to;
  const char *source = from;
  if ((uintptr_t)target <= (uintptr_t)source)
    while (size--) *target++ = *source++;
  else
    while (size--) target[size] = source[size];
  return to;
}
