#ifndef _CTYPE_H
#define _CTYPE_H

#include <bits/common.h>

int isalnum(int);
int isalpha(int);
int isblank(int);
int iscntrl(int);
int isdigit(int);
int isgraph(int);
int islower(int);
int isprint(int);
int ispunct(int);
int isspace(int);
int isupper(int);
int isxdigit(int);
int tolower(int) __attribute__((__const__));
int toupper(int) __attribute__((__const__));

#define __CTYPE_UPPER 0x01
#define __CTYPE_LOWER 0x02
#define __CTYPE_DIGIT 0x04
#define __CTYPE_SPACE 0x08
#define __CTYPE_PUNCT 0x10
#define __CTYPE_CONTROL 0x20
#define __CTYPE_HEX 0x40
#define __CTYPE_BLANK 0x80

/* EOF lands on entry 255, which is in no class. */
extern const unsigned char __ctype_classes[256];
#define __CTYPE_IS(c, classes) (__ctype_classes[(unsigned char)(c)] & (classes))

#define isalnum(c) __CTYPE_IS(c, __CTYPE_UPPER | __CTYPE_LOWER | __CTYPE_DIGIT)
#define isalpha(c) __CTYPE_IS(c, __CTYPE_UPPER | __CTYPE_LOWER)
#define isblank(c) __CTYPE_IS(c, __CTYPE_BLANK)
#define iscntrl(c) __CTYPE_IS(c, __CTYPE_CONTROL)
#define isdigit(c) ((unsigned char)((c) - '0') < 10)
#define isgraph(c) ((unsigned char)((c) - '!') < 94)
#define islower(c) ((unsigned char)((c) - 'a') < 26)
#define isprint(c) ((unsigned char)((c) - ' ') < 95)
#define ispunct(c) __CTYPE_IS(c, __CTYPE_PUNCT)
#define isspace(c) __CTYPE_IS(c, __CTYPE_SPACE)
#define isupper(c) ((unsigned char)((c) - 'A') < 26)
#define isxdigit(c) __CTYPE_IS(c, __CTYPE_HEX)

#if defined __OPTIMIZE__ && !defined __OPTIMIZE_SIZE__
static __inline__ int __tolower(int __c) { return (unsigned)__c - 'A' < 26 ? __c + ('a' - 'A') : __c; }
static __inline__ int __toupper(int __c) { return (unsigned)__c - 'a' < 26 ? __c - ('a' - 'A') : __c; }
#define tolower(c) __tolower(c)
#define toupper(c) __toupper(c)
#endif

#ifdef __EXTENSIONS_VISIBLE
#define isascii(c) ((unsigned)(c) < 128)
#define toascii(c) ((c) & 127)
#endif

#endif
