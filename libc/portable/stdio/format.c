/* The core of printf. Nearly every program links it, so it calls neither malloc nor a division routine. */
#include "format.h"
#include "../number/limbs.h"
#include "length.h"
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <signal.h>

void __cc68k_format_float(struct printer *out, double value) __attribute__((weak));

void __print_text(struct printer *out, const char *text, size_t length) {
  FILE *stream = out->stream;
  out->count += length;
  for (;;) {
    unsigned char *to = stream->write_at;
    size_t room = (uintptr_t)stream->write_end - (uintptr_t)to;
    if (room > length) room = length;
    length -= room;
    if (room)
      do *to++ = *text++;
      while (--room);
    stream->write_at = to;
    if (!length || stream->flags & IN_MEMORY) return;
    if (!__make_room(stream)) break;
  }
  out->failed = true;
}

void __print_repeated(struct printer *out, char character, int count) {
  const char *run = &"    0000"[character == ' ' ? 0 : 4];
  for (; count > 0; count -= 4) __print_text(out, run, count < 4 ? count : 4);
}

void __add_sign(struct printer *out, bool negative) {
  if (!negative && !(out->flags & (PLUS | SPACE))) return;
  out->prefix[0] = negative ? '-' : out->flags & PLUS ? '+' : ' ';
  out->prefix_length = 1;
}

void __start_field(struct printer *out, size_t length) {
  length += out->prefix_length;
  int padding = (size_t)out->width > length ? out->width - length : 0;
  out->width = 0;
  if (out->flags & LEFT) out->width = padding, padding = 0;
  if (padding && !(out->flags & ZERO_PADDED)) __print_repeated(out, ' ', padding), padding = 0;
  if (out->prefix_length) __print_text(out, out->prefix, out->prefix_length);
  if (padding) __print_repeated(out, '0', padding);
}

/* Writes the digits so that they end at `end`, and returns their start. Zero has none. */
static char *integer_digits(char *end, uint64_t value, limb base, char letter_ten) {
  limb limbs[4];
  split_into_limbs(limbs, value);
  size_t count = 4;
  /* Each round takes three digits: the most for which every base's power fits a limb. */
  for (bool more = true; more;) {
    count = without_leading_zeros(limbs, count);
    more = count > 1;
    limb group = more ? __divide_limbs(limbs, count, base == 10 ? 1000 : base == 16 ? 4096 : 512) : limbs[0];
    for (char *group_start = end - 3; more ? end != group_start : group != 0;) {
      limb rest = base == 10 ? tenth(group) : base == 16 ? group >> 4 : group >> 3;
      limb digit = group - rest * base;
      *--end = digit < 10 ? '0' + digit : letter_ten - 10 + digit;
      group = rest;
    }
  }
  return end;
}

static void print_integer(struct printer *out, uint64_t value) {
  char digits[22], *end = digits + sizeof digits, conversion = out->conversion;
  limb base = conversion == 'o' ? 8 : conversion == 'x' || conversion == 'X' || conversion == 'p' ? 16 : 10;
  char *first = integer_digits(end, value, base, conversion == 'X' ? 'A' : 'a');
  int length = end - first, zeros = out->precision < 0 ? !length : out->precision - length;
  if (zeros < 0) zeros = 0;
  if (out->precision >= 0) out->flags &= ~ZERO_PADDED;
  if (out->flags & ALTERNATE && base == 8 && !zeros) zeros = 1;
  if (conversion == 'p' || (out->flags & ALTERNATE && base == 16 && length)) {
    out->prefix[0] = '0';
    out->prefix[1] = conversion == 'X' ? 'X' : 'x';
    out->prefix_length = 2;
  }
  __start_field(out, (size_t)zeros + length);
  if (zeros) __print_repeated(out, '0', zeros);
  __print_text(out, first, length);
}

static uint64_t integer_argument(struct printer *out, va_list *arguments, size_t size) {
  bool is_signed = out->conversion == 'd' || out->conversion == 'i';
  int64_t value;
  if (size > sizeof(long)) {
    value = va_arg(*arguments, long long);
  } else {
    unsigned long bits = size > sizeof(int) ? va_arg(*arguments, unsigned long) : va_arg(*arguments, unsigned);
    if (size < sizeof(long)) {
      unsigned long sign = size == 1 ? 0x80 : 0x8000;
      bits &= 2 * sign - 1;
      if (is_signed) bits = (bits ^ sign) - sign;
    }
    value = is_signed ? (int64_t)(long)bits : (int64_t)bits;
  }
  if (!is_signed) return value;
  __add_sign(out, value < 0);
  return value < 0 ? -(uint64_t)value : (uint64_t)value;
}

