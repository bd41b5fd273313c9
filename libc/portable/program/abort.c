/* Abnormal ends. They flush the streams, since the last output is what explains a failure. */
#include "program.h"
#include <assert.h>
#include <signal.h>
#include <stdlib.h>

int __flush_streams(void) __attribute__((weak));
int __raise(int number) __attribute__((weak));

void __report(const char *text) {
  const char *end = text;
  while (*end) end++;
  if (__flush_streams) __flush_streams();
  __machine_write(2, text, end - text);
}

void __abort(void) {
  if (__flush_streams) __flush_streams();
  if (__raise) __raise(SIGABRT);
  __machine_exit(SIGNAL_STATUS(SIGABRT));
}

void abort(void) { __abort(); }

void __assert_failed(const char *expression, const char *file, long line, const char *function) {
  char digits[12], *first = digits + sizeof digits;
  *--first = '\0';
  do *--first = '0' + line % 10;
  while (line /= 10);
  const char *parts[] = {file, ":", first, ": ", function, ": assertion `", expression, "` failed\n"};
  for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) __report(parts[i]);
  __abort();
}
