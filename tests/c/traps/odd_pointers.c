/* A word access at an odd address is an address error, so bytes may be merged only where the address is known even. */
#include <string.h>
#include "traps.h"

struct two { u8 a, b; };
struct seven { u8 bytes[7]; };
struct many { u8 bytes[100]; };
struct __attribute__((packed)) packet { u8 tag; u16 word; u32 wide; long long wider; double real; unsigned bits : 20; };
#pragma pack(1)
struct header { u8 tag; long size; };
#pragma pack()

APART void store2(u8 *p) { p[0] = 1; p[1] = 2; }
APART void store4(u8 *p, u32 x) { p[0] = x >> 24; p[1] = x >> 16; p[2] = x >> 8; p[3] = x; }
APART void clear4(u8 *p) { *p++ = 0; *p++ = 0; *p++ = 0; *p = 0; }
APART void copy4(u8 *restrict p, const u8 *restrict q) { p[0] = q[0]; p[1] = q[1]; p[2] = q[2]; p[3] = q[3]; }
APART u16 big16(const u8 *p) { return p[0] << 8 | p[1]; }
APART u32 big32(const u8 *p) { return (u32)p[0] << 24 | (u32)p[1] << 16 | p[2] << 8 | p[3]; }
APART u32 little32(const u8 *p) { return (u32)p[3] << 24 | (u32)p[2] << 16 | p[1] << 8 | p[0]; }
APART int same2(const struct two *p, const struct two *q) { return p->a == q->a && p->b == q->b; }
APART void fill(u8 *p, int n) { while (n--) *p++ = 7; }
APART void fill64(u8 *p) { for (int i = 0; i < 64; i++) p[i] = 0; }
APART void copy64(u8 *restrict p, const u8 *restrict q) { for (int i = 0; i < 64; i++) p[i] = q[i]; }
APART u32 fetch32(const void *p) { u32 x; memcpy(&x, p, sizeof x); return x; }
APART void put16(void *p, u16 x) { memcpy(p, &x, sizeof x); }
APART void wipe8(void *p) { memset(p, 0, 8); }
APART void greet(char *p) { strcpy(p, "hello, world"); }
APART int is_hell(const char *p) { return memcmp(p, "hell", 4) == 0; }
APART void assign2(struct two *p, const struct two *q) { *p = *q; }
APART void assign7(struct seven *p, const struct seven *q) { *p = *q; }
APART void assign100(struct many *p, const struct many *q) { *p = *q; }
APART void zero100(struct many *p) { *p = (struct many){0}; }
APART struct two pass2(struct two x) { return x; }
APART struct seven pass7(struct seven x) { return x; }

APART void check_packed(struct packet *p, struct header *h) {
    *p = (struct packet){1, 0x0203, 0x04050607, -2, 0.5, 0xabcde};
    p->word++;
    p->wide <<= 4;
    p->wider *= 3;
    p->real += 1;
    p->bits ^= 0xff0ff;
    CHECK(p->word == 0x0204 && p->wide == 0x40506070 && p->wider == -6 && p->real == 1.5 && p->bits == 0x54c21);
    h->size = -1;
    CHECK(h->size-- == -1 && h->size == -2);
}

static void check(u8 *p, u8 *q) {
    store2(p);
    CHECK(big16(p) == 0x0102);
    store4(q, 0x8192a3b4);
    CHECK(big32(q) == 0x8192a3b4 && little32(q) == 0xb4a39281 && fetch32(q) == 0x8192a3b4);
    copy4(p, q);
    CHECK(big32(p) == 0x8192a3b4 && same2((void *)p, (void *)q));
    clear4(p);
    put16(p + 1, 0x1234);
    CHECK(big32(p) == 0x00123400);
    fill(q, 101);
    assign100((void *)p, (void *)q);
    fill64(q);
    CHECK(p[99] == 7 && q[63] == 0 && q[64] == 7);
    copy64(p, q);
    CHECK(p[63] == 0 && p[64] == 7);
    greet((char *)q);
    assign2((void *)p, (void *)q);
    CHECK(p[1] == 'e' && p[2] == 0);
    assign7((void *)p, (void *)q);
    CHECK(is_hell((char *)p) && p[6] == ' ' && p[7] == 0);
    *(struct two *)p = pass2(*(struct two *)(q + 2));
    *(struct seven *)(p + 2) = pass7(*(struct seven *)(q + 5));
    CHECK(strcmp((char *)p, "ll, world") == 0);
    wipe8(p);
    CHECK(p[7] == 0 && p[8] == 'd');
    zero100((void *)q);
    CHECK(q[99] == 0 && q[100] == 7);
    check_packed((void *)p, (void *)q);
}

int main(void) {
    static _Alignas(2) u8 first[104], second[104];
    for (int odd = 0; odd < 4; odd++) check(first + HIDDEN(odd & 1), second + HIDDEN(odd >> 1));

    /* Here the compiler sees that the addresses are odd. */
    first[1] = 1, first[2] = 2, first[3] = 3, first[4] = 4;
    memcpy(second + 2, first + 1, 4);
    memset(first + 1, 9, 6);
    CHECK(big32(second + 2) == 0x01020304 && big32(first + 3) == 0x09090909);
    return 0;
}
