// flags: -fno-builtin
#include "../check.h"
#include <ctype.h>
#include <errno.h>
#include <locale.h>
#include <string.h>

#define SAME(a, b) CHECK(strcmp(a, b) == 0)

static void check_each_length(void) {
  char text[24] = "", copy[24];
  for (size_t length = 0; length < 20; text[length] = 0xe0 + length, length++) {
    memset(copy, '*', sizeof copy);
    CHECK(strlen(text) == length);
    CHECK(strcpy(copy, text) == copy && copy[length] == '\0' && copy[length + 1] == '*');
    CHECK(strcmp(copy, text) == 0 && strncmp(copy, text, 99) == 0);
    CHECK(strchr(text, '\0') == text + length && !strchr(text, 'x'));
    copy[length] = 0xff, copy[length + 1] = '\0';
    CHECK(strchr(copy, -1) == copy + length && memchr(copy, 0xff, length + 1) == copy + length);
    CHECK(strcmp(text, copy) < 0 && strcmp(copy, text) > 0);
    CHECK(strncmp(text, copy, length) == 0);
    CHECK(strncmp(text, copy, length + 1) < 0 && strncmp(copy, text, length + 1) > 0);
  }
}

int main(void) {
  check_each_length();
  char text[16] = "ab";
  SAME(strcat(text, "cd"), "abcd");
  SAME(strncat(text, "efg", 2), "abcdef");
  CHECK(memcmp(strncpy(text, "x", 4), "x\0\0\0ef", 7) == 0);
  SAME(strrchr("a/b/c", '/'), "/c");
  SAME(strstr("aabaabc", "aabc"), "aabc");
  CHECK(!strstr("abc", "abcd") && *strstr("abc", "") == 'a');
  CHECK(strspn("abcx", "cba") == 3 && strcspn("abcx", "x") == 3 && !strpbrk("abc", "xyz"));
  SAME(strtok(strcpy(text, ",a,,b c"), ","), "a");
  SAME(strtok(NULL, ", "), "b");
  SAME(strtok(NULL, ","), "c");
  CHECK(!strtok(NULL, ","));
  CHECK(strcasecmp("Hello", "hELLO") == 0 && strncasecmp("ab", "AC", 2) < 0);
  SAME(strndup("abc", 2), "ab");
  SAME(strerror(ENOENT), "No such file or directory");
  SAME(setlocale(LC_ALL, ""), "C");
  CHECK(!setlocale(LC_ALL, "fr_FR") && *localeconv()->decimal_point == '.');

  int letters = 0, marks = 0, spaces = 0, controls = 0, hexes = 0;
  for (int c = -1; c < 256; c++) {
    letters += !!isalpha(c), marks += !!ispunct(c), spaces += !!isspace(c), controls += !!iscntrl(c);
    hexes += !!(isxdigit)(c);
    CHECK(!isgraph(c) == !(isalnum(c) || ispunct(c)) && (tolower(c) != c) == !!isupper(c));
  }
  CHECK(letters == 52 && marks == 32 && spaces == 6 && controls == 33 && hexes == 22);
  return 0;
}
