#ifndef _STRING_H
#define _STRING_H

#include <bits/common.h>

void *memchr(const void *, int, size_t) __PURE;
int memcmp(const void *, const void *, size_t) __PURE;
void *memcpy(void *, const void *, size_t);
void *memmove(void *, const void *, size_t);
void *memset(void *, int, size_t);

char *strcat(char *, const char *);
char *strchr(const char *, int) __PURE;
int strcmp(const char *, const char *) __PURE;
int strcoll(const char *, const char *);
char *strcpy(char *, const char *);
size_t strcspn(const char *, const char *) __PURE;
char *strerror(int);
size_t strlen(const char *) __PURE;
char *strncat(char *, const char *, size_t);
int strncmp(const char *, const char *, size_t) __PURE;
char *strncpy(char *, const char *, size_t);
char *strpbrk(const char *, const char *) __PURE;
char *strrchr(const char *, int) __PURE;
size_t strspn(const char *, const char *) __PURE;
char *strstr(const char *, const char *) __PURE;
char *strtok(char *, const char *);
size_t strxfrm(char *, const char *, size_t);

#if defined __EXTENSIONS_VISIBLE || __STDC_VERSION__ >= 202311L
void *memccpy(void *, const void *, int, size_t);
char *strdup(const char *);
char *strndup(const char *, size_t);
#endif

#ifdef __EXTENSIONS_VISIBLE
#include <strings.h>
void *mempcpy(void *, const void *, size_t);
char *stpcpy(char *, const char *);
char *stpncpy(char *, const char *, size_t);
size_t strlcat(char *, const char *, size_t);
size_t strlcpy(char *, const char *, size_t);
size_t strnlen(const char *, size_t) __PURE;
char *strsep(char **, const char *);
char *strtok_r(char *, const char *, char **);
#endif

#endif
