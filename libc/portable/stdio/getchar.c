/* Alone, since a machine without files replaces it. */
#include "stream.h"

int getchar(void) { return get_byte(stdin); }
