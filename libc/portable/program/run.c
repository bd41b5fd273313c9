/* Runs constructors, main, exit handlers and destructors. */
#include "program.h"
#include <stdlib.h>

typedef void (*procedure)(void);
extern const procedure __init_array_start[], __init_array_end[], __fini_array_start[], __fini_array_end[];

void __call_exit_handlers(void) __attribute__((weak));
int __flush_streams(void) __attribute__((weak));
int main(int argc, char **argv, char **environment);

char **__environment;

void __run_program(int argc, char **argv, char **environment) {
  __environment = environment;
  for (const procedure *next = __init_array_start; next < __init_array_end; next++) (*next)();
  exit(main(argc, argv, environment));
}

void exit(int status) {
  if (__call_exit_handlers) __call_exit_handlers();
  for (const procedure *next = __fini_array_end; next > __fini_array_start;) (*--next)();
  if (__flush_streams) __flush_streams();
  __machine_exit(status);
}

void _Exit(int status) { __machine_exit(status); }
