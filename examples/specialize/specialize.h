/* -DGENERAL builds an example without partial evaluation, to compare with. */
#include <stdio.h>
#include <stdlib.h>

#ifdef GENERAL
#define KNOWN(...) __attribute__((noinline))
#else
#define KNOWN(...) __attribute__((specialize(__VA_ARGS__)))
#endif

/* A number that no compiler can know. */
static inline int argument(int argc, char **argv, int otherwise) { return argc > 1 ? atoi(argv[1]) : otherwise; }
