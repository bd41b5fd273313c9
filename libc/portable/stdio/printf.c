#include "format.h"
#include "variadic.h"

int vfprintf(FILE *stream, const char *format, va_list arguments) { return __format(stream, format, arguments); }
int vprintf(const char *format, va_list arguments) { return __format(stdout, format, arguments); }
int fprintf(FILE *stream, const char *format, ...) { FORWARD_ARGUMENTS(format, __format(stream, format, arguments)); }
int printf(const char *format, ...) { FORWARD_ARGUMENTS(format, __format(stdout, format, arguments)); }

int __cc68k_fprintf(FILE *stream, const char *format, ...) {
  FORWARD_ARGUMENTS(format, __follow_plan(stream, format, arguments));
}

int __cc68k_printf(const char *format, ...) { FORWARD_ARGUMENTS(format, __follow_plan(stdout, format, arguments)); }
