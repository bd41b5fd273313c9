#include <ctype.h>

enum {
  C = __CTYPE_CONTROL,
  P = __CTYPE_PUNCT,
  U = __CTYPE_UPPER,
  L = __CTYPE_LOWER,
  D = __CTYPE_DIGIT | __CTYPE_HEX,
  UX = U | __CTYPE_HEX,
  LX = L | __CTYPE_HEX,
  CS = C | __CTYPE_SPACE,
  TAB = CS | __CTYPE_BLANK,
  SP = __CTYPE_SPACE | __CTYPE_BLANK,
};

const unsigned char __ctype_classes[256] = {
  C,  C,  C,  C,  C,  C,  C,  C, C, TAB, CS, CS, CS, CS, C, C,
  C,  C,  C,  C,  C,  C,  C,  C, C, C,   C,  C,  C,  C,  C, C,
  SP, P,  P,  P,  P,  P,  P,  P, P, P,   P,  P,  P,  P,  P, P,
  D,  D,  D,  D,  D,  D,  D,  D, D, D,   P,  P,  P,  P,  P, P,
  P,  UX, UX, UX, UX, UX, UX, U, U, U,   U,  U,  U,  U,  U, U,
  U,  U,  U,  U,  U,  U,  U,  U, U, U,   U,  P,  P,  P,  P, P,
  P,  LX, LX, LX, LX, LX, LX, L, L, L,   L,  L,  L,  L,  L, L,
  L,  L,  L,  L,  L,  L,  L,  L, L, L,   L,  P,  P,  P,  P, C,
};

/* The parentheses keep each name from expanding; the bodies are the macros. */
int (isalnum)(int c) { return isalnum(c); }
int (isalpha)(int c) { return isalpha(c); }
int (isblank)(int c) { return isblank(c); }
int (iscntrl)(int c) { return iscntrl(c); }
int (isdigit)(int c) { return isdigit(c); }
int (isgraph)(int c) { return isgraph(c); }
int (islower)(int c) { return islower(c); }
int (isprint)(int c) { return isprint(c); }
int (ispunct)(int c) { return ispunct(c); }
int (isspace)(int c) { return isspace(c); }
int (isupper)(int c) { return isupper(c); }
int (isxdigit)(int c) { return isxdigit(c); }
int (tolower)(int c) { return isupper(c) ? c - 'A' + 'a' : c; }
int (toupper)(int c) { return islower(c) ? c - 'a' + 'A' : c; }
