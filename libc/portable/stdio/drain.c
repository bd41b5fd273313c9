/* Moves buffered output to the machine. */
#include "stream.h"
#include <errno.h>

bool __write_through(FILE *stream, const unsigned char *bytes, size_t size) {
  while (size) {
    ssize_t written = __machine_write(stream->descriptor, bytes, size);
    if (written <= 0) {
      stream->flags |= FAILED;
      return false;
    }
    bytes += written;
    size -= written;
  }
  return true;
}

bool __drain(FILE *stream) {
  size_t pending = stream->write_at - stream->buffer;
  stream->write_at = stream->buffer;
  return __write_through(stream, stream->buffer, pending);
}

bool __make_room(FILE *stream) {
  if (!(stream->flags & WRITABLE)) {
    stream->flags |= FAILED;
    errno = EBADF;
    return false;
  }
  if (stream->flags & MAYBE_TERMINAL) {
    stream->flags &= ~MAYBE_TERMINAL;
    if (__machine_isatty(stream->descriptor)) stream->flags |= LINE_BUFFERED;
  }
  stream->read_at = stream->read_end;
  stream->write_end = stream->buffer_end;
  return __drain(stream);
}

bool __finish_output(FILE *stream) {
  if (stream->flags & UNBUFFERED) return __drain(stream);
  if (stream->flags & LINE_BUFFERED)
    for (const unsigned char *at = stream->write_at; at != stream->buffer;)
      if (*--at == '\n') return __drain(stream);
  return true;
}
