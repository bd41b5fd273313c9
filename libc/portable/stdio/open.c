/* Opens, closes, renames and removes files. */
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
  FILE *stream = flags ? malloc(sizeof *stream + BUFFER_SIZE + L_tmpnam) : NULL;
  if (!stream) return NULL;
  unsigned char *buffer = (unsigned char *)(stream + 1);
  *stream = (FILE)NEW_STREAM(buffer, BUFFER_SIZE, flags | ALLOCATED, descriptor, NULL);
  return *link_to(NULL) = stream;
}

FILE *fdopen(int descriptor, const char *mode) { return new_stream(descriptor, mode); }

static FILE *open_stream(const char *path, const char *mode) {
  int descriptor = open_file(path, mode);
  if (descriptor < 0) return NULL;
  FILE *stream = new_stream(descriptor, mode);
  if (!stream) __machine_close(descriptor);
  return stream;
}

FILE *fopen(const char *path, const char *mode) { return open_stream(path, mode); }

FILE *__open_temporary(const char *name) {
  FILE *stream = open_stream(name, "w+x");
  if (!stream) return NULL;
  stream->flags |= TEMPORARY;
  strcpy((char *)stream->buffer_end, name);
  return stream;
}

static bool close_file(FILE *stream) {
  bool closed = __machine_close(stream->descriptor) == 0;
  if (stream->flags & TEMPORARY) __machine_unlink((char *)stream->buffer_end);
  stream->flags &= ~TEMPORARY;
  return closed;
}

static void reset(FILE *stream, unsigned flags) {
  stream->flags = (stream->flags & (ALLOCATED | UNBUFFERED)) | flags;
  stream->read_at = stream->read_end;
  stream->write_end = stream->buffer;
}

int fclose(FILE *stream) {
  bool drained = __drain(stream), closed = close_file(stream);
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
    close_file(stream);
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
