#ifndef SCAN_H
#define SCAN_H

#include "../number/scanner.h"
#include <stdarg.h>

/* The core of scanf. A scanner over a string ends at its null character. */
int __scan(struct scanner *in, const char *format, va_list arguments);

#endif
