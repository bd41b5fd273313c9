/* Small buffers, which each call empties, so that printf and the program's own calls of putchar stay in order. */
#define CONSOLE_BUFFER 32
#define CONSOLE_MODE UNBUFFERED
#include "../../portable/stdio/standard.c"
