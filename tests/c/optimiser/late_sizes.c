// Copies and clearings whose size becomes constant only when their function is inlined.
#include <string.h>

#include "../check.h"

static void *copy(void *to, const void *from, size_t size) { return memcpy(to, from, size); }
static void *fill(void *to, int byte, size_t size) { return memset(to, byte, size); }

int main(void) {
    static char text[] = "abcdefghijklmnop";
    long number = 0x31323334, other;
    CHECK(copy(&other, &number, sizeof other) == &other && other == number);
    CHECK(copy(text + 1, text + 8, 4) == text + 1 && !strcmp(text, "aijklfghijklmnop"));
    CHECK(copy(text, "-", 0) == text && text[0] == 'a');
    CHECK(fill(text + 3, '*', 2) == text + 3 && !strcmp(text, "aij**fghijklmnop"));
    CHECK(fill(text + 5, 0, 3) == text + 5 && !memcmp(text, "aij**\0\0\0ijklmnop", sizeof text));
}
