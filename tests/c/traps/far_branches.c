/* A branch, a `dbra`, a `bsr`, an entry of a jump table and an address relative to the PC each reach 32 KB at most. */
#include "traps.h"

volatile long sink;
#define FILLER TIMES4096(sink = 0x12345678;)

static const short table[] = {1, 2, 3, 4};
APART static int before(int x) { return table[x]; }
APART static int after(int x);

APART int across(int selector, short rounds) {
    static void *const exits[] = {&&early, &&late};
    int sum = 0;
    if (selector < 0) {
    early:
        return before(0) + sum;
    }
    do {
        if (selector == 9) goto late;
        switch (selector) {
        case 0: sum += 1; break;
        case 1: sum += 2; continue;
        case 2: sum += after(1); FILLER /* fall through */
        case 3: sum += before(2); break;
        case 4: sum += table[rounds & 3]; break;
        case 5: goto early;
        case 6: goto *exits[rounds];
        case 7: sum += 7; break;
        }
        sum += 100;
    } while (--rounds != -1);
late:
    return after(sum & 3) + sum;
}

APART static int after(int x) { return before(x); }

/* Bodies on both sides of the end of a short branch's reach. */
#define STEP sink += 0x10001;
#define AROUND(name, body) APART int name(int n) { sink = 0; while (n--) if (n & 1) { body } return (short)sink; }
AROUND(steps0, )
AROUND(steps5, TIMES4(STEP) STEP)
AROUND(steps7, TIMES4(STEP) STEP STEP STEP)
AROUND(steps12, TIMES4(STEP STEP STEP))
AROUND(steps13, TIMES4(STEP STEP STEP) STEP)

int main(void) {
    static const short expected[] = {205, 5, 213, 209, 207, 1, 1, 217, 201, 1};
    for (int selector = 0; selector < 10; selector++) CHECK(across(HIDDEN(selector), HIDDEN(1)) == expected[selector]);
    CHECK(across(HIDDEN(6), HIDDEN(0)) == 1 && across(HIDDEN(-1), 0) == 1);
    int n = HIDDEN(4);
    CHECK(steps0(n) + steps5(n) + steps7(n) + steps12(n) + steps13(n) == 74);
    return 0;
}
