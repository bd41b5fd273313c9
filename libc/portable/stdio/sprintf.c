/* Apart from printf, so that it does not link the standard streams. */
#include "format.h"
#include "variadic.h"
#include <stdint.h>

typedef int formatter(FILE *stream, const char *format, va_list arguments);

static int format_string(formatter *print, char *to, size_t size, const char *format, va_list arguments) {
  FILE stream;
  stream.flags = IN_MEMORY;
  stream.write_at = (unsigned char *)to;
  /* The end may wrap round, since only its distance from write_at is used. */
  stream.write_end = (unsigned char *)((uintptr_t)to + (size ? size - 1 : 0));
  int length = print(&stream, format, arguments);
  if (size) *stream.write_at = '\0';
  return length;
}

int vsprintf(char *to, const char *format, va_list arguments) {
  return format_string(__format, to, SIZE_MAX, format, arguments);
}

int vsnprintf(char *to, size_t size, const char *format, va_list arguments) {
  return format_string(__format, to, size, format, arguments);
}

int sprintf(char *to, const char *format, ...) {
  FORWARD_ARGUMENTS(format, format_string(__format, to, SIZE_MAX, format, arguments));
}

int snprintf(char *to, size_t size, const char *format, ...) {
  FORWARD_ARGUMENTS(format, format_string(__format, to, size, format, arguments));
}

int __cc68k_sprintf(char *to, const char *format, ...) {
  FORWARD_ARGUMENTS(format, format_string(__follow_plan, to, SIZE_MAX, format, arguments));
}

int __cc68k_snprintf(char *to, size_t size, const char *format, ...) {
  FORWARD_ARGUMENTS(format, format_string(__follow_plan, to, size, format, arguments));
}
