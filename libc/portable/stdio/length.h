/* The length modifiers of printf and scanf, reduced to the size of the integer that they select. */
#ifndef LENGTH_H
#define LENGTH_H

#include <stddef.h>
#include <stdint.h>

struct length {
  unsigned char size;
  char letter; /* the modifier's first letter, or 0 */
};

static inline const char *parse_length(const char *format, struct length *length) {
  char letter = *format++;
  size_t size;
  if (letter == 'l') size = *format == 'l' ? format++, sizeof(long long) : sizeof(long);
  else if (letter == 'h') size = *format == 'h' ? format++, sizeof(char) : sizeof(short);
  else if (letter == 'z' || letter == 't') size = sizeof(size_t);
  else if (letter == 'j' || letter == 'L') size = sizeof(intmax_t);
  else size = sizeof(int), letter = 0, format--;
  length->size = size;
  length->letter = letter;
  return format;
}

static inline void store_integer(void *to, size_t size, uint64_t value) {
  if (size == sizeof(char)) *(char *)to = value;
  else if (size == sizeof(int)) *(int *)to = value;
  else if (size == sizeof(short)) *(short *)to = value;
  else if (size == sizeof(long)) *(long *)to = value;
  else *(long long *)to = value;
}

#endif
