/* The console has no operating system. */
#include "../bare/system.c"
