/* Unformatted wide input and output: one byte a character. */
#include "../stdio/stream.h"
#include <stdlib.h>
#include <wchar.h>

/* Both kinds of call work on any stream, so the orientation is only recorded, and byte calls leave it alone. */
int fwide(FILE *stream, int mode) {
  if (mode && !(stream->flags & (WIDE_ORIENTED | BYTE_ORIENTED)))
    stream->flags |= mode > 0 ? WIDE_ORIENTED : BYTE_ORIENTED;
  return stream->flags & WIDE_ORIENTED ? 1 : stream->flags & BYTE_ORIENTED ? -1 : 0;
}

wint_t fgetwc(FILE *stream) {
  fwide(stream, 1);
  return btowc(fgetc(stream));
}

wint_t fputwc(wchar_t character, FILE *stream) {
  char byte;
  fwide(stream, 1);
  return wctomb(&byte, character) < 0 ? WEOF : btowc(fputc(byte, stream));
}

wint_t getwc(FILE *stream) { return fgetwc(stream); }
wint_t getwchar(void) { return fgetwc(stdin); }
wint_t putwc(wchar_t character, FILE *stream) { return fputwc(character, stream); }
wint_t putwchar(wchar_t character) { return fputwc(character, stdout); }
wint_t ungetwc(wint_t character, FILE *stream) { return btowc(ungetc(wctob(character), stream)); }

wchar_t *fgetws(wchar_t *line, int size, FILE *stream) {
  if (size < 1) return NULL;
  wchar_t *to = line;
  while (--size) {
    wint_t character = fgetwc(stream);
    if (character == WEOF && (to == line || !feof(stream))) return NULL;
    if (character == WEOF || (*to++ = character) == '\n') break;
  }
  *to = 0;
  return line;
}

int fputws(const wchar_t *text, FILE *stream) {
  while (*text)
    if (fputwc(*text++, stream) == WEOF) return EOF;
  return 0;
}
