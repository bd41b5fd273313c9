#include <string.h>

static int contains(const char *set, char character) {
  for (char member; (member = *set++);)
    if (member == character) return 1;
  return 0;
}

size_t strspn(const char *text, const char *accepted) {
  const char *end = text;
  while (contains(accepted, *end)) end++;
  return end - text;
}

size_t strcspn(const char *text, const char *rejected) {
  const char *end = text;
  while (*end && !contains(rejected, *end)) end++;
  return end - text;
}

char *strpbrk(const char *text, const char *wanted) {
  text += strcspn(text, wanted);
  return *text ? (char *)text : NULL;
}

char *strrchr(const char *text, int character) {
  const char *last = NULL;
  do
    if (*text == (char)character) last = text;
  while (*text++);
  return (char *)last;
}

char *strstr(const char *text, const char *wanted) {
  char first = *wanted++;
  if (!first) return (char *)text;
  for (char character; (character = *text++);) {
    if (character != first) continue;
    const char *at = text, *rest = wanted;
    while (*rest && *rest == *at) rest++, at++;
    if (!*rest) return (char *)text - 1;
  }
  return NULL;
}

static char *next_token(char *text, const char *separators, char **rest) {
  if (!text) text = *rest;
  if (!text) return NULL;
  text += strspn(text, separators);
  char *end = text + strcspn(text, separators);
  *rest = *end ? end + 1 : NULL;
  if (end == text) return NULL;
  if (*end) *end = '\0';
  return text;
}

char *strtok_r(char *text, const char *separators, char **rest) { return next_token(text, separators, rest); }

char *strtok(char *text, const char *separators) {
  static char *rest;
  return next_token(text, separators, &rest);
}
