/* Input and output into memory from malloc. */
#define _GNU_SOURCE
#include "stream.h"
#include "variadic.h"
#include <stdlib.h>

static int format_allocated(char **text, const char *format, va_list arguments) {
  va_list again;
  va_copy(again, arguments);
  int length = vsnprintf(NULL, 0, format, arguments);
  *text = length < 0 ? NULL : malloc((size_t)length + 1);
  length = *text ? vsprintf(*text, format, again) : -1;
  va_end(again);
  return length;
}

int vasprintf(char **text, const char *format, va_list arguments) { return format_allocated(text, format, arguments); }
int asprintf(char **text, const char *format, ...) {
  FORWARD_ARGUMENTS(format, format_allocated(text, format, arguments));
}

static ssize_t read_up_to(char **line, size_t *size, unsigned char last, FILE *stream) {
  size_t length = 0, room = *line ? *size : 0;
  for (int next = EOF; next != last && (next = get_byte(stream)) != EOF; (*line)[length] = '\0') {
    if (length + 2 > room) {
      char *larger = realloc(*line, room = 2 * room + 60);
      if (!larger) return -1;
      *line = larger, *size = room;
    }
    (*line)[length++] = next;
  }
  return length ? (ssize_t)length : -1;
}

ssize_t getdelim(char **line, size_t *size, int last, FILE *stream) { return read_up_to(line, size, last, stream); }
ssize_t getline(char **line, size_t *size, FILE *stream) { return read_up_to(line, size, '\n', stream); }
