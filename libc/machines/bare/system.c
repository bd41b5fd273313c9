/* A machine with no operating system. The console is the program's putchar and getchar, and there are no files. */
#include "../../portable/machine.h"
#include <errno.h>
#include <stddef.h>
#include <stdio.h>

/* The heap stays this far below the stack as it is at the time. */
enum { STACK_MARGIN = 2048 };

extern char _end[];

static int unsupported(void) {
  errno = ENOSYS;
  return -1;
}

int __machine_open(const char *path, int flags, mode_t mode) {
  return (void)path, (void)flags, (void)mode, unsupported();
}

int __machine_unlink(const char *path) { return (void)path, unsupported(); }
int __machine_rename(const char *from, const char *to) { return (void)from, (void)to, unsupported(); }

off_t __machine_lseek(int descriptor, off_t offset, int whence) {
  return (void)descriptor, (void)offset, (void)whence, unsupported();
}

int __machine_isatty(int descriptor) { return descriptor >= 0 && descriptor <= 2; }
int __machine_close(int descriptor) { return __machine_isatty(descriptor) ? 0 : unsupported(); }
pid_t __machine_getpid(void) { return 1; }
time_t __machine_time(void) { return -1; }
clock_t __machine_clock(void) { return -1; }

ssize_t __machine_write(int descriptor, const void *from, size_t size) {
  if (!__machine_isatty(descriptor)) return unsupported();
  for (const unsigned char *at = from, *end = at + size; at != end;) putchar(*at++);
  return size;
}

ssize_t __machine_read(int descriptor, void *to, size_t size) {
  if (!__machine_isatty(descriptor)) return unsupported();
  int next = size ? getchar() : EOF;
  if (next == EOF) return 0;
  *(char *)to = next;
  return 1;
}

void *__machine_sbrk(ptrdiff_t increment) {
  static ptrdiff_t used;
  char *start = _end + used, stack;
  ptrdiff_t room = (unsigned long)&stack - (unsigned long)start - STACK_MARGIN;
  if (increment > room || increment < -used) {
    errno = ENOMEM;
    return (void *)-1;
  }
  used += increment;
  return start;
}

/* Interrupts are still served. */
void __machine_exit(int status) {
  (void)status;
  for (;;) continue;
}
