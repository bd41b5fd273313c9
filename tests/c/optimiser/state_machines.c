/* A loop that switches on its state is threaded. With a volatile state it cannot be, and must give the same answers. */
#include "../check.h"

#define SCANNER(name, type)                                 \
  static unsigned name(const char *text, int first) {       \
    type state = first;                                     \
    unsigned trace = 0;                                     \
    for (; *text && state != 9; text++) {                   \
      if (*text == ' ') continue;                           \
      switch (state) {                                      \
        case 0:                                             \
          state = *text == 'a' ? 1 : *text == 'b' ? 2 : -3; \
          break;                                            \
        case 1:                                             \
          if (*text == 'c') state = 4;                      \
          trace += 5;                                       \
          break;                                            \
        case 2:                                             \
          trace ^= 9; /* Falls through. */                  \
        case 3:                                             \
          if (*text == 'a') state = *text & 7;              \
          break;                                            \
        case 4:                                             \
        case 5:                                             \
          if (*text == 'b') state++;                        \
          break;                                            \
        case -3:                                            \
          state = *text == 'c' ? 9 : 3;                     \
          break;                                            \
        default:                                            \
          if (*text == 'a') state = 0;                      \
      }                                                     \
      trace = 3 * trace + state;                            \
    }                                                       \
    return trace + state;                                   \
  }
#define BOTH(name, type) SCANNER(name, type) SCANNER(plain_##name, volatile type)

BOTH(wide, int)
BOTH(narrow, signed char)
BOTH(natural, unsigned char)

int main(void) {
  for (int number = 0; number < 1024; number++) {
    char text[6] = "";
    for (int i = 0; i < 5; i++) text[i] = "abc "[number >> 2 * i & 3];
    for (int first = 0; first < 7; first += 2) {
      CHECK(wide(text, first) == plain_wide(text, first));
      CHECK(narrow(text, first) == plain_narrow(text, first));
      CHECK(natural(text, first) == plain_natural(text, first));
    }
  }
  return 0;
}
