/* In the "C" locale each byte is the wide character of the same value, and there is no shift state. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <uchar.h>
#include <wchar.h>

#define INVALID ((size_t)-1)
#define INCOMPLETE ((size_t)-2)

/* The body of a restartable conversion to any of the wide types. */
#define DECODE(to, from, size, state)        \
  (void)(state);                             \
  if (!(from)) return 0;                     \
  if (!(size)) return INCOMPLETE;            \
  if (to) *(to) = (unsigned char)*(from);    \
  return *(from) != '\0'

size_t mbrtowc(wchar_t *to, const char *from, size_t size, mbstate_t *state) { DECODE(to, from, size, state); }
size_t mbrtoc16(char16_t *to, const char *from, size_t size, mbstate_t *state) { DECODE(to, from, size, state); }
size_t mbrtoc32(char32_t *to, const char *from, size_t size, mbstate_t *state) { DECODE(to, from, size, state); }

size_t c32rtomb(char *to, char32_t character, mbstate_t *state) {
  (void)state;
  if (to && character > UCHAR_MAX) {
    errno = EILSEQ;
    return INVALID;
  }
  if (to) *to = character;
  return 1;
}

size_t c16rtomb(char *to, char16_t character, mbstate_t *state) { return c32rtomb(to, character, state); }
size_t wcrtomb(char *to, wchar_t character, mbstate_t *state) { return c32rtomb(to, character, state); }
size_t mbrlen(const char *from, size_t size, mbstate_t *state) { return mbrtowc(NULL, from, size, state); }
int mblen(const char *from, size_t size) { return mbtowc(NULL, from, size); }
int mbtowc(wchar_t *to, const char *from, size_t size) { return from && !size ? -1 : (int)mbrtowc(to, from, 1, NULL); }
int wctomb(char *to, wchar_t character) { return to ? (int)wcrtomb(to, character, NULL) : 0; }
wint_t btowc(int byte) { return byte == EOF ? WEOF : (unsigned char)byte; }
int wctob(wint_t character) { return character <= UCHAR_MAX ? (int)character : EOF; }

int mbsinit(const mbstate_t *state) {
  (void)state;
  return 1;
}

size_t mbsrtowcs(wchar_t *to, const char **from, size_t limit, mbstate_t *state) {
  const char *text = *from;
  size_t count = 0;
  while ((!to || count < limit) && mbrtowc(to ? to + count : NULL, text + count, 1, state)) count++;
  if (to) *from = count < limit ? NULL : text + count;
  return count;
}

size_t wcsrtombs(char *to, const wchar_t **from, size_t limit, mbstate_t *state) {
  const wchar_t *text = *from;
  size_t count = 0;
  for (char ignored; !to || count < limit; count++) {
    if (to) *from = text + count;
    if (wcrtomb(to ? to + count : &ignored, text[count], state) == INVALID) return INVALID;
    if (!text[count]) break;
  }
  if (to) *from = count < limit ? NULL : text + count;
  return count;
}

size_t mbstowcs(wchar_t *to, const char *from, size_t limit) { return mbsrtowcs(to, &from, limit, NULL); }
size_t wcstombs(char *to, const wchar_t *from, size_t limit) { return wcsrtombs(to, &from, limit, NULL); }
