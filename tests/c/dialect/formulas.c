#include "../check.h"
#pragma cc68k extensible

typedef struct pair { int x, y; } pair;
typedef struct meters { long n; } meters;

static int calls;
static pair counted(pair p) { calls++; return p; }
static pair subtract(pair a, pair b) { return (pair){ a.x - b.x, a.y - b.y }; }
static void clear(pair *p) { p->x = p->y = 0; }

formula (struct pair a) + (struct pair b) -> struct pair { return (pair){ a.x + b.x, a.y + b.y }; }
formula (pair a) + (int n) -> pair { return a + (pair){ n, n }; }
formula (pair) - (pair) -> pair = subtract;
formula (pair a) * (int n) -> pair { return (pair){ a.x * n, a.y * n }; }
formula (int n) * (pair a) -> pair { return a * n; }
formula (pair a) == (pair b) -> int { return a.x == b.x && a.y == b.y; }
formula (pair a) < (pair b) -> int { return a.x < b.x; }
formula - (pair a) -> pair { return a * -1; }
formula * (pair a) -> typeof((pair){ 0 }.x) { return a.x * a.y; }
formula (pair &a) [(int i)] -> int & { return *(i ? &a.y : &a.x); }
formula (pair &a) *= (pair b) -> void { a.x *= b.x; }
formula (pair &a) = (int n) -> pair & { a.x = a.y = n; return a; }
formula (meters &m) -- -> long { return m.n -= 10; }
formula wipe (pair &) -> void = clear;
formula (long n) -> meters { return (meters){ n }; }
formula (meters m) -> double { return m.n; }

formula kind (int x) -> char { return 'i'; }
formula kind (long x) -> char { return 'l'; }
formula kind (double x) -> char { return 'd'; }
formula kind (const char *x) -> char { return 's'; }
formula kind (pair x) -> char { return 'p'; }
formula what (any0 x) -> char { return 'a'; }
formula what (any0 *x) -> char { return '*'; }
formula what (int x) -> char { return 'i'; }
mark kind what above all;

formula (any0 a) max (any0 b) -> any0 { return a < b ? b : a; }
formula (any0 a) plus (any1 b) -> typeof(a + b) { return a + b; }
formula (any0 &a) <=> (any0 &b) -> void { any0 kept = a; a = b; b = kept; }
formula count (any0 &array) -> int { return sizeof array / sizeof array[0]; }
formula (any0 x) |> (any1 (*f)(any0)) -> any1 { return f(x); }
formula (any0 n) gcd (any0 m) -> any0 { return m ? m gcd (n % m) : n; }
formula twice (const long &n) -> long { return n + n; }
formula (any0 *p) has (any0 x) -> int { return sizeof x; }
mark max plus count gcd twice has |> above all;

// A body's names are those of its own place.
static const int scale = 10;
formula scaled (any0 x) -> any0 { goto end; end: return x * scale; }

typedef struct later { int n; } later;
formula (later a) < (later b) -> int { return a.n > b.n; }

int main(void) {
    pair a = { 1, 2 }, b = { 10, 20 }, all[2] = { a, b }, *p = all;
    CHECK(a + b * 2 == (pair){ 21, 42 } && 2 * a - b == (pair){ -8, -16 } && -a == (pair){ -1, -2 } && *b == 200);
    CHECK(counted(a) + counted(b) == (pair){ 11, 22 } && calls == 2);
    *p++ += b;
    CHECK(p == all + 1 && all[0] == (pair){ 11, 22 });
    CHECK(a++ == (pair){ 1, 2 } && ++a == (pair){ 3, 4 });
    a *= b, a *= 2;
    CHECK(a == (pair){ 60, 8 });
    a[1] = 7, a[0]++;
    CHECK(a.x == 61 && a[1] == 7);
    (a = 5).y++;
    CHECK(a == (pair){ 5, 6 });
    a = b;
    wipe b;
    CHECK(a == (pair){ 10, 20 } && b == (pair){ 0, 0 });
    meters m = (meters)25;
    CHECK(m-- == 15 && (double)m == 15);

    short small = 1;
    CHECK(kind 1 == 'i' && kind 1L == 'l' && kind small == 'i' && kind 1.f == 'd' && kind "" == 's' && kind a == 'p');
    CHECK(what 1 == 'i' && what small == 'a' && what &a == '*' && what all == '*');

    int i = 3, j = 4;
    CHECK(i++ max j++ == 4 && i == 4 && j == 5);
    CHECK(small max 2.5 == 2.5 && sizeof(small max small) == sizeof small && (a max b) == a);
    CHECK(((later){ 1 } max (later){ 2 }).n == 1);
    CHECK(1 plus 0.5 == 1.5 && a plus 1 == (pair){ 11, 21 } && count all == 2 && 12 gcd 18 == 6);
    CHECK(a |> counted == a && twice small == 2 && "x" has 1 == 1);
    i <=> j, a <=> b;
    CHECK(i == 5 && j == 4 && b.x == 10);

    int scale = 3;
end:
    CHECK((scaled scale) == 30);

    // A formula in a block may use what the block declares, but for its variables.
    switch (i) {
    case 5: {
        typedef struct { int n; } local;
        static int base = 100;
        formula (local a) + (local b) -> int { switch (a.n) { case 5: return base + b.n; } return 0; }
        CHECK((local){ 5 } + (local){ 1 } == 101);
        return 0;
    }
    }
    return 1;
}
