/* Only ASCII characters have a class or a case. */
#include <ctype.h>
#include <string.h>
#include <wctype.h>

int iswalnum(wint_t c) { return isascii(c) && isalnum(c); }
int iswalpha(wint_t c) { return isascii(c) && isalpha(c); }
int iswblank(wint_t c) { return isascii(c) && isblank(c); }
int iswcntrl(wint_t c) { return isascii(c) && iscntrl(c); }
int iswdigit(wint_t c) { return isascii(c) && isdigit(c); }
int iswgraph(wint_t c) { return isascii(c) && isgraph(c); }
int iswlower(wint_t c) { return isascii(c) && islower(c); }
int iswprint(wint_t c) { return isascii(c) && isprint(c); }
int iswpunct(wint_t c) { return isascii(c) && ispunct(c); }
int iswspace(wint_t c) { return isascii(c) && isspace(c); }
int iswupper(wint_t c) { return isascii(c) && isupper(c); }
int iswxdigit(wint_t c) { return isascii(c) && isxdigit(c); }
wint_t towlower(wint_t c) { return iswupper(c) ? c - 'A' + 'a' : c; }
wint_t towupper(wint_t c) { return iswlower(c) ? c - 'a' + 'A' : c; }

/* A wctype_t is an index into this table, plus one. */
static const struct {
  const char *name;
  int (*test)(wint_t);
} classes[] = {
  {"alnum", iswalnum}, {"alpha", iswalpha}, {"blank", iswblank}, {"cntrl", iswcntrl},
  {"digit", iswdigit}, {"graph", iswgraph}, {"lower", iswlower}, {"print", iswprint},
  {"punct", iswpunct}, {"space", iswspace}, {"upper", iswupper}, {"xdigit", iswxdigit},
};

wctype_t wctype(const char *name) {
  wctype_t class = sizeof classes / sizeof *classes;
  while (class && strcmp(name, classes[class - 1].name) != 0) class--;
  return class;
}

int iswctype(wint_t c, wctype_t class) { return class && classes[class - 1].test(c); }

enum { TO_LOWER = 1, TO_UPPER };

wctrans_t wctrans(const char *name) {
  return strcmp(name, "tolower") == 0 ? TO_LOWER : strcmp(name, "toupper") == 0 ? TO_UPPER : 0;
}

wint_t towctrans(wint_t c, wctrans_t mapping) {
  return mapping == TO_LOWER ? towlower(c) : mapping == TO_UPPER ? towupper(c) : c;
}
