/* printf for a constant format, which the compiler has parsed by the rules of spec/opt/formats.ag.

   The plan lies before the format, and is read backwards. A step is the number of characters to copy and a code; then,
   unless that is FINISH, the number of characters to skip and the field's width. */
#include "format.h"
#include "../number/limbs.h"
#include <limits.h>
#include <stdint.h>

enum { FINISH, PROCEED, SIGNED, UNSIGNED, LOWER_HEX, UPPER_HEX, TEXT, CHARACTER };
enum { ACTION = 7, IS_LONG = 8, SPACES_AFTER = 16, ZEROS_BEFORE = 32 };

static inline __attribute__((always_inline)) void print(struct printer *out, const char *text, unsigned char length) {
  FILE *stream = out->stream;
  unsigned char *to = stream->write_at;
  if ((uintptr_t)stream->write_end - (uintptr_t)to < length) {
    __print_text(out, text, length);
    return;
  }
  out->count += length;
  do *to++ = *text++;
  while (--length);
  stream->write_at = to;
}

/* Each writes digits so that they end at `end`, and returns their start. */
static char *decimal(char *end, unsigned long value) {
  for (;;) {
    unsigned long rest = value > USHRT_MAX ? value / 10000 : 0;
    limb group = value - (limb)rest * 10000u;
    char *start = end - (rest ? 4 : 1);
    do {
      limb higher = tenth(group);
      *--end = '0' + (group - 10 * higher);
      group = higher;
    } while (group || end > start);
    if (!rest) return end;
    value = rest;
  }
}

static char *hexadecimal(char *end, unsigned long value, char letter_ten) {
  do {
    char digit = value & 15;
    *--end = digit + (digit < 10 ? '0' : letter_ten - 10);
  } while (value >>= 4);
  return end;
}

static void print_field(struct printer *out, const char *text, size_t length, unsigned char width, unsigned char code) {
  int padding = width > length ? width - length : 0;
  if (padding && !(code & SPACES_AFTER)) {
    if (code & ZEROS_BEFORE && *text == '-') __print_text(out, text++, 1), length--;
    __print_repeated(out, code & ZEROS_BEFORE ? '0' : ' ', padding);
  }
  __print_text(out, text, length);
  if (padding && code & SPACES_AFTER) __print_repeated(out, ' ', padding);
}

int __follow_plan(FILE *stream, const char *format, va_list arguments) {
  struct printer out;
  out.stream = stream;
  out.count = out.failed = 0;
  for (const unsigned char *plan = (const unsigned char *)format; !out.failed;) {
    unsigned char copied = *--plan, code = *--plan, action = code & ACTION;
    if (copied) print(&out, format, copied);
    if (action == FINISH) break;
    format += copied + *--plan;
    unsigned char width = *--plan;
    char digits[11], *end = digits + sizeof digits, *first = end;
    if (action == PROCEED) {
      continue;
    } else if (action == TEXT) {
      first = va_arg(arguments, char *);
      if (!first) first = "(null)";
      for (end = first; *end;) end++;
    } else if (action == CHARACTER) {
      *--first = va_arg(arguments, int);
    } else {
      unsigned long value = code & IS_LONG     ? va_arg(arguments, unsigned long)
                            : action == SIGNED ? (unsigned long)va_arg(arguments, int)
                                               : va_arg(arguments, unsigned);
      bool is_negative = action == SIGNED && (long)value < 0;
      if (action >= LOWER_HEX) first = hexadecimal(end, value, action == LOWER_HEX ? 'a' : 'A');
      else first = decimal(end, is_negative ? -value : value);
      if (is_negative) *--first = '-';
    }
    size_t length = end - first;
    if (length < width || length - 1 >= UCHAR_MAX) print_field(&out, first, length, width, code);
    else print(&out, first, length);
  }
  return (!is_eager(stream) || __finish_output(stream)) && !out.failed && out.count <= INT_MAX ? (int)out.count : -1;
}