static void print_string(struct printer *out, const char *text) {
  if (!text) text = "(null)";
  const char *end = text;
  for (unsigned limit = out->precision; limit-- && *end;) end++;
  __start_field(out, end - text);
  __print_text(out, text, end - text);
}

static void print_character(struct printer *out, unsigned long code) {
  char character = code;
  if (code <= UCHAR_MAX) {
    __print_text(out, &character, 1);
  } else {
    errno = EILSEQ;
    out->failed = true;
  }
}

static void print_wide_string(struct printer *out, const wchar_t *text) {
  size_t length = 0;
  while (length != (unsigned)out->precision && text[length]) length++;
  __start_field(out, length);
  while (length--) print_character(out, *text++);
}

static void print_float(struct printer *out, double value) {
  if (!__cc68k_format_float) {
    static const char message[] = "printf: %f needs -u __cc68k_format_float\n";
    __machine_write(2, message, sizeof message - 1);
    __machine_exit(SIGNAL_STATUS(SIGABRT));
  }
  __cc68k_format_float(out, value);
}

static const char *parse_number(const char *format, int *number, va_list *arguments) {
  if (*format == '*') {
    *number = va_arg(*arguments, int);
    return format + 1;
  }
  unsigned value = 0;
  while (isdigit(*format)) value = value * 10 + (*format++ - '0');
  *number = value;
  return format;
}

/* Reads the flags, the width and the precision. */
static const char *parse_layout(struct printer *out, const char *format, va_list *arguments) {
  out->flags = out->prefix_length = out->width = 0;
  out->precision = -1;
  if (*format > '9') return format;
  for (;; format++) {
    char next = *format;
    if (next == '0') out->flags |= ZERO_PADDED;
    else if (next == '-') out->flags |= LEFT;
    else if (next == '+') out->flags |= PLUS;
    else if (next == ' ') out->flags |= SPACE;
    else if (next == '#') out->flags |= ALTERNATE;
    else break;
  }
  format = parse_number(format, &out->width, arguments);
  if (out->width < 0) out->flags |= LEFT, out->width = -(unsigned)out->width;
  if (*format == '.') format = parse_number(format + 1, &out->precision, arguments);
  if (out->precision < 0) out->precision = -1;
  return format;
}

static void convert(struct printer *out, struct length length, va_list *arguments) {
  char conversion = out->conversion, folded = conversion | ('a' - 'A');
  bool wide = length.letter == 'l';
  if (conversion == 'd' || conversion == 'u' || folded == 'x' || conversion == 'i' || conversion == 'o' ||
      conversion == 'p') {
    print_integer(out, integer_argument(out, arguments, conversion == 'p' ? sizeof(void *) : length.size));
  } else if (conversion == 's') {
    if (wide) print_wide_string(out, va_arg(*arguments, wchar_t *));
    else print_string(out, va_arg(*arguments, char *));
  } else if (conversion == 'c') {
    unsigned code = va_arg(*arguments, unsigned);
    __start_field(out, 1);
    print_character(out, wide ? code : (unsigned char)code);
  } else if (folded == 'a' || (folded >= 'e' && folded <= 'g')) {
    print_float(out, va_arg(*arguments, double));
  } else if (conversion == '%') {
    print_character(out, '%');
  } else if (conversion == 'n') {
    store_integer(va_arg(*arguments, void *), length.size, out->count);
  } else {
    errno = EINVAL;
    out->failed = true;
  }
}

int __format(FILE *stream, const char *format, va_list given) {
  struct printer out;
  out.stream = stream;
  out.count = out.failed = 0;
  va_list arguments;
  va_copy(arguments, given);
  while (!out.failed && *format) {
    const char *text = format++;
    if (*text != '%') {
      while (*format && *format != '%') format++;
      __print_text(&out, text, format - text);
      continue;
    }
    struct length length;
    format = parse_length(parse_layout(&out, format, &arguments), &length);
    out.conversion = *format++;
    convert(&out, length, &arguments);
    if (out.width) __print_repeated(&out, ' ', out.width);
  }
  va_end(arguments);
  return __finish_output(stream) && !out.failed && out.count <= INT_MAX ? (int)out.count : -1;
}
