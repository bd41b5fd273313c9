/* How a program ends. The hooks are weak references in their callers, so that a program links stdio, atexit and
   signal only if it uses them. */
#ifndef PROGRAM_H
#define PROGRAM_H

#include "../machine.h"

/* The status by which shells report death from a signal. */
#define SIGNAL_STATUS(number) (128 + (number))

extern char **__environment;

void __call_exit_handlers(void);
int __flush_streams(void);
int __raise(int number);

/* Writes to standard error without stdio. */
void __report(const char *text);
void __abort(void) __NORETURN;

#endif
