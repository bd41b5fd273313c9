/* What most headers share: size_t, NULL, attributes, and whether names beyond ISO C are visible. */
#ifndef _BITS_COMMON_H
#define _BITS_COMMON_H

typedef __SIZE_TYPE__ size_t;

#ifndef NULL
#define NULL ((void *)0)
#endif

#define __NORETURN __attribute__((__noreturn__))
#define __PURE __attribute__((__pure__))
#define __FORMAT(kind, format, first) __attribute__((__format__(kind, format, first)))

#if !defined __STRICT_ANSI__ || defined _POSIX_C_SOURCE || defined _XOPEN_SOURCE || defined _GNU_SOURCE || \
    defined _DEFAULT_SOURCE
#define __EXTENSIONS_VISIBLE 1
#endif

/* For names that old programs often give to functions of their own. */
#if defined _POSIX_C_SOURCE || defined _XOPEN_SOURCE || defined _GNU_SOURCE || defined _DEFAULT_SOURCE
#define __EXTENSIONS_REQUESTED 1
#endif

#endif
