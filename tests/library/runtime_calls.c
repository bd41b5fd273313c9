/* Makes the compiler call each kind of support function. */
#include "../c/check.h"
#include <string.h>

volatile long large = 1000003, small = -7;
volatile long long wide = 0x123456789;
volatile float narrow = 1.5;
volatile double real = 2.25;
char text[40] = "abcdef", copy[40];

int main(void) {
  CHECK(large * small == -7000021 && large / small == -142857 && large % small == 4);
  CHECK((unsigned long)small / large == 4294 && (unsigned long)small % large == 954407);
  CHECK((long long)large * large == 1000006000009);
  CHECK((unsigned long long)(unsigned long)small * (unsigned long)large >> 32 == 1000002);
  CHECK(wide << -small == 0x91a2b3c480 && -wide >> -small == -0x2468ad0 && wide / small == -698102620);
  CHECK(narrow * narrow + narrow - small == 10.75f && narrow < 2 && narrow >= 1 && narrow != 0);
  CHECK(real + real - small == 11.5 && real / narrow == 1.5);

  size_t length = strlen(text);
  CHECK(memset(copy, 'x', length * 5) == copy && memcpy(copy, text, length) == copy);
  CHECK(memmove(copy + 1, copy, length) == copy + 1 && memcmp(copy, "aabcdefx", length + 2) == 0);
  CHECK(strncmp(copy + 1, text, length) == 0 && strcmp(strcpy(copy, text), text) == 0 && strchr(copy, 'c') == copy + 2);
}
