/* The core of scanf, and sscanf. */
#include "scan.h"
#include "length.h"
#include "variadic.h"
#include <limits.h>
#include <stdio.h>
#include <string.h>

enum outcome { MATCHED, MISMATCH, INPUT_ENDED };

struct directive {
  struct length length;
  char conversion;
  void *target;        /* null where the assignment is suppressed */
  const char *set;     /* for %[, what follows the bracket */
  const char *set_end; /* and the closing bracket */
};

static int next_character(struct scanner *in) {
  int next = peek(in);
  return next || in->look ? next : END_OF_INPUT;
}

static void skip_space(struct scanner *in) {
  while (isspace(peek(in))) in->position++;
}

static enum outcome match(struct scanner *in, unsigned char wanted) {
  int next = next_character(in);
  if (next != wanted) return next == END_OF_INPUT ? INPUT_ENDED : MISMATCH;
  in->position++;
  return MATCHED;
}

static bool belongs(const struct directive *directive, unsigned char character) {
  if (directive->conversion != '[') return directive->conversion == 'c' || !isspace(character);
  const unsigned char *at = (const unsigned char *)directive->set, *end = (const unsigned char *)directive->set_end;
  bool inverted = *at == '^';
  for (at += inverted; at != end; at++) {
    unsigned char first = *at;
    if (end - at > 2 && at[1] == '-' && at[2] >= first) at += 2;
    if (character >= first && character <= *at) return !inverted;
  }
  return inverted;
}

static void store_character(const struct directive *directive, size_t index, unsigned char character) {
  if (!directive->target) return;
  if (directive->length.letter == 'l') ((wchar_t *)directive->target)[index] = character;
  else ((char *)directive->target)[index] = character;
}

static bool scan_text(struct scanner *in, const struct directive *directive) {
  size_t count = 0;
  for (int next; (next = next_character(in)) != END_OF_INPUT && belongs(directive, next); in->position++)
    store_character(directive, count++, next);
  if (directive->conversion == 'c') return in->position == in->limit;
  if (count) store_character(directive, count, '\0');
  return count;
}

/* What was read cannot be put back, so a number must use all of it. */
static bool all_accepted(const struct scanner *in) { return in->accepted && in->accepted == in->position; }

static bool scan_integer(struct scanner *in, const struct directive *directive, int base, bool is_signed) {
  uintmax_t value = __scan_integer(in, base, is_signed ? INTMAX_MAX : UINTMAX_MAX, is_signed);
  if (!all_accepted(in)) return false;
  size_t size = directive->conversion == 'p' ? sizeof(void *) : directive->length.size;
  if (directive->target) store_integer(directive->target, size, value);
  return true;
}

static bool scan_float(struct scanner *in, const struct directive *directive) {
  real value = __scan_real(in);
  if (!all_accepted(in)) return false;
  if (directive->target && directive->length.letter) *(double *)directive->target = __double_result(value);
  else if (directive->target) *(float *)directive->target = __float_result(value);
  return true;
}

static bool scan_field(struct scanner *in, const struct directive *directive) {
  in->accepted = 0;
  switch (directive->conversion) {
  case 'c': case 's': case '[': return scan_text(in, directive);
  case 'd': return scan_integer(in, directive, 10, true);
  case 'i': return scan_integer(in, directive, 0, true);
  case 'o': return scan_integer(in, directive, 8, false);
  case 'u': return scan_integer(in, directive, 10, false);
  case 'p': case 'x': case 'X': return scan_integer(in, directive, 16, false);
  case 'a': case 'e': case 'f': case 'g': case 'A': case 'E': case 'F': case 'G': return scan_float(in, directive);
  default: return false;
  }
}

static enum outcome convert(struct scanner *in, const struct directive *directive, size_t width) {
  char conversion = directive->conversion;
  if (conversion == 'n') {
    if (directive->target) store_integer(directive->target, directive->length.size, in->position);
    return MATCHED;
  }
  if (conversion != 'c' && conversion != '[') skip_space(in);
  if (conversion == '%') return match(in, '%');
  if (next_character(in) == END_OF_INPUT) return INPUT_ENDED;
  if (width || conversion == 'c') in->limit = in->position + (width ? width : 1);
  bool matched = scan_field(in, directive);
  in->limit = SIZE_MAX;
  return matched ? MATCHED : MISMATCH;
}

int __scan(struct scanner *in, const char *format, va_list arguments) {
  enum outcome outcome = MATCHED;
  int assigned = 0;
  bool converted = false;
  while (*format && outcome == MATCHED) {
    char next = *format++;
    if (next != '%') {
      if (isspace(next)) skip_space(in);
      else outcome = match(in, next);
      continue;
    }
    bool suppressed = *format == '*';
    size_t width = 0;
    for (format += suppressed; isdigit(*format); format++) width = width * 10 + (*format - '0');
    struct directive directive;
    format = parse_length(format, &directive.length);
    char conversion = directive.conversion = *format++;
    if (!conversion) break;
    if (conversion == '[') {
      directive.set = format;
      format += *format == '^';
      if (!*format || !(directive.set_end = strchr(format + 1, ']'))) break;
      format = directive.set_end + 1;
    }
    directive.target = suppressed || conversion == '%' ? NULL : va_arg(arguments, void *);
    outcome = convert(in, &directive, width);
    if (outcome == MATCHED && conversion != 'n' && conversion != '%') converted = true, assigned += !suppressed;
  }
  return outcome == INPUT_ENDED && !converted ? EOF : assigned;
}

int vsscanf(const char *text, const char *format, va_list arguments) {
  struct scanner in = string_scanner(text);
  return __scan(&in, format, arguments);
}

int sscanf(const char *text, const char *format, ...) { FORWARD_ARGUMENTS(format, vsscanf(text, format, arguments)); }
