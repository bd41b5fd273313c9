/* Opens, closes, names and removes files. */
#include "stream.h"
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

enum { BUFFER_SIZE = PUSHBACK + BUFSIZ, PERMISSIONS = 0666 };

/* The stream's flags for one of fopen's modes, or 0 for a bad mode. */
static unsigned stream_flags(const char *mode) {
  unsigned flags = *mode == 'r' ? READABLE : *mode == 'w' ? WRITABLE : *mode == 'a' ? WRITABLE | APPENDING : 0;
  if (!flags) errno = EINVAL;
  return flags && strchr(mode, '+') ? flags | READABLE | WRITABLE : flags;
}

static int open_file(const char *path, const char *mode) {
  if (!stream_flags(mode)) return -1;
  int flags = strchr(mode, '+') ? O_RDWR : *mode == 'r' ? O_RDONLY : O_WRONLY;
  if (*mode != 'r') flags |= O_CREAT | (*mode == 'w' ? O_TRUNC : O_APPEND) | (strchr(mode, 'x') ? O_EXCL : 0);
  int descriptor = __machine_open(path, flags, PERMISSIONS);
  if (descriptor >= 0 && *mode == 'a') __machine_lseek(descriptor, 0, SEEK_END);
  return descriptor;
}

/* The link that points at `stream` in the list of streams to flush, or the null one at its end. */
static FILE **link_to(const FILE *stream) {
  FILE **link = &stdout->next;
  while (*link && *link != stream) link = &(*link)->next;
  return link;
}

static FILE *new_stream(int descriptor, const char *mode) {
  unsigned flags = stream_flags(mode);
  FILE *stream = flags ? malloc(sizeof *stream + BUFFER_SIZE) : NULL;
  if (!stream) return NULL;
  unsigned char *buffer = (unsigned char *)(stream + 1);
  *stream = (FILE)NEW_STREAM(buffer, BUFFER_SIZE, flags | ALLOCATED, descriptor, NULL);
  return *link_to(NULL) = stream;
}

FILE *fdopen(int descriptor, const char *mode) { return new_stream(descriptor, mode); }

FILE *fopen(const char *path, const char *mode) {
  int descriptor = open_file(path, mode);
  if (descriptor < 0) return NULL;
  FILE *stream = new_stream(descriptor, mode);
  if (!stream) __machine_close(descriptor);
  return stream;
}

static void reset(FILE *stream, unsigned flags) {
  stream->flags = (stream->flags & (ALLOCATED | UNBUFFERED)) | flags;
  stream->read_at = stream->read_end;
  stream->write_end = stream->buffer;
}

int fclose(FILE *stream) {
  bool drained = __drain(stream), closed = __machine_close(stream->descriptor) == 0;
  reset(stream, 0);
  stream->descriptor = -1;
  if (stream->flags & ALLOCATED) {
    *link_to(stream) = stream->next;
    free(stream);
  }
  return drained && closed ? 0 : EOF;
}

/* Without a path, the new mode may ask only for access that the stream has already. */
FILE *freopen(const char *path, const char *mode, FILE *stream) {
  unsigned flags = stream_flags(mode);
  __drain(stream);
  if (path) {
    __machine_close(stream->descriptor);
    stream->descriptor = open_file(path, mode);
  }
  if (path ? stream->descriptor < 0 : !flags || flags & ~stream->flags) {
    int cause = path ? errno : EINVAL;
    fclose(stream);
    errno = cause;
    return NULL;
  }
  if (path) reset(stream, flags);
  if (stream != stdout) *link_to(stream) = stream;
  stream->flags &= ~(AT_END | FAILED | WIDE_ORIENTED | BYTE_ORIENTED);
  return stream;
}

int remove(const char *path) { return __machine_unlink(path); }
int rename(const char *from, const char *to) { return __machine_rename(from, to); }

/* Temporary files are in the working folder, the one place that every machine lets a program write. */
char *tmpnam(char *name) {
  static char own_name[L_tmpnam];
  static unsigned short serial;
  if (!name) name = own_name;
  int saved_errno = errno;
  for (int attempt = 0; attempt < TMP_MAX; attempt++) {
    unsigned long number = (unsigned long)__machine_getpid() << 16 | serial++;
    strcpy(name, "00000000.tmp");
    for (char *digit = name + 8; digit != name; number >>= 4) *--digit = "0123456789abcdef"[number & 15];
    int descriptor = __machine_open(name, O_RDONLY, 0);
    if (descriptor < 0) {
      errno = saved_errno;
      return name;
    }
    __machine_close(descriptor);
  }
  return NULL;
}

FILE *tmpfile(void) {
  char name[L_tmpnam];
  while (tmpnam(name)) {
    FILE *stream = fopen(name, "w+bx");
    if (stream) __machine_unlink(name);
    if (stream || errno != EEXIST) return stream;
  }
  return NULL;
}
