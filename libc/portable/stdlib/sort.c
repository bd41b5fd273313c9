/* qsort is quicksort on the median of three. Short runs go to insertion sort, and runs that keep splitting badly go
   to heapsort, so that no input takes quadratic time. */
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

typedef int (*comparison)(const void *, const void *);

enum { SHORT_RUN = 6 };

struct order {
  size_t size;
  comparison compare;
  bool in_words; /* elements can be moved as aligned longs */
};

static void exchange(const struct order *order, char *a, char *b) {
  char *end = a + order->size;
  if (order->in_words) {
    do {
      long saved = *(long *)a;
      *(long *)a = *(long *)b;
      *(long *)b = saved;
      b += sizeof(long);
    } while ((a += sizeof(long)) != end);
  } else {
    do {
      char saved = *a;
      *a = *b;
      *b++ = saved;
    } while (++a != end);
  }
}

static void insertion_sort(const struct order *order, char *first, char *last) {
  size_t size = order->size;
  for (char *next = first + size; next <= last; next += size)
    for (char *at = next; at != first && order->compare(at - size, at) > 0; at -= size) exchange(order, at - size, at);
}

/* `root` and `end` are offsets in bytes. */
static void sift_down(const struct order *order, char *heap, size_t root, size_t end) {
  size_t size = order->size;
  for (size_t child; (child = 2 * root + size) < end; root = child) {
    if (child + size < end && order->compare(heap + child, heap + child + size) < 0) child += size;
    if (order->compare(heap + root, heap + child) >= 0) break;
    exchange(order, heap + root, heap + child);
  }
}

static void heapsort(const struct order *order, char *first, char *last) {
  size_t end = last - first + order->size;
  for (size_t root = end; root;) sift_down(order, first, root -= order->size, end);
  while (end -= order->size) {
    exchange(order, first, first + end);
    sift_down(order, first, 0, end);
  }
}

/* Returns the pivot's final place. The bounds are checked so that an inconsistent comparison stays in the array. */
static char *partition(const struct order *order, char *first, char *last) {
  size_t size = order->size;
  comparison compare = order->compare;
  char *middle = first + (size_t)(last - first) / size / 2 * size;
  if (compare(first, middle) > 0) exchange(order, first, middle);
  if (compare(middle, last) > 0) {
    exchange(order, middle, last);
    if (compare(first, middle) > 0) exchange(order, first, middle);
  }
  char *pivot = first + size, *low = pivot, *high = last;
  exchange(order, pivot, middle);
  for (;;) {
    do low += size;
    while (low < high && compare(low, pivot) < 0);
    do high -= size;
    while (high >= low && compare(high, pivot) > 0);
    if (low >= high) break;
    exchange(order, low, high);
  }
  exchange(order, pivot, high);
  return high;
}

static void quicksort(const struct order *order, char *first, char *last, int splits_left) {
  size_t size = order->size;
  while ((size_t)(last - first) >= SHORT_RUN * size) {
    if (splits_left-- == 0) {
      heapsort(order, first, last);
      return;
    }
    char *pivot = partition(order, first, last);
    quicksort(order, first, pivot - size, splits_left);
    first = pivot + size;
  }
  insertion_sort(order, first, last);
}

void qsort(void *base, size_t count, size_t size, comparison compare) {
  if (count < 2 || !size) return;
  struct order order = {size, compare, size % sizeof(long) == 0 && (uintptr_t)base % _Alignof(long) == 0};
  int splits = 0;
  for (size_t rest = count; rest; rest >>= 1) splits += 2;
  quicksort(&order, base, (char *)base + (count - 1) * size, splits);
}

void *bsearch(const void *key, const void *base, size_t count, size_t size, comparison compare) {
  const char *first = base;
  while (count) {
    const char *middle = first + count / 2 * size;
    int side = compare(key, middle);
    if (side == 0) return (void *)middle;
    if (side > 0) first = middle + size, count--;
    count /= 2;
  }
  return NULL;
}
