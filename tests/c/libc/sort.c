#include "../check.h"
#include <stdlib.h>
#include <string.h>

enum { COUNT = 400 };

static long comparisons;

static int by_long(const void *a, const void *b) {
  comparisons++;
  return (*(const long *)a > *(const long *)b) - (*(const long *)a < *(const long *)b);
}

static int by_text(const void *a, const void *b) { return strcmp(a, b); }

/* Decides each item's value as late as it can, so that any pivot turns out to be a bad one. */
static long values[COUNT], decided, candidate;

static int adversary(const void *left, const void *right) {
  long a = *(const long *)left, b = *(const long *)right;
  if (values[a] == COUNT && values[b] == COUNT) values[a == candidate ? a : b] = decided++;
  if (values[a] == COUNT) candidate = a;
  else if (values[b] == COUNT) candidate = b;
  return by_long(values + a, values + b);
}

int main(void) {
  static long items[COUNT];
  for (int count = 0; count <= COUNT; count = count * 3 / 2 + 1)
    for (int shape = 0; shape < 4; shape++) {
      long sum = 0;
      for (int i = 0; i < count; i++)
        sum += items[i] = shape == 0 ? i : shape == 1 ? -i : rand() % (shape == 2 ? 3 : 999);
      qsort(items, count, sizeof *items, by_long);
      for (int i = 0; i < count; i++) {
        sum -= items[i];
        CHECK(i == 0 || items[i - 1] <= items[i]);
        CHECK(*(long *)bsearch(items + i, items, count, sizeof *items, by_long) == items[i]);
      }
      CHECK(sum == 0 && !bsearch(&(long){1000}, items, count, sizeof *items, by_long));
    }

  for (int i = 0; i < COUNT; i++) items[i] = i, values[i] = COUNT;
  comparisons = 0;
  qsort(items, COUNT, sizeof *items, adversary);
  CHECK(comparisons < 40 * COUNT);
  for (int i = 1; i < COUNT; i++) CHECK(values[items[i - 1]] <= values[items[i]]);

  char words[][3] = {"to", "be", "or", "no", "it", "is", "an", "ox", "of"};
  qsort(words, 9, 3, by_text);
  CHECK(memcmp(words, "an\0be\0is\0it\0no\0of\0or\0ox\0to", sizeof words) == 0);
}
