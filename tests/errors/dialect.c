#pragma cc68k extensible

typedef struct pair { int x, y; } pair;
struct other { int n; };

formula (int a) ** (int b) -> int { return a * b; }
formula (long a) ++ (long b) -> int { return 0; } // error: C already reads what this formula starts with
formula (int a) (int b) -> int { return 0; } // error: two operands need a mark between them
formula (int a) + (int b) -> int { return 0; } // error: an operand must be a structure or union
formula & (pair a) -> int { return 0; } // error: C already reads
formula (any0 a) -> pair { return a; } // error: a conversion cannot have type variables
formula (int a) -> long { return a; } // error: a conversion must lead from or to a structure
formula (void) void -> int { return 0; } // error: an operand cannot be `void`
formula (int a) broken -> int { return a +; } // error: expected an expression
formula (int a) vague -> struct unknown { } // error: a formula cannot yield `struct unknown`
formula (int a) untyped -> { return 0; } // error: expected
formula (pair a) + (pair b) -> pair { return a; }
formula (pair a) * (int n) -> pair { return a; }
formula (long a) with (int b) -> int { return 0; }
formula (int a) with (long b) -> int { return 0; }
formula (int a) from (int b) to (int c) -> int { return 0; }
formula bump (int &n) -> void { n++; }
formula (any0 a) max (any0 b) -> any0 { return a < b ? b : a; } // error: `struct pair` cannot be compared
mark + below *; // error: the precedence between two of C's operators cannot be declared
mark unused;

void uses(pair p, struct other o, int n) {
    (void)(1 + 2 ** 3); // error: `+` and `**` have no declared precedence; add parentheses
    (void)(1 ** 2 ** 3); // error: `**` and `**` have no declared precedence
    p + o; // error: no formula `_ + _` takes `struct pair` and `struct other`; the candidates are `(struct pair) + (struct pair)`
    p * 1.5; // error: no formula `_ * _` takes `struct pair` and `double`
    p / p; // error: this operator cannot take
    1 with 1; // error: is ambiguous for `int` and `int`; the candidates are `(long) with (int)`, `(int) with (long)`
    1 from 2; // error: expected `to` after `_ from _`
    1 unused; // error: `unused` is a mark, but no formula in scope has it here
    bump 1; // error: no formula `bump _` takes `int`
    p max p; // error: the formula `(any0) max (any0)` fails for `any0` = `struct pair`
    formula (int a) plus -> int { return a + n; } // error: a formula cannot use `n`, which belongs to the function
    typedef int row[n];
    formula size -> int { return sizeof(row); } // error: a formula cannot use `row`
    { formula (int a) inner -> int { return a; } }
    n = 1 inner; // error: expected `;`
}

declaration (identifier a, int n) SHORT a means { } // error: `n` must stand once in `SHORT a`
declaration (identifier a separated by :, identifier b separated by :) TWO a = b means { int a, b; } // error: only one blank // error: expected
TWO x:y = z; // error: this `TWO` declaration has errors
declaration (identifier v, int n) ROW v(n) means { int v[n]; }
declaration (identifier v) WRONG v means { int v = missing; } // error: `missing` is not declared

int global;
ROW first[3]; // error: expected `(`, as in `ROW v(n)`
ROW second(global); // error: outside a function, `n` must be a constant
WRONG third; // error: this `WRONG` declaration has errors
int missing;
#pragma cc68k extendable // error: `#pragma cc68k extendable` is not supported
