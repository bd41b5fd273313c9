/* The types that <wchar.h>, <wctype.h> and <uchar.h> share. */
#ifndef _BITS_WIDE_H
#define _BITS_WIDE_H

typedef __WINT_TYPE__ wint_t;
typedef struct {
  int __unused;
} mbstate_t;

#define WEOF ((wint_t)-1)

#endif
