/* What printf's core shares with its floating conversions. */
#ifndef FORMAT_H
#define FORMAT_H

#include "stream.h"
#include <stdarg.h>

enum { LEFT = 1 << 0, PLUS = 1 << 1, SPACE = 1 << 2, ALTERNATE = 1 << 3, ZERO_PADDED = 1 << 4 };

struct printer {
  FILE *stream;
  size_t count;
  bool failed;
  /* The conversion in progress. A negative precision is an absent one. */
  char conversion;
  unsigned char flags;
  int width, precision;
  char prefix[4]; /* the sign, and 0x */
  unsigned char prefix_length;
};

int __format(FILE *stream, const char *format, va_list arguments);
/* The same, for a format that the compiler has put a plan before. */
int __follow_plan(FILE *stream, const char *format, va_list arguments);

void __print_text(struct printer *out, const char *text, size_t length);
void __print_repeated(struct printer *out, char character, int count);
void __add_sign(struct printer *out, bool negative);

/* Prints the padding and the prefix that go before a body of `length` characters. It leaves in `width` the padding
   that is still due after the body. */
void __start_field(struct printer *out, size_t length);

/* printf refers to this weakly, so that a program with no floating argument does not carry it. */
void __cc68k_format_float(struct printer *out, double value);

#endif
