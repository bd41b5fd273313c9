/* Files and the console. A descriptor is a GEMDOS handle, except that 2 is the screen and not the serial port. Files
   hold their bytes unchanged; only the console gets a carriage return with each new line. */
#include "tos.h"
#include <errno.h>
#include <fcntl.h>

enum { CONSOLE = -1, OUTPUT = 1, ERRORS = 2, FIRST_FILE = 6, HANDLE_LIMIT = 128 };

static unsigned char is_appending[HANDLE_LIMIT];

static long checked(long result) {
  if (result >= 0) return result;
  errno = result == TOS_NO_FILE || result == TOS_NO_PATH || result == TOS_NO_DRIVE ? ENOENT
          : result == TOS_NO_HANDLES                                               ? EMFILE
          : result == TOS_DENIED                                                   ? EACCES
          : result == TOS_BAD_HANDLE                                               ? EBADF
          : result == TOS_NO_MEMORY                                                ? ENOMEM
          : result == TOS_RANGE                                                    ? EINVAL
          : result == TOS_NO_FUNCTION                                              ? ENOSYS
                                                                                   : EIO;
  return -1;
}

static long seek(int handle, long offset, int whence) { return GEMDOS(FSEEK, LONG(offset), handle, whence); }

int __machine_open(const char *path, int flags, mode_t mode) {
  (void)mode;
  long handle = GEMDOS(FOPEN, LONG(path), flags & O_ACCMODE);
  if (handle >= 0 && flags & (O_EXCL | O_TRUNC)) {
    GEMDOS(FCLOSE, handle);
    if (flags & O_EXCL) return errno = EEXIST, -1;
    handle = GEMDOS(FCREATE, LONG(path), 0);
  } else if (handle == TOS_NO_FILE && flags & O_CREAT) {
    handle = GEMDOS(FCREATE, LONG(path), 0);
  }
  if (handle >= 0 && handle < HANDLE_LIMIT) is_appending[handle] = (flags & O_APPEND) != 0;
  return checked(handle);
}

int __machine_close(int handle) { return handle >= 0 && handle < FIRST_FILE ? 0 : checked(GEMDOS(FCLOSE, handle)); }
off_t __machine_lseek(int handle, off_t offset, int whence) { return checked(seek(handle, offset, whence)); }
int __machine_unlink(const char *path) { return checked(GEMDOS(FDELETE, LONG(path))); }
int __machine_rename(const char *from, const char *to) { return checked(GEMDOS(FRENAME, 0, LONG(from), LONG(to))); }

int __machine_isatty(int handle) {
  return handle == ERRORS || (handle >= 0 && handle < ERRORS && __base_page->standard_handles[handle] <= 0);
}

static long put(int handle, const char *bytes, size_t size) { return GEMDOS(FWRITE, handle, LONG(size), LONG(bytes)); }

/* Writes up to the end of a line, and returns how much that was. */
static size_t show(const char *text, size_t size) {
  size_t length = 0;
  while (length < size && text[length] != '\n') length++;
  put(__machine_isatty(OUTPUT) ? OUTPUT : CONSOLE, length ? text : "\r\n", length ? length : 2);
  return length ? length : 1;
}

ssize_t __machine_write(int handle, const void *from, size_t size) {
  if (__machine_isatty(handle)) {
    for (size_t done = 0; done < size;) done += show((const char *)from + done, size - done);
    return size;
  }
  if ((unsigned)handle < HANDLE_LIMIT && is_appending[handle]) seek(handle, 0, SEEK_END);
  long written = checked(put(handle, from, size));
  if (size && !written) errno = ENOSPC;
  return written;
}

/* The console gives a line without its end. Control-Z at the start of one ends the input. */
ssize_t __machine_read(int handle, void *to, size_t size) {
  char *line = to;
  long count = checked(GEMDOS(FREAD, handle, LONG(size), LONG(to)));
  if (count < 0 || !__machine_isatty(handle)) return count;
  if (count && line[0] == 'Z' - '@') return 0;
  if (count && line[count - 1] == '\r') count--;
  if ((size_t)count < size) line[count++] = '\n', show("\n", 1);
  return count;
}
