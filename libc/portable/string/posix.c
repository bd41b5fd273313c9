/* The string functions of POSIX and BSD. None calls another, since a program may use any of these names. */
#include <ctype.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static size_t bounded_length(const char *text, size_t limit) {
  const char *end = memchr(text, '\0', limit);
  return end ? (size_t)(end - text) : limit;
}

static char *duplicate(const char *text, size_t length) {
  char *copy = malloc(length + 1);
  if (!copy) return NULL;
  copy[length] = '\0';
  return memcpy(copy, text, length);
}

static int fold(unsigned char character) { return isupper(character) ? character - 'A' + 'a' : character; }

static int compare_folded(const char *left, const char *right, size_t limit) {
  for (; limit--; left++, right++) {
    int difference = fold(*left) - fold(*right);
    if (difference || !*left) return difference;
  }
  return 0;
}

static size_t copy_within(char *to, const char *from, size_t size) {
  size_t length = strlen(from), kept = length < size ? length : size - 1;
  if (size) memcpy(to, from, kept), to[kept] = '\0';
  return length;
}

int bcmp(const void *left, const void *right, size_t size) { return memcmp(left, right, size); }
void bcopy(const void *from, void *to, size_t size) { memmove(to, from, size); }
void bzero(void *to, size_t size) { memset(to, 0, size); }
char *index(const char *text, int character) { return strchr(text, character); }
char *rindex(const char *text, int character) { return strrchr(text, character); }
void *mempcpy(void *to, const void *from, size_t size) { return (char *)memcpy(to, from, size) + size; }
char *stpncpy(char *to, const char *from, size_t size) { return strncpy(to, from, size) + bounded_length(from, size); }
int strcasecmp(const char *left, const char *right) { return compare_folded(left, right, SIZE_MAX); }
int strncasecmp(const char *left, const char *right, size_t limit) { return compare_folded(left, right, limit); }
char *strdup(const char *text) { return duplicate(text, strlen(text)); }
char *strndup(const char *text, size_t limit) { return duplicate(text, bounded_length(text, limit)); }
size_t strnlen(const char *text, size_t limit) { return bounded_length(text, limit); }
size_t strlcpy(char *to, const char *from, size_t size) { return copy_within(to, from, size); }

size_t strlcat(char *to, const char *from, size_t size) {
  size_t used = bounded_length(to, size);
  return used + copy_within(to + used, from, size - used);
}

int ffs(int value) {
  int position = 0;
  for (unsigned bits = value; bits; bits >>= 1) {
    position++;
    if (bits & 1) break;
  }
  return position;
}

void *memccpy(void *to, const void *from, int last, size_t limit) {
  const unsigned char *source = from;
  for (unsigned char *target = to; limit--;)
    if ((*target++ = *source++) == (unsigned char)last) return target;
  return NULL;
}

char *stpcpy(char *to, const char *from) {
  while ((*to++ = *from++)) continue;
  return to - 1;
}

char *strsep(char **rest, const char *separators) {
  char *token = *rest;
  if (token && (*rest = strpbrk(token, separators))) *(*rest)++ = '\0';
  return token;
}
