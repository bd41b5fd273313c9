/* The string functions that are worth a target's assembly. */
#include <string.h>

size_t strlen(const char *text) {
  const char *end = text;
  while (*end) end++;
  return end - text;
}

char *strcpy(char *to, const char *from) {
  for (char *target = to; (*target++ = *from++);) continue;
  return to;
}

int strcmp(const char *left, const char *right) {
  while (*left && *left == *right) left++, right++;
  return (unsigned char)*left - (unsigned char)*right;
}

int strncmp(const char *left, const char *right, size_t limit) {
  for (; limit--; left++, right++)
    if (!*left || *left != *right) return (unsigned char)*left - (unsigned char)*right;
  return 0;
}

char *strchr(const char *text, int character) {
  for (; *text != (char)character; text++)
    if (!*text) return NULL;
  return (char *)text;
}
