#include <string.h>
#include <wchar.h>

size_t wcslen(const wchar_t *text) {
  const wchar_t *end = text;
  while (*end) end++;
  return end - text;
}

wchar_t *wmemcpy(wchar_t *to, const wchar_t *from, size_t count) { return memcpy(to, from, count * sizeof *to); }
wchar_t *wmemmove(wchar_t *to, const wchar_t *from, size_t count) { return memmove(to, from, count * sizeof *to); }

wchar_t *wmemset(wchar_t *to, wchar_t character, size_t count) {
  while (count) to[--count] = character;
  return to;
}

wchar_t *wcscpy(wchar_t *to, const wchar_t *from) { return wmemcpy(to, from, wcslen(from) + 1); }
wchar_t *wcscat(wchar_t *to, const wchar_t *from) { return wcsncat(to, from, (size_t)-1); }

wchar_t *wcsncpy(wchar_t *to, const wchar_t *from, size_t count) {
  for (wchar_t *target = to; count--;) *target++ = *from ? *from++ : 0;
  return to;
}

wchar_t *wcsncat(wchar_t *to, const wchar_t *from, size_t limit) {
  wchar_t *target = to + wcslen(to);
  while (limit-- && *from) *target++ = *from++;
  *target = 0;
  return to;
}

size_t wcsxfrm(wchar_t *to, const wchar_t *from, size_t size) {
  size_t length = wcslen(from);
  if (length < size) wcscpy(to, from);
  return length;
}

int wmemcmp(const wchar_t *left, const wchar_t *right, size_t count) {
  for (; count--; left++, right++)
    if (*left != *right) return *left < *right ? -1 : 1;
  return 0;
}

int wcsncmp(const wchar_t *left, const wchar_t *right, size_t limit) {
  while (limit && *left && *left == *right) limit--, left++, right++;
  return wmemcmp(left, right, limit != 0);
}

int wcscmp(const wchar_t *left, const wchar_t *right) { return wcsncmp(left, right, (size_t)-1); }
int wcscoll(const wchar_t *left, const wchar_t *right) { return wcscmp(left, right); }

wchar_t *wmemchr(const wchar_t *text, wchar_t character, size_t count) {
  for (; count--; text++)
    if (*text == character) return (wchar_t *)text;
  return NULL;
}

wchar_t *wcschr(const wchar_t *text, wchar_t character) {
  for (; *text != character; text++)
    if (!*text) return NULL;
  return (wchar_t *)text;
}

wchar_t *wcsrchr(const wchar_t *text, wchar_t character) {
  for (size_t i = wcslen(text) + 1; i--;)
    if (text[i] == character) return (wchar_t *)text + i;
  return NULL;
}

size_t wcsspn(const wchar_t *text, const wchar_t *accepted) {
  size_t length = 0;
  while (text[length] && wcschr(accepted, text[length])) length++;
  return length;
}

size_t wcscspn(const wchar_t *text, const wchar_t *rejected) {
  size_t length = 0;
  while (!wcschr(rejected, text[length])) length++;
  return length;
}

wchar_t *wcspbrk(const wchar_t *text, const wchar_t *wanted) {
  text += wcscspn(text, wanted);
  return *text ? (wchar_t *)text : NULL;
}

wchar_t *wcsstr(const wchar_t *text, const wchar_t *wanted) {
  for (size_t length = wcslen(wanted); wcsncmp(text, wanted, length) != 0; text++)
    if (!*text) return NULL;
  return (wchar_t *)text;
}

wchar_t *wcstok(wchar_t *text, const wchar_t *separators, wchar_t **rest) {
  if (!text && !(text = *rest)) return NULL;
  text += wcsspn(text, separators);
  if ((*rest = wcspbrk(text, separators))) *(*rest)++ = 0;
  return *text ? text : NULL;
}
