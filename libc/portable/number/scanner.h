/* Reads numbers for strtol, strtod, their wide twins and scanf, looking only one character ahead. */
#ifndef SCANNER_H
#define SCANNER_H

#include "../real/real.h"
#include <ctype.h>
#include <stddef.h>

enum { END_OF_INPUT = -1, NOT_A_DIGIT = 36 };

struct scanner {
  /* Gives the character at `position`. It is null where the source is a plain string. */
  int (*look)(struct scanner *);
  const void *source;
  size_t position;
  size_t limit;    /* the position at which the field ends */
  size_t accepted; /* the position after the longest prefix that is a number */
};

static inline struct scanner string_scanner(const char *text) { return (struct scanner){NULL, text, 0, SIZE_MAX, 0}; }

static inline int peek(struct scanner *in) {
  if (in->position == in->limit) return END_OF_INPUT;
  return in->look ? in->look(in) : ((const unsigned char *)in->source)[in->position];
}

static inline int advance(struct scanner *in) {
  in->position++;
  return peek(in);
}

static inline int lower_case(int letter) { return letter | ('a' - 'A'); }

static inline unsigned digit_value(int character) {
  if (isdigit(character)) return character - '0';
  return islower(lower_case(character)) ? lower_case(character) - 'a' + 10 : NOT_A_DIGIT;
}

/* Skips white space and a sign. Tells whether the sign was a minus. */
bool __scan_sign(struct scanner *in);

/* Reads an integer for a type whose largest value is `largest`, and clamps it as strtol or strtoul does. */
uintmax_t __scan_integer(struct scanner *in, int base, uintmax_t largest, bool is_signed);

real __scan_real(struct scanner *in);

#endif
