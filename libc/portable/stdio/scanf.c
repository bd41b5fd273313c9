/* scanf on streams. */
#include "scan.h"
#include "stream.h"
#include "variadic.h"

struct stream_scanner {
  struct scanner scanner;
  FILE *stream;
  size_t taken; /* the position that the stream has reached */
};

/* The scanner moves on by counting; the stream follows when it is next needed. */
static void catch_up(struct stream_scanner *in) {
  in->stream->read_at += in->scanner.position - in->taken;
  in->taken = in->scanner.position;
}

static int look(struct scanner *scanner) {
  struct stream_scanner *in = (struct stream_scanner *)scanner;
  catch_up(in);
  return in->stream->read_at != in->stream->read_end || __refill(in->stream) ? *in->stream->read_at : END_OF_INPUT;
}

int vfscanf(FILE *stream, const char *format, va_list arguments) {
  struct stream_scanner in = {{.look = look, .limit = SIZE_MAX}, stream, 0};
  int assigned = __scan(&in.scanner, format, arguments);
  catch_up(&in);
  return assigned;
}

int vscanf(const char *format, va_list arguments) { return vfscanf(stdin, format, arguments); }
int fscanf(FILE *stream, const char *format, ...) { FORWARD_ARGUMENTS(format, vfscanf(stream, format, arguments)); }
int scanf(const char *format, ...) { FORWARD_ARGUMENTS(format, vfscanf(stdin, format, arguments)); }
