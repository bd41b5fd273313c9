/* What programs for newlib expect of <stdlib.h>. */
#include <errno.h>
#include <stdlib.h>

static char *spell(unsigned value, char *to, unsigned base) {
  if (value >= base) to = spell(value / base, to, base);
  unsigned digit = value % base;
  *to++ = digit < 10 ? '0' + digit : 'a' - 10 + digit;
  *to = '\0';
  return to;
}

static char *to_text(unsigned value, char *text, int base, int negative) {
  *text = negative ? '-' : '\0';
  if (base < 2 || base > 36) return NULL;
  spell(negative ? -value : value, text + negative, base);
  return text;
}

char *itoa(int value, char *text, int base) { return to_text(value, text, base, base == 10 && value < 0); }
char *utoa(unsigned value, char *text, int base) { return to_text(value, text, base, 0); }

int posix_memalign(void **result, size_t alignment, size_t size) {
  if (alignment < sizeof(void *) || alignment & (alignment - 1)) return EINVAL;
  void *memory = aligned_alloc(alignment, size);
  if (!memory) return ENOMEM;
  *result = memory;
  return 0;
}
