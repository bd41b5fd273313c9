#include "../check.h"

// Before the pragma, these are plain names.
static int before(int mark, int formula) { return mark * formula; }

#pragma cc68k extensible

formula (int a) ** (int n) -> int { return n ? a * (a ** (n - 1)) : 1; }
formula (int a) avg (int b) -> int { return (a + b) / 2; }
formula (int a) minus (int b) -> int { return a - b; }
formula (int a) <=> (int b) -> int { return (a > b) - (a < b); }
formula not (int a) -> int { return !a; }
formula (int n) ! -> int { return n ? n * ((n - 1)!) : 1; }
formula (int n) % -> double { return n / 100.0; }
formula / (double x) -> double { return 1 / x; }
formula | (int x) | -> int { return x < 0 ? -x : x; }
formula (int x) between (int a) and (int b) -> int { return a <= x && x <= b; }
formula (int a) and (int b) -> int { return a && b; }
formula (int a) if (int c) -> int { return c ? a : 0; }
formula (int a) if (int c) else (int b) -> int { return c ? a : b; }
formula (int x) is odd -> int { return x & 1; }
formula (int a) @ (int b) -> int { return 10 * a + b; }
formula (int a) × (int b) -> int { return a * b; }
formula (int a) then (int b) -> int { return b; }
formula answer -> int { return 42; }

mark ** ! above all, ** below **;
mark avg above all, avg below * / %;
mark minus above all, minus below * / %, minus equals minus + -;
mark between is <=> above all, between is <=> below * / % + - << >>;
mark not below all but && || ? =, not above && || ? =;
mark and if below all but =, and if above =;
mark @ × above all, @ below ×, @ equals @;
mark then below all;

int main(void) {
    int x = 5, *p = &x, **q = &p;
    CHECK(before(2, 3) == 6);
    CHECK(2 ** 3 ** 2 == 512 && 2 * 3 ** 2 == 18 && 3 ** 2 * 2 == 18 && -2 ** 2 == 4);
    CHECK(2 * *p == 10 && **q == 5 && 2**2 == 4);
    CHECK(1 + 2 avg 4 * 2 + 1 == 7);
    CHECK(10 minus 3 minus 2 == 5 && 10 - 3 minus 2 == 5 && 10 minus 3 + 2 == 9 && 10 minus 2 * 3 == 4);
    CHECK((1 <=> 2) == -1 && 1 + 1 <=> 2 == 0 && 1 <= 2);
    CHECK((not 1 == 2) == 1 && not 0 && 1);
    CHECK(2 * 3! + 1 == 13 && 3 != 4 && !0);
    CHECK(50% == 0.5 && 7 % 4 == 3 && 7 % -4 == 3 && 2 * (25%) == 0.5);
    CHECK(/4 == 0.25 && 8 * /4 + 1 == 3 && 8 / 4 == 2);
    CHECK(|-3| + |2 - 7| == 8 && | |-2| - 5| == 3 && |(1 | 2)| == 3 && (4 | 1) == 5);
    CHECK(x between 1 + 1 and 2 * 3 && !(x between 6 and 9));
    CHECK((x between 1 and 9 and 0) == 0);
    CHECK((7 if x > 1 else 8) == 7 && (7 if x < 1 else 8) == 8 && (7 if x < 1) == 0);
    CHECK(x + 2 is odd && 1 @ 2 @ 3 == 123 && 1 @ 2×3 == 16 && answer + 1 == 43);
    CHECK((x = 1 then 9) == 9 && x == 1);

    // C's own operators group as ever.
    int a, b;
    a = b = x ? 2 : x ? 3 : 4;
    a += b <<= 1 + 1;
    CHECK(a == 10 && b == 8 && 1 - 2 - 3 == -4 && (1 | 2 ^ 3 & 4 == 4) == 3 && (0 ?: 6) == 6 && sizeof a + 1 == sizeof(int) + 1);

    // The dialect reserves no word.
    {
        int mark = 1, formula = 2, declaration = 3, not = 4, avg = 6;
        mark = formula + declaration;
        not++;
        CHECK(mark == not && avg avg avg == 6);
    }

    // Marks, formulas and precedence end with their block.
    {
        formula (int a) avg (int b) -> int { return 100; }
        formula (int a) +- (int b) -> int { return a * b; }
        mark avg above *;
        CHECK(2 * 1 avg 1 == 200 && (3 +- 2) == 6);
    }
    CHECK(2 * 1 avg 4 == 3 && (3 +- 2) == 1);
}
