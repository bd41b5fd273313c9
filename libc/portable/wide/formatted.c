/* The wide printf, scanf and strftime. Each narrows its text and calls its twin, so a character that has no byte in the
   "C" locale is an encoding error. */
#include "../stdio/variadic.h"
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <wchar.h>

/* A copy for the caller to free, or null after a failure. */
static char *narrowed(const wchar_t *text) {
  size_t size = wcslen(text) + 1;
  char *bytes = malloc(size);
  if (bytes && wcstombs(bytes, text, size) != (size_t)-1) return bytes;
  free(bytes);
  return NULL;
}

/* Spreads the first `count` bytes of the array over its elements. */
static void widen_in_place(wchar_t *text, size_t count) {
  while (count--) text[count] = ((unsigned char *)text)[count];
}

static int on_stream(int (*twin)(FILE *, const char *, va_list), FILE *stream, const wchar_t *format,
                     va_list arguments) {
  fwide(stream, 1);
  char *bytes = narrowed(format);
  int result = bytes ? twin(stream, bytes, arguments) : EOF;
  free(bytes);
  return result;
}

int vfwprintf(FILE *stream, const wchar_t *format, va_list arguments) {
  return on_stream(vfprintf, stream, format, arguments);
}

int vfwscanf(FILE *stream, const wchar_t *format, va_list arguments) {
  return on_stream(vfscanf, stream, format, arguments);
}

int vswprintf(wchar_t *to, size_t size, const wchar_t *format, va_list arguments) {
  char *bytes = narrowed(format);
  int length = bytes ? vsnprintf((char *)to, size, bytes, arguments) : -1;
  free(bytes);
  if (length < 0) return -1;
  widen_in_place(to, (size_t)length < size ? (size_t)length + 1 : size);
  return (size_t)length < size ? length : -1;
}

int vswscanf(const wchar_t *text, const wchar_t *format, va_list arguments) {
  char *text_bytes = narrowed(text), *format_bytes = narrowed(format);
  int assigned = text_bytes && format_bytes ? vsscanf(text_bytes, format_bytes, arguments) : EOF;
  free(text_bytes);
  free(format_bytes);
  return assigned;
}

size_t wcsftime(wchar_t *to, size_t size, const wchar_t *format, const struct tm *date) {
  char *bytes = narrowed(format);
  size_t length = bytes ? strftime((char *)to, size, bytes, date) : 0;
  free(bytes);
  widen_in_place(to, length);
  if (size) to[length] = 0;
  return length;
}

int vwprintf(const wchar_t *format, va_list arguments) { return vfwprintf(stdout, format, arguments); }
int vwscanf(const wchar_t *format, va_list arguments) { return vfwscanf(stdin, format, arguments); }
int wprintf(const wchar_t *format, ...) { FORWARD_ARGUMENTS(format, vfwprintf(stdout, format, arguments)); }
int wscanf(const wchar_t *format, ...) { FORWARD_ARGUMENTS(format, vfwscanf(stdin, format, arguments)); }
int fwprintf(FILE *to, const wchar_t *format, ...) { FORWARD_ARGUMENTS(format, vfwprintf(to, format, arguments)); }
int fwscanf(FILE *from, const wchar_t *format, ...) { FORWARD_ARGUMENTS(format, vfwscanf(from, format, arguments)); }

int swprintf(wchar_t *to, size_t size, const wchar_t *format, ...) {
  FORWARD_ARGUMENTS(format, vswprintf(to, size, format, arguments));
}

int swscanf(const wchar_t *text, const wchar_t *format, ...) {
  FORWARD_ARGUMENTS(format, vswscanf(text, format, arguments));
}
