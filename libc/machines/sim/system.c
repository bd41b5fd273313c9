/* The machine interface, on Linux's m68k system calls. */
#include "../../portable/machine.h"
#include <errno.h>
#include <stddef.h>

enum {
  EXIT = 1, READ = 3, WRITE = 4, OPEN = 5, CLOSE = 6, UNLINK = 10, TIME = 13, LSEEK = 19, GETPID = 20, RENAME = 38,
  TIMES = 43, BRK = 45, IOCTL = 54
};
enum { LAST_ERROR = 4095, GET_TERMINAL_SETTINGS = 0x5401 };

long __system_call(long number, long first, long second, long third);

/* Most programs make one kind of call only. */
static inline __attribute__((always_inline)) long call(long number, long first, long second, long third) {
  long result = __system_call(number, first, second, third);
  if (result >= 0 || result < -LAST_ERROR) return result;
  errno = -result;
  return -1;
}

void __machine_exit(int status) {
  for (;;) __system_call(EXIT, status, 0, 0);
}

int __machine_open(const char *path, int flags, mode_t mode) { return call(OPEN, (long)path, flags, mode); }
int __machine_close(int descriptor) { return call(CLOSE, descriptor, 0, 0); }
ssize_t __machine_read(int descriptor, void *to, size_t size) { return call(READ, descriptor, (long)to, size); }
off_t __machine_lseek(int descriptor, off_t offset, int whence) { return call(LSEEK, descriptor, offset, whence); }
int __machine_unlink(const char *path) { return call(UNLINK, (long)path, 0, 0); }
int __machine_rename(const char *from, const char *to) { return call(RENAME, (long)from, (long)to, 0); }
pid_t __machine_getpid(void) { return call(GETPID, 0, 0, 0); }

ssize_t __machine_write(int descriptor, const void *from, size_t size) {
  return call(WRITE, descriptor, (long)from, size);
}

int __machine_isatty(int descriptor) {
  long settings[16];
  return __system_call(IOCTL, descriptor, GET_TERMINAL_SETTINGS, (long)settings) == 0;
}

void *__machine_sbrk(ptrdiff_t increment) {
  static unsigned long end;
  if (!end) end = __system_call(BRK, 0, 0, 0);
  unsigned long start = end, wanted = start + increment;
  if ((wanted < start) != (increment < 0) || (unsigned long)__system_call(BRK, wanted, 0, 0) != wanted) {
    errno = ENOMEM;
    return (void *)-1;
  }
  end = wanted;
  return (void *)start;
}

/* Read as unsigned, the 32-bit count lasts until 2106. */
time_t __machine_time(void) {
  long seconds = call(TIME, 0, 0, 0);
  return seconds == -1 ? -1 : (time_t)(unsigned long)seconds;
}

clock_t __machine_clock(void) {
  struct {
    clock_t user, system, children_user, children_system;
  } spent;
  return call(TIMES, (long)&spent, 0, 0) == -1 ? (clock_t)-1 : spent.user + spent.system;
}
