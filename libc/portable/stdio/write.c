/* Unformatted output. */
#include "stream.h"
#include <errno.h>
#include <string.h>

static bool put(FILE *stream, const void *bytes, size_t size) {
  if (size > (size_t)(stream->write_end - stream->write_at)) {
    if (!__make_room(stream)) return false;
    if (size >= (size_t)(stream->write_end - stream->write_at)) return __write_through(stream, bytes, size);
  }
  memcpy(stream->write_at, bytes, size);
  stream->write_at += size;
  return true;
}

static bool finish(FILE *stream) { return !is_eager(stream) || __finish_output(stream); }

int __put_byte_slowly(unsigned char byte, FILE *stream) {
  if (stream->write_at == stream->write_end && !__make_room(stream)) return EOF;
  *stream->write_at++ = byte;
  return finish(stream) ? byte : EOF;
}

int fputc(int character, FILE *stream) { return put_byte(character, stream); }
int putc(int character, FILE *stream) { return put_byte(character, stream); }
int fputs(const char *text, FILE *stream) { return put(stream, text, strlen(text)) && finish(stream) ? 0 : EOF; }
int puts(const char *text) { return put(stdout, text, strlen(text)) ? put_byte('\n', stdout) : EOF; }

size_t fwrite(const void *from, size_t size, size_t count, FILE *stream) {
  size_t total = size == 1 ? count : size * count;
  return total && put(stream, from, total) && finish(stream) ? count : 0;
}

void perror(const char *context) {
  const char *message = strerror(errno);
  if (context && *context) {
    put(stderr, context, strlen(context));
    put(stderr, ": ", 2);
  }
  put(stderr, message, strlen(message));
  put_byte('\n', stderr);
}
