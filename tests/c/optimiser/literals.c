/* String functions with a literal operand need no call. Those through volatile pointers are the library's. */
#include <string.h>

#include "../check.h"

static int (*volatile called_strcmp)(const char *, const char *) = strcmp;
static int (*volatile called_strncmp)(const char *, const char *, size_t) = strncmp;
static int (*volatile called_memcmp)(const void *, const void *, size_t) = memcmp;

static int sign(int n) { return (n > 0) - (n < 0); }

#define COMPARES(text, literal)                                                                              \
  CHECK(sign(strcmp(text, literal)) == sign(called_strcmp(text, literal)));                                  \
  CHECK((strcmp(text, literal) == 0) == (called_strcmp(text, literal) == 0));                                \
  CHECK(sign(strncmp(text, literal, 2)) == sign(called_strncmp(text, literal, 2)));                          \
  CHECK(sign(strncmp(text, literal, 5)) == sign(called_strncmp(text, literal, 5)));                          \
  CHECK(sign(memcmp(text, literal, sizeof literal)) == sign(called_memcmp(text, literal, sizeof literal))); \
  CHECK(strncmp(text, literal, 0) == 0)

static char texts[][8] = {"", "a", "ab", "abc", "abcde", "abcdef", "b", "\xe9", "a\xe9", "a\0b"};

static size_t shortened(char *text) {
  size_t i = 0;
  for (; i < strlen(text); i++) text[strlen(text) - 1] = 0;
  return i;
}

static int count_of(const char *text, char wanted) {
  int count = 0;
  for (size_t i = 0; i < strlen(text); i++) count += text[i] == wanted;
  return count;
}

int main(void) {
  for (int i = 0; i < 10; i++) {
    COMPARES(texts[i], "");
    COMPARES(texts[i], "ab");
    COMPARES(texts[i], "a\xe9");
    COMPARES(texts[i], "a\0c");
    COMPARES(texts[i], "abcdef");
  }
  COMPARES("abcdef", "ab");
  COMPARES("a\0bdef", "a\0c");
  COMPARES("a\xe9xyz", "ab");

  const char *text = texts[4];
  CHECK(strcmp(text++, "abcde") == 0 && strcmp(text++, "b") > 0 && text == texts[4] + 2);

  for (volatile int start = 0; start < 2; start++) {
    char buffer[40], *to = buffer + start;
    memset(buffer, '#', sizeof buffer);
    CHECK(strcpy(to++, "a string that is long enough\0!") == buffer + start);
    CHECK(called_memcmp(buffer + start, "a string that is long enough\0#", 30) == 0);
    strcpy(buffer, "an odd start" + 3);
    CHECK(called_strcmp(buffer, "odd start") == 0);
  }

  CHECK(shortened(texts[5]) == 3 && count_of(texts[4], 'c') == 1);
  return 0;
}
