#include "../check.h"

/* A function that the optimiser has to compile for any arguments. */
#define APART __attribute__((noinline))

/* The value of x, hidden from the optimiser. */
#define HIDDEN(x) ((__typeof__((void)0, (x)) volatile[]){x}[0])

#define TIMES4(x) x x x x
#define TIMES16(x) TIMES4(TIMES4(x))
#define TIMES4096(x) TIMES16(TIMES16(TIMES16(x)))

typedef unsigned char u8;
typedef unsigned short u16;
typedef unsigned long u32;
