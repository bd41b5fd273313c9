#define _GNU_SOURCE
#include "../check.h"
#include <limits.h>
#include <stdckdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

double __powidf2(double, int);

static void check_options(void) {
  char *arguments[] = {"program", "-ab", "-cone", "-xc", "two", "--", "-a", NULL};
  CHECK(getopt(7, arguments, "abc:") == 'a' && getopt(7, arguments, "abc:") == 'b');
  CHECK(getopt(7, arguments, "abc:") == 'c' && !strcmp(optarg, "one"));
  CHECK(getopt(7, arguments, ":abc:") == '?' && optopt == 'x');
  CHECK(getopt(7, arguments, "abc:") == 'c' && !strcmp(optarg, "two"));
  CHECK(getopt(7, arguments, "abc:") == -1 && optind == 6 && getopt(7, arguments, ":a:") == ':');
}

int main(void) {
  char text[40], *line = NULL;
  CHECK(strlcpy(text, "abcdef", 4) == 6 && strlcat(text, "xyz", 6) == 6 && !strcmp(text, "abcxy"));
  CHECK(!strcmp(itoa(-255, text, 10), "-255") && !strcmp(utoa(255, text, 2), "11111111") && !itoa(1, text, 37));

  size_t size;
  FILE *file = tmpfile();
  fprintf(file, "%200d\nlast", 1);
  rewind(file);
  CHECK(getline(&line, &size, file) == 201 && size > 201 && !strcmp(line + 199, "1\n"));
  CHECK(getline(&line, &size, file) == 4 && !strcmp(line, "last") && getline(&line, &size, file) == -1);
  CHECK(asprintf(&line, "%s %d", "n", 12) == 4 && !strcmp(line, "n 12"));

  void *memory;
  int sum;
  CHECK(posix_memalign(&memory, 32, 5) == 0 && (size_t)memory % 32 == 0);
  CHECK(ckd_add(&sum, INT_MAX, 1) && !ckd_mul(&sum, 6, 7) && sum == 42);
  CHECK(__powidf2(2, -3) == 0.125 && __powidf2(3, 5) == 243);
  srandom(5);
  long first = random();
  srandom(5);
  CHECK(first >= 0 && random() == first && random() != first);
  check_options();
}
