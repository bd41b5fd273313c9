/* A matcher made of functions that call each other. Only the outermost is marked. */
#include "specialize.h"

static int matches_at(const char *pattern, const char *text);

static int fits(char wanted, char found) { return found && (wanted == '.' || wanted == found); }

static int matches_after_many(char wanted, const char *rest, const char *text) {
  while (!matches_at(rest, text))
    if (!fits(wanted, *text++)) return 0;
  return 1;
}

static int matches_at(const char *pattern, const char *text) {
  if (!pattern[0]) return 1;
  if (pattern[1] == '*') return matches_after_many(pattern[0], pattern + 2, text);
  if (pattern[0] == '$') return !*text;
  return fits(pattern[0], *text) && matches_at(pattern + 1, text + 1);
}

KNOWN(1) int matches(const char *pattern, const char *text) {
  return *pattern == '^' ? matches_at(pattern + 1, text) : matches_after_many('.', pattern, text);
}

int main(int argc, char **argv) {
  for (const char *text = argc > 1 ? argv[1] : "the abbot and the zebra buzz quietly by a bazaar"; *text; text += 4)
    putchar('0' + matches("a.*bz*aa*r$", text) + 2 * matches("^b*.e", text) + 4 * matches("uzz", text));
}
