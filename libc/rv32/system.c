/* The machine interface, on Linux's RV32 system calls. */
#include "../portable/machine.h"
#include <errno.h>
#include <stddef.h>
#include <time.h>

enum {
  IOCTL = 29, UNLINKAT = 35, OPENAT = 56, CLOSE = 57, LLSEEK = 62, READ = 63, WRITE = 64, EXIT = 93, GETPID = 172,
  BRK = 214, RENAMEAT2 = 276, CLOCK_GETTIME64 = 403,
};
enum { WORKING_FOLDER = -100, GET_TERMINAL_SETTINGS = 0x5401, WALL_CLOCK = 0, PROCESSOR_CLOCK = 2, LAST_ERROR = 4095 };

/* It takes up to five words. */
long __system_call(long number, ...);

static long checked(long result) { return result < 0 && result >= -LAST_ERROR ? errno = -result, -1 : result; }

#define CALL(...) checked(__system_call(__VA_ARGS__))

void __machine_exit(int status) {
  for (;;) __system_call(EXIT, status);
}

int __machine_open(const char *path, int flags, mode_t mode) { return CALL(OPENAT, WORKING_FOLDER, path, flags, mode); }
int __machine_close(int descriptor) { return CALL(CLOSE, descriptor); }
ssize_t __machine_read(int descriptor, void *to, size_t size) { return CALL(READ, descriptor, to, size); }
ssize_t __machine_write(int descriptor, const void *from, size_t size) { return CALL(WRITE, descriptor, from, size); }
int __machine_unlink(const char *path) { return CALL(UNLINKAT, WORKING_FOLDER, path, 0); }
pid_t __machine_getpid(void) { return CALL(GETPID); }
int __machine_isatty(int descriptor) { return !__system_call(IOCTL, descriptor, GET_TERMINAL_SETTINGS, (long[16]){0}); }

int __machine_rename(const char *from, const char *to) {
  return CALL(RENAMEAT2, WORKING_FOLDER, from, WORKING_FOLDER, to, 0);
}

off_t __machine_lseek(int descriptor, off_t offset, int whence) {
  long long position;
  return CALL(LLSEEK, descriptor, offset >> 31, offset, &position, whence) < 0 ? -1 : position;
}

void *__machine_sbrk(ptrdiff_t increment) {
  unsigned long start = __system_call(BRK, 0), end = start + increment;
  if ((end < start) == (increment < 0) && (unsigned long)__system_call(BRK, end) == end) return (void *)start;
  errno = ENOMEM;
  return (void *)-1;
}

static struct timespec now(int clock) {
  long long parts[2] = {-1, 0};
  CALL(CLOCK_GETTIME64, clock, parts);
  return (struct timespec){parts[0], parts[1]};
}

time_t __machine_time(void) { return now(WALL_CLOCK).tv_sec; }

clock_t __machine_clock(void) {
  struct timespec spent = now(PROCESSOR_CLOCK);
  return spent.tv_sec * CLOCKS_PER_SEC + spent.tv_nsec / (1000000000 / CLOCKS_PER_SEC);
}
