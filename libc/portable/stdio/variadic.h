#ifndef VARIADIC_H
#define VARIADIC_H

#include <stdarg.h>

/* The body of a function that only hands its variable `arguments`, which follow `last`, to `call`. */
#define FORWARD_ARGUMENTS(last, call) \
  va_list arguments;                  \
  va_start(arguments, last);          \
  int result = call;                  \
  va_end(arguments);                  \
  return result

#endif
