#include <errno.h>
#include <string.h>

static const struct {
  short number;
  const char *text;
} messages[] = {
  {0, "Success"},
  {EPERM, "Operation not permitted"},
  {ENOENT, "No such file or directory"},
  {ESRCH, "No such process"},
  {EINTR, "Interrupted system call"},
  {EIO, "Input/output error"},
  {ENXIO, "No such device or address"},
  {E2BIG, "Argument list too long"},
  {ENOEXEC, "Exec format error"},
  {EBADF, "Bad file descriptor"},
  {ECHILD, "No child processes"},
  {EAGAIN, "Resource temporarily unavailable"},
  {ENOMEM, "Cannot allocate memory"},
  {EACCES, "Permission denied"},
  {EFAULT, "Bad address"},
  {EBUSY, "Device or resource busy"},
  {EEXIST, "File exists"},
  {EXDEV, "Invalid cross-device link"},
  {ENODEV, "No such device"},
  {ENOTDIR, "Not a directory"},
  {EISDIR, "Is a directory"},
  {EINVAL, "Invalid argument"},
  {ENFILE, "Too many open files in system"},
  {EMFILE, "Too many open files"},
  {ENOTTY, "Not a terminal"},
  {EFBIG, "File too large"},
  {ENOSPC, "No space left on device"},
  {ESPIPE, "Illegal seek"},
  {EROFS, "Read-only file system"},
  {EMLINK, "Too many links"},
  {EPIPE, "Broken pipe"},
  {EDOM, "Numerical argument out of domain"},
  {ERANGE, "Numerical result out of range"},
  {ENAMETOOLONG, "File name too long"},
  {ENOSYS, "Function not implemented"},
  {ENOTEMPTY, "Directory not empty"},
  {ELOOP, "Too many levels of symbolic links"},
  {EOVERFLOW, "Value too large for its type"},
  {EILSEQ, "Invalid multibyte or wide character"},
  {ENOTSUP, "Operation not supported"},
  {ETIMEDOUT, "Timed out"},
};

char *strerror(int number) {
  for (size_t i = 0; i < sizeof messages / sizeof *messages; i++)
    if (messages[i].number == number) return (char *)messages[i].text;
  return "Unknown error";
}
