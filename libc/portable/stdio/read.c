/* Unformatted input. */
#include "stream.h"
#include <errno.h>
#include <string.h>

static bool start_reading(FILE *stream) {
  if (!(stream->flags & READABLE)) {
    stream->flags |= FAILED;
    errno = EBADF;
    return false;
  }
  stream->write_end = stream->buffer;
  return __drain(stream);
}

/* Returns 0 at the end of the file or after a failure. */
static size_t read_through(FILE *stream, unsigned char *to, size_t size) {
  if (stream->flags & AT_END || !start_reading(stream)) return 0;
  /* A prompt must show before the program waits for the answer. */
  if (stream == stdin) __drain(stdout);
  ssize_t count = __machine_read(stream->descriptor, to, size);
  if (count > 0) return count;
  stream->flags |= count ? FAILED : AT_END;
  return 0;
}

bool __refill(FILE *stream) {
  unsigned char *start = stream->buffer + PUSHBACK;
  size_t count = read_through(stream, start, stream->flags & UNBUFFERED ? 1 : stream->buffer_end - start);
  stream->read_at = start;
  stream->read_end = start + count;
  return count;
}

int fgetc(FILE *stream) { return get_byte(stream); }
int getc(FILE *stream) { return get_byte(stream); }

int ungetc(int character, FILE *stream) {
  if (character == EOF) return EOF;
  if (stream->read_at == stream->read_end) {
    if (!start_reading(stream)) return EOF;
    stream->read_at = stream->read_end = stream->buffer + PUSHBACK;
  }
  if (stream->read_at == stream->buffer) return EOF;
  stream->flags &= ~AT_END;
  return *--stream->read_at = character;
}

char *fgets(char *line, int size, FILE *stream) {
  if (size < 1) return NULL;
  char *to = line;
  for (size_t room = size - 1; room;) {
    if (stream->read_at == stream->read_end && !__refill(stream)) {
      if (to == line || !(stream->flags & AT_END)) return NULL;
      break;
    }
    size_t count = stream->read_end - stream->read_at;
    if (count > room) count = room;
    room -= count;
    unsigned char *from = stream->read_at, byte;
    do *to++ = byte = *from++;
    while (byte != '\n' && --count);
    stream->read_at = from;
    if (byte == '\n') break;
  }
  *to = '\0';
  return line;
}

size_t fread(void *destination, size_t size, size_t count, FILE *stream) {
  unsigned char *to = destination;
  size_t total = size == 1 ? count : size * count, missing = total;
  if (!total) return 0;
  do {
    size_t moved = stream->read_end - stream->read_at;
    if (moved) {
      if (moved > missing) moved = missing;
      memcpy(to, stream->read_at, moved);
      stream->read_at += moved;
    } else if (missing >= BUFSIZ / 4 ? !(moved = read_through(stream, to, missing)) : !__refill(stream)) {
      return (total - missing) / size;
    }
    to += moved;
    missing -= moved;
  } while (missing);
  return count;
}
