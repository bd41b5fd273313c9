/* The machine's calls under their POSIX names. */
#include "../machine.h"
#include <fcntl.h>
#include <stdarg.h>
#include <stddef.h>
#include <unistd.h>

int close(int descriptor) { return __machine_close(descriptor); }
int creat(const char *path, mode_t mode) { return __machine_open(path, O_WRONLY | O_CREAT | O_TRUNC, mode); }
void _exit(int status) { __machine_exit(status); }
pid_t getpid(void) { return __machine_getpid(); }
int isatty(int descriptor) { return __machine_isatty(descriptor); }
off_t lseek(int descriptor, off_t offset, int whence) { return __machine_lseek(descriptor, offset, whence); }
ssize_t read(int descriptor, void *to, size_t size) { return __machine_read(descriptor, to, size); }
void *sbrk(ptrdiff_t increment) { return __machine_sbrk(increment); }
int unlink(const char *path) { return __machine_unlink(path); }
ssize_t write(int descriptor, const void *from, size_t size) { return __machine_write(descriptor, from, size); }

int open(const char *path, int flags, ...) {
  va_list arguments;
  va_start(arguments, flags);
  mode_t mode = flags & O_CREAT ? va_arg(arguments, unsigned) : 0;
  va_end(arguments);
  return __machine_open(path, flags, mode);
}
