#ifndef _UNISTD_H
#define _UNISTD_H

#include <bits/seek.h>
#include <sys/types.h>

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2

extern char *optarg;
extern int opterr, optind, optopt;

int getopt(int, char *const[], const char *);

int close(int);
void _exit(int) __NORETURN;
pid_t getpid(void);
int isatty(int);
off_t lseek(int, off_t, int);
ssize_t read(int, void *, size_t);
void *sbrk(__PTRDIFF_TYPE__);
int unlink(const char *);
ssize_t write(int, const void *, size_t);

#endif
