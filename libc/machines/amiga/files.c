/* Descriptors, on AmigaDOS's file handles. Kickstart 1.3 has no error stream, so 2 is the output too. */
#include "amiga.h"
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>

enum { STANDARD_COUNT = 3, MODE_OLD_FILE = 1005, MODE_NEW_FILE = 1006 };
enum {
  NO_MEMORY = 103, IN_USE = 202, EXISTS = 203, NO_DIRECTORY = 204, NOT_FOUND = 205, WRITE_PROTECTED_DISK = 214,
  SEEK_ERROR = 219, DISK_FULL = 221, DELETE_PROTECTED = 222, READ_PROTECTED = 224,
};

static struct file {
  long handle;
  bool is_appending;
} files[FOPEN_MAX];

static int failure(void) {
  long cause = DOS(IO_ERR, 0, 0, 0);
  errno = cause == NOT_FOUND || cause == NO_DIRECTORY            ? ENOENT
          : cause >= DELETE_PROTECTED && cause <= READ_PROTECTED ? EACCES
          : cause == EXISTS                                      ? EEXIST
          : cause == IN_USE                                      ? EBUSY
          : cause == NO_MEMORY                                   ? ENOMEM
          : cause == WRITE_PROTECTED_DISK                        ? EROFS
          : cause == DISK_FULL                                   ? ENOSPC
          : cause == SEEK_ERROR                                  ? EINVAL
                                                                 : EIO;
  return -1;
}

/* Zero for a descriptor that is not open, as the standard ones are not under Workbench. */
static long handle_of(int descriptor) {
  long handle = (unsigned)descriptor >= FOPEN_MAX ? 0
                : descriptor < STANDARD_COUNT     ? DOS(descriptor ? OUTPUT : INPUT, 0, 0, 0)
                                                  : files[descriptor].handle;
  if (!handle) errno = EBADF;
  return handle;
}

static long call_on_file(int function, int descriptor, long second, long third) {
  long handle = handle_of(descriptor);
  if (!handle) return -1;
  long result = DOS(function, handle, second, third);
  return result < 0 ? failure() : result;
}

int __machine_open(const char *path, int flags, mode_t mode) {
  (void)mode;
  int descriptor = STANDARD_COUNT;
  while (files[descriptor].handle)
    if (++descriptor == FOPEN_MAX) return errno = EMFILE, -1;
  long handle = DOS(OPEN, path, MODE_OLD_FILE, 0);
  if (handle && flags & (O_EXCL | O_TRUNC)) {
    DOS(CLOSE, handle, 0, 0);
    if (flags & O_EXCL) return errno = EEXIST, -1;
    handle = DOS(OPEN, path, MODE_NEW_FILE, 0);
  } else if (!handle && flags & O_CREAT) {
    handle = DOS(OPEN, path, MODE_NEW_FILE, 0);
  }
  if (!handle) return failure();
  files[descriptor] = (struct file){handle, flags & O_APPEND};
  return descriptor;
}

int __machine_close(int descriptor) {
  long handle = handle_of(descriptor);
  if (!handle) return -1;
  if (descriptor >= STANDARD_COUNT) DOS(CLOSE, handle, 0, 0);
  files[descriptor].handle = 0;
  return 0;
}

void __close_files(void) {
  for (struct file *file = files; file != files + FOPEN_MAX; file++)
    if (file->handle) DOS(CLOSE, file->handle, 0, 0);
}

/* Seek numbers its three origins from -1, and returns the position from before it. */
static long seek(int descriptor, long offset, int whence) { return call_on_file(SEEK, descriptor, offset, whence - 1); }

off_t __machine_lseek(int descriptor, off_t offset, int whence) {
  return seek(descriptor, offset, whence) < 0 ? -1 : seek(descriptor, 0, SEEK_CUR);
}

ssize_t __machine_read(int descriptor, void *to, size_t size) { return call_on_file(READ, descriptor, (long)to, size); }

ssize_t __machine_write(int descriptor, const void *from, size_t size) {
  if ((unsigned)descriptor < FOPEN_MAX && files[descriptor].is_appending) seek(descriptor, 0, SEEK_END);
  return call_on_file(WRITE, descriptor, (long)from, size);
}

int __machine_isatty(int descriptor) {
  long handle = handle_of(descriptor);
  return handle && DOS(IS_INTERACTIVE, handle, 0, 0);
}

int __machine_unlink(const char *path) { return DOS(DELETE_FILE, path, 0, 0) ? 0 : failure(); }
int __machine_rename(const char *from, const char *to) { return DOS(RENAME, from, to, 0) ? 0 : failure(); }
