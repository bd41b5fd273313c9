/* A word that meets an address register, as an index, an operand or an address, is extended by its sign. */
#include "traps.h"

static u8 bytes[70000];
static long longs[40000];

APART int by_word(const u8 *p, u16 i) { return p[i]; }
APART int by_short(const u8 *p, short i) { return p[i]; }
APART int by_sum(const u8 *p, short i, short j) { return p[i + j]; }
APART long scaled(const long *p, short i) { return p[i]; }
APART long scaled_byte(const long (*p)[40], u8 i) { return p[i][0]; }
APART long global_scaled(u16 i) { return longs[i & 0x3fff]; }
APART u8 *forward(u8 *p, u16 n) { return p + n; }
APART u8 *backward(u8 *p, u16 n) { return p - n; }
APART u8 *by_32768(u8 *p) { return p + 32768; }
APART u8 *back_32768(u8 *p, short n) { return p - n; }
APART u32 sum_words(const u16 *p, int n) { u32 sum = 0; while (n--) sum += *p++; return sum; }
APART int sum_counted(const u8 *p) { int sum = 0; for (u16 i = 32760; i < 32776; i++) sum += p[i]; return sum; }
APART int is_at_8000(char *p) { return p == (char *)0x8000; }
APART int is_at_top(char *p) { return p == (char *)0xffff8000; }
APART int is_below(char *p, u16 limit) { return (u32)p < limit; }
APART char *address(int which) { return which ? (char *)0x8000 : (char *)0xffff; }

struct words { u16 a, b, c, d, e, f, g, h; };
APART u32 several(const struct words *p) {
    u32 a = p->a, b = p->b, c = p->c, d = p->d, e = p->e, f = p->f, g = p->g, h = p->h;
    return HIDDEN(0) + a + b + c + d + e + f + g + h;
}

int main(void) {
    u8 *p = HIDDEN(&bytes[0]);
    bytes[32768] = 1, bytes[65534] = 2, bytes[0] = 3, longs[10200] = 4, longs[0] = 5;
    CHECK(by_word(p, HIDDEN(32768)) == 1 && by_short(p + 32768, HIDDEN(-32768)) == 3);
    CHECK(by_sum(p, HIDDEN(32767), HIDDEN(32767)) == 2 && sum_counted(p) == 1);
    CHECK(scaled(HIDDEN(&longs[0]), HIDDEN(10200)) == 4 && scaled(HIDDEN(longs + 30000), HIDDEN(-30000)) == 5);
    CHECK(scaled_byte(HIDDEN((void *)longs), HIDDEN(255)) == 4 && global_scaled(HIDDEN(10200)) == 4);
    CHECK(*forward(p, HIDDEN(65534)) == 2 && *backward(p + 65534, HIDDEN(65534)) == 3);
    CHECK(*by_32768(p) == 1 && *back_32768(p, HIDDEN(-32768)) == 1);
    CHECK(sum_words(HIDDEN(((u16[]){0x8000, 0xffff})), HIDDEN(2)) == 0x17fff);
    CHECK(is_at_8000(HIDDEN((char *)0x8000)) && !is_at_8000(HIDDEN((char *)0xffff8000)));
    CHECK(is_at_top(HIDDEN((char *)0xffff8000)) && !is_at_top(HIDDEN((char *)0x8000)));
    CHECK(!is_below(HIDDEN((char *)0x9000), HIDDEN(0x8000)));
    CHECK((u32)address(HIDDEN(1)) == 0x8000 && (u32)address(HIDDEN(0)) == 0xffff);
    CHECK(several(HIDDEN(&((struct words){-1, -1, -1, -1, -1, -1, -1, -1}))) == 8 * 0xffffUL);
    return 0;
}
