/* What a machine supplies to the portable library. Each call acts as its POSIX namesake does, errno included, but
   has a reserved name, because a program may define `read` or `open` as it likes. */
#ifndef MACHINE_H
#define MACHINE_H

#include <sys/types.h>

void __machine_exit(int status) __NORETURN;
int __machine_open(const char *path, int flags, mode_t mode);
int __machine_close(int descriptor);
ssize_t __machine_read(int descriptor, void *to, size_t size);
ssize_t __machine_write(int descriptor, const void *from, size_t size);
off_t __machine_lseek(int descriptor, off_t offset, int whence);
int __machine_isatty(int descriptor);
int __machine_unlink(const char *path);
int __machine_rename(const char *from, const char *to);
pid_t __machine_getpid(void);
void *__machine_sbrk(__PTRDIFF_TYPE__ increment);
time_t __machine_time(void);
clock_t __machine_clock(void);

/* Splits a command line in place, at spaces outside double quotes, and runs the program with it. */
void __run_command_line(char *name, char *line, char **environment) __NORETURN;

/* The machine's start-up code ends by calling this, or the above. */
void __run_program(int argc, char **argv, char **environment) __NORETURN;

#endif
