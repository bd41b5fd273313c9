/* Calls into exec.library and dos.library. All of them are in Kickstart 1.3. */
#ifndef AMIGA_H
#define AMIGA_H

#include "../../portable/machine.h"

long __library_call(void *base, long offset, long d0, long d1, long d2, long d3, void *a0_and_a1);

extern void *__dos_base;

#define EXEC_BASE (*(void *volatile *)4)
#define EXEC(function, d0, d1, address) __library_call(EXEC_BASE, function, d0, d1, 0, 0, address)
#define DOS(function, d1, d2, d3) __library_call(__dos_base, function, 0, (long)(d1), (long)(d2), d3, NULL)

enum {
  FORBID = -132, ALLOC_MEM = -198, FREE_MEM = -210, FIND_TASK = -294, GET_MSG = -372, REPLY_MSG = -378,
  WAIT_PORT = -384, CLOSE_LIBRARY = -414, OPEN_LIBRARY = -552,
};
enum {
  OPEN = -30, CLOSE = -36, READ = -42, WRITE = -48, INPUT = -54, OUTPUT = -60, SEEK = -66, DELETE_FILE = -72,
  RENAME = -78, IO_ERR = -132, DATE_STAMP = -192, IS_INTERACTIVE = -216,
};

/* The system frees nothing when a program ends. */
void __close_files(void);

#endif
