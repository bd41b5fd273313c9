#ifndef _SETJMP_H
#define _SETJMP_H

/* The return address, the stack pointer and the registers that a call preserves. */
#ifdef __riscv
typedef long jmp_buf[14];
#else
typedef long jmp_buf[13];
#endif

int setjmp(jmp_buf);
void longjmp(jmp_buf, int) __attribute__((__noreturn__));

#define setjmp(environment) setjmp(environment)

#endif
