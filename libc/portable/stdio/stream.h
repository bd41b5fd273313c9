/* A stream has one buffer, which holds either input or output. While it is not reading, read_at equals read_end; while
   it is not writing, write_at and write_end equal buffer. So one comparison guards each fast path. */
#ifndef STREAM_H
#define STREAM_H

#include "../program/program.h"
#include <stdbool.h>
#include <stdio.h>

enum {
  READABLE = 1 << 0,
  WRITABLE = 1 << 1,
  LINE_BUFFERED = 1 << 2,
  UNBUFFERED = 1 << 3,
  AT_END = 1 << 4,
  FAILED = 1 << 5,
  MAYBE_TERMINAL = 1 << 6, /* the first output decides on line buffering */
  IN_MEMORY = 1 << 7,      /* sprintf's stream, which drops what does not fit */
  APPENDING = 1 << 8,
  ALLOCATED = 1 << 9,
  WIDE_ORIENTED = 1 << 10,
  BYTE_ORIENTED = 1 << 11,
  TEMPORARY = 1 << 12,
};

/* Input starts this far into the buffer, which leaves room for ungetc. */
enum { PUSHBACK = 4 };

struct __stream {
  unsigned char *write_at, *write_end;
  unsigned char *read_at, *read_end;
  unsigned char *buffer, *buffer_end;
  unsigned short flags;
  int descriptor;
  FILE *next; /* in the list of streams to flush, which starts at stdout */
};

#define NEW_STREAM(buffer, size, flags, descriptor, next) \
  {buffer, buffer, NULL, NULL, buffer, (buffer) + (size), flags, descriptor, next}

/* Each of these returns false after a failure, which it records in the stream. */
bool __write_through(FILE *stream, const unsigned char *bytes, size_t size);
bool __drain(FILE *stream);
bool __make_room(FILE *stream);
/* Ends an output call: drains the stream if its buffering mode asks for that. */
bool __finish_output(FILE *stream);

/* Fills an empty buffer. Returns false at the end of the file too. */
bool __refill(FILE *stream);
int __put_byte_slowly(unsigned char byte, FILE *stream);

/* A stream on a file that is removed when the stream closes. Its name is kept after the buffer. */
FILE *__open_temporary(const char *name);

static inline bool is_eager(const FILE *stream) { return stream->flags & (UNBUFFERED | LINE_BUFFERED); }

static inline int put_byte(unsigned char byte, FILE *stream) {
  if (stream->write_at == stream->write_end || is_eager(stream)) return __put_byte_slowly(byte, stream);
  return *stream->write_at++ = byte;
}

static inline int get_byte(FILE *stream) {
  return stream->read_at != stream->read_end || __refill(stream) ? *stream->read_at++ : EOF;
}

#endif
