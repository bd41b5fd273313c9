/* The standard streams. Linking this file is what makes exit flush them. */
#include "stream.h"

#ifndef CONSOLE_BUFFER
#define CONSOLE_BUFFER BUFSIZ
#define CONSOLE_MODE MAYBE_TERMINAL
#endif

static unsigned char input[PUSHBACK + CONSOLE_BUFFER], output[CONSOLE_BUFFER], errors[CONSOLE_BUFFER / 8];

FILE __stdin = NEW_STREAM(input, sizeof input, READABLE, 0, NULL);
FILE __stdout = NEW_STREAM(output, sizeof output, WRITABLE | CONSOLE_MODE, 1, &__stderr);
FILE __stderr = NEW_STREAM(errors, sizeof errors, WRITABLE | UNBUFFERED, 2, NULL);

int __flush_streams(void) {
  int result = 0;
  for (FILE *stream = stdout; stream; stream = stream->next)
    if (!__drain(stream)) result = EOF;
  return result;
}
