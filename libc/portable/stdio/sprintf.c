/* Apart from printf, so that it does not link the standard streams. */
#include "format.h"
#include "variadic.h"
#include <stdint.h>

static int format_string(char *to, size_t size, const char *format, va_list arguments) {
  FILE stream;
  stream.flags = IN_MEMORY;
  stream.write_at = (unsigned char *)to;
  /* The end may wrap round, since only its distance from write_at is used. */
  stream.write_end = (unsigned char *)((uintptr_t)to + (size ? size - 1 : 0));
  int length = __format(&stream, format, arguments);
  if (size) *stream.write_at = '\0';
  return length;
}

int vsprintf(char *to, const char *format, va_list arguments) { return format_string(to, SIZE_MAX, format, arguments); }

int vsnprintf(char *to, size_t size, const char *format, va_list arguments) {
  return format_string(to, size, format, arguments);
}

int sprintf(char *to, const char *format, ...) {
  FORWARD_ARGUMENTS(format, format_string(to, SIZE_MAX, format, arguments));
}

int snprintf(char *to, size_t size, const char *format, ...) {
  FORWARD_ARGUMENTS(format, format_string(to, size, format, arguments));
}
