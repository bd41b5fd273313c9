/* Alone, since a machine without files replaces it. */
#include "stream.h"

int putchar(int character) { return put_byte(character, stdout); }
