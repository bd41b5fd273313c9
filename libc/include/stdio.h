#ifndef _STDIO_H
#define _STDIO_H

#include <bits/common.h>
#include <bits/seek.h>

typedef struct __stream FILE;
typedef long fpos_t;

#define EOF (-1)
#define BUFSIZ 1024
#define FILENAME_MAX 1024
#define FOPEN_MAX 20
#define L_tmpnam 20
#define TMP_MAX 10000
#define _IOFBF 0
#define _IOLBF 1
#define _IONBF 2

extern FILE __stdin, __stdout, __stderr;
#define stdin (&__stdin)
#define stdout (&__stdout)
#define stderr (&__stderr)

int remove(const char *);
int rename(const char *, const char *);
FILE *tmpfile(void);
char *tmpnam(char *);

int fclose(FILE *);
int fflush(FILE *);
FILE *fopen(const char *, const char *);
FILE *freopen(const char *, const char *, FILE *);
void setbuf(FILE *, char *);
int setvbuf(FILE *, char *, int, size_t);

int printf(const char *, ...) __FORMAT(__printf__, 1, 2);
int fprintf(FILE *, const char *, ...) __FORMAT(__printf__, 2, 3);
int sprintf(char *, const char *, ...) __FORMAT(__printf__, 2, 3);
int snprintf(char *, size_t, const char *, ...) __FORMAT(__printf__, 3, 4);
int vprintf(const char *, __builtin_va_list) __FORMAT(__printf__, 1, 0);
int vfprintf(FILE *, const char *, __builtin_va_list) __FORMAT(__printf__, 2, 0);
int vsprintf(char *, const char *, __builtin_va_list) __FORMAT(__printf__, 2, 0);
int vsnprintf(char *, size_t, const char *, __builtin_va_list) __FORMAT(__printf__, 3, 0);

int scanf(const char *, ...) __FORMAT(__scanf__, 1, 2);
int fscanf(FILE *, const char *, ...) __FORMAT(__scanf__, 2, 3);
int sscanf(const char *, const char *, ...) __FORMAT(__scanf__, 2, 3);
int vscanf(const char *, __builtin_va_list) __FORMAT(__scanf__, 1, 0);
int vfscanf(FILE *, const char *, __builtin_va_list) __FORMAT(__scanf__, 2, 0);
int vsscanf(const char *, const char *, __builtin_va_list) __FORMAT(__scanf__, 2, 0);

int fgetc(FILE *);
char *fgets(char *, int, FILE *);
size_t fread(void *, size_t, size_t, FILE *);
int getc(FILE *);
int getchar(void);
int ungetc(int, FILE *);

int fputc(int, FILE *);
int fputs(const char *, FILE *);
size_t fwrite(const void *, size_t, size_t, FILE *);
int putc(int, FILE *);
int putchar(int);
int puts(const char *);

int fgetpos(FILE *, fpos_t *);
int fseek(FILE *, long, int);
int fsetpos(FILE *, const fpos_t *);
long ftell(FILE *);
void rewind(FILE *);

void clearerr(FILE *);
int feof(FILE *);
int ferror(FILE *);
void perror(const char *);

#ifdef __EXTENSIONS_VISIBLE
#include <sys/types.h>
FILE *fdopen(int, const char *);
int fileno(FILE *);
#endif

#ifdef __EXTENSIONS_REQUESTED
int asprintf(char **, const char *, ...) __FORMAT(__printf__, 2, 3);
int vasprintf(char **, const char *, __builtin_va_list) __FORMAT(__printf__, 2, 0);
ssize_t getdelim(char **, size_t *, int, FILE *);
ssize_t getline(char **, size_t *, FILE *);
#endif

#endif
