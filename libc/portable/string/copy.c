#include <string.h>

char *strcat(char *to, const char *from) {
  strcpy(to + strlen(to), from);
  return to;
}

char *strncat(char *to, const char *from, size_t limit) {
  char *target = to + strlen(to);
  while (limit-- && *from) *target++ = *from++;
  *target = '\0';
  return to;
}

char *strncpy(char *to, const char *from, size_t size) {
  char *target = to;
  for (; size && *from; size--) *target++ = *from++;
  if (size) memset(target, 0, size);
  return to;
}
