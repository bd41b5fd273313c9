/* A stream's position, buffering and indicators. */
#include "stream.h"
#include <errno.h>

static long unread(const FILE *stream) { return stream->read_end - stream->read_at; }

int fflush(FILE *stream) {
  if (!stream) return __flush_streams();
  return __drain(stream) ? 0 : EOF;
}

int fseek(FILE *stream, long offset, int whence) {
  if (whence == SEEK_CUR) offset -= unread(stream);
  if (!__drain(stream) || __machine_lseek(stream->descriptor, offset, whence) < 0) return -1;
  stream->read_at = stream->read_end;
  stream->flags &= ~AT_END;
  return 0;
}

long ftell(FILE *stream) {
  long pending = stream->write_at - stream->buffer;
  long position = __machine_lseek(stream->descriptor, 0, pending && stream->flags & APPENDING ? SEEK_END : SEEK_CUR);
  return position < 0 ? -1 : position + pending - unread(stream);
}

int fgetpos(FILE *stream, fpos_t *position) { return (*position = ftell(stream)) < 0 ? -1 : 0; }
int fsetpos(FILE *stream, const fpos_t *position) { return fseek(stream, *position, SEEK_SET); }

void rewind(FILE *stream) {
  fseek(stream, 0, SEEK_SET);
  stream->flags &= ~FAILED;
}

/* The stream keeps its own buffer, as the standard allows. */
int setvbuf(FILE *stream, char *buffer, int mode, size_t size) {
  (void)buffer, (void)size;
  if (mode != _IOFBF && mode != _IOLBF && mode != _IONBF) {
    errno = EINVAL;
    return -1;
  }
  stream->flags &= ~(LINE_BUFFERED | UNBUFFERED | MAYBE_TERMINAL);
  stream->flags |= mode == _IOLBF ? LINE_BUFFERED : mode == _IONBF ? UNBUFFERED : 0;
  return 0;
}

void setbuf(FILE *stream, char *buffer) { setvbuf(stream, buffer, buffer ? _IOFBF : _IONBF, BUFSIZ); }

void clearerr(FILE *stream) { stream->flags &= ~(AT_END | FAILED); }
int feof(FILE *stream) { return (stream->flags & AT_END) != 0; }
int ferror(FILE *stream) { return (stream->flags & FAILED) != 0; }
int fileno(FILE *stream) { return stream->descriptor; }
