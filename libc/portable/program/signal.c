/* Signals come only from raise and abort. A handler stays installed after it has run. */
#include "program.h"
#include <errno.h>
#include <signal.h>

enum { SIGNAL_COUNT = 16 };

static void (*handlers[SIGNAL_COUNT])(int);

static int is_signal(int number) {
  if (number > 0 && number < SIGNAL_COUNT) return 1;
  errno = EINVAL;
  return 0;
}

void (*signal(int number, void (*handler)(int)))(int) {
  if (!is_signal(number)) return SIG_ERR;
  void (*previous)(int) = handlers[number];
  handlers[number] = handler;
  return previous;
}

int __raise(int number) {
  if (!is_signal(number)) return -1;
  if (handlers[number] == SIG_DFL) __machine_exit(SIGNAL_STATUS(number));
  if (handlers[number] != SIG_IGN) handlers[number](number);
  return 0;
}

int raise(int number) { return __raise(number); }
