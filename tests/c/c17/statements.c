/* C17 6.8. */
#include "../check.h"

int classify(long long n) {
  int result = 0;
  switch (n) {
    int skipped;
  default: result += 100;
  case -1: result += 10; break;
  case 0x100000000: if (0) case 7: result = 5;
    skipped = result;
    switch (skipped) { case 5: return 6; }
    return 1;
  }
  return result;
}

int narrow(unsigned char c) {
  switch (c) { case 255: return 1; case -1: return 2; }
  return 0;
}

void copy(char *to, const char *from, int count) {
  int rounds = (count + 2) / 3;
  switch (count % 3) {
  case 0: do { *to++ = *from++;
  case 2:      *to++ = *from++;
  case 1:      *to++ = *from++; } while (--rounds);
  }
}

int chain(int n) {
  if (n == 0) return 10;
  else if (n == 1) n = 20;
  else if (n == 2) if (0) n = 30; else n = 40;
  else n = 50;
  return n;
}

int main(void) {
  CHECK(classify(0) == 110 && classify(-1) == 10 && classify(0x100000000) == 1 && classify(7) == 6);
  CHECK(narrow(255) == 1 && chain(0) == 10 && chain(1) == 20 && chain(2) == 40 && chain(3) == 50);
  char text[6] = "";
  copy(text, "abcde", 4);
  CHECK(text[3] == 'd' && text[4] == 0);

  int sum = 0, i = 0;
  for (int i = 0;; i++) {
    switch (i) { case 1: continue; case 2: break; }
    if (i == 4) break;
    sum += i;
  }
  do { if (i < 5) continue; sum = 0; } while (++i < 3);
  goto inside;
  while (i < 6) {
    i++;
  inside:
    sum += 10;
  }
  CHECK(sum == 45);
}
