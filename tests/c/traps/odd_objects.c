/* Objects of odd size must not push words onto odd addresses, and are not words themselves. */
#include <string.h>
#include "traps.h"

struct three { char bytes[3]; };
struct mixed { char first, text[6], last; };

char one = 1;
short after_one = 2;
char text[] = "even";
long after_text = 3;
static char unset[3];
static long after_unset;
const char constant[] = "ab";
const short after_constant[] = {4, 5};

APART int length(const char *s) { return strlen(s); }
APART long bump(long *p) { return ++*p; }

APART void initializers(void) {
    char a[1] = "", b[] = "ab", c[] = "abcdefgh", d[9] = {0}, e[41] = "a", f[3][3] = {"ab", "cd", "ef"};
    long word = 1;
    struct mixed m = {'x', "hello", 'y'}, n = {.text = "hi"};
    struct three t[3] = {{"a"}, {"bc"}, [2] = {{0}}};
    CHECK(length(a) + length(b) + length(c) + length(d) + length(e) + length(f[1]) == 13);
    CHECK(length(m.text) == 5 && m.last == 'y' && length(n.text) == 2 && n.last == 0 && bump(&word) == 2);
    t[0] = t[1];
    t[1] = t[2];
    CHECK(length(t[0].bytes) == 2 && length(t[1].bytes) == 0 && length((char[]){'a', 'b', 0}) == 2);
}

APART void sized_at_run_time(int size) {
    char array[size], *block = __builtin_alloca(size);
    long words[size];
    memset(array, 0, size), memset(block, 0, size);
    words[size - 1] = length(array) + length(block);
    CHECK(bump(&words[size - 1]) == 1);
}

int main(void) {
    initializers();
    for (int size = 1; size < 6; size++) sized_at_run_time(HIDDEN(size));
    CHECK(one + *HIDDEN(&after_one) + length(text) + bump(&after_text) == 11);
    CHECK(length(unset) + bump(&after_unset) + length(constant) + after_constant[HIDDEN(1)] == 8);
    CHECK(length("ab") + HIDDEN(&L"c"[0])[0] + length("de") + HIDDEN(&u"f"[0])[0] == 4 + 'c' + 'f');
    return 0;
}
