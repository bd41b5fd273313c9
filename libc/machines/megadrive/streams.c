#include "../bare/streams.c"
