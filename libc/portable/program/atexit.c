#include "program.h"
#include <stdlib.h>

enum { HANDLER_LIMIT = 32 };

struct handlers {
  int count;
  void (*stack[HANDLER_LIMIT])(void);
};

static struct handlers for_exit, for_quick_exit;

static int push(struct handlers *handlers, void (*handler)(void)) {
  if (handlers->count == HANDLER_LIMIT) return -1;
  handlers->stack[handlers->count++] = handler;
  return 0;
}

static void call_all(struct handlers *handlers) {
  while (handlers->count) handlers->stack[--handlers->count]();
}

int atexit(void (*handler)(void)) { return push(&for_exit, handler); }
int at_quick_exit(void (*handler)(void)) { return push(&for_quick_exit, handler); }
void __call_exit_handlers(void) { call_all(&for_exit); }

void quick_exit(int status) {
  call_all(&for_quick_exit);
  __machine_exit(status);
}
