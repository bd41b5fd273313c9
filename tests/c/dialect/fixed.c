#include "../check.h"

// These are names in the extension too.
#define bits 3
#define name "text"

// An import in a block brings its syntax to that block alone.
static int in_a_block(int mark) {
    int dot = mark;
    {
#import <fixed>
        vec2 v = { (fixed)dot, FIXED(2) };
        dot = (int)(v dot v);
    }
    int vector2 = 1;
    vector2 += dot;
    return vector2;
}

#import <fixed>
#import <fixed>

fixed_point angle(short, long, 6);
vector3 point(short);
static const fixed table[] = { FIXED(0.5), FIXED(-2.25) };

int main(void) {
    fixed a = table[0], b = table[1];
    CHECK(in_a_block(bits) == 14 && sizeof name == 5);
    CHECK((a * b + a).raw == -40960 && (double)(b / a) == -4.5 && (float)(b % a) == -0.25f && (int)b == -3);
    CHECK(a * 4 == 2 && 4 * a == 2 && b / 3 == FIXED(-0.75) && 1 / a == 2 && a + 1 > 1 && 1 - a <= a && a != 0);
    CHECK(|b| == -b && +a == a && !(a - a) && a << 2 == 2 && a >> 1 == (fixed)0.25 && (long)(fixed)30000 == 30000);
    a++, b -= a, a *= a;
    CHECK(a == FIXED(2.25) && b == FIXED(-3.75));

    fixed8 c = FIXED8(1.5);
    angle d = (angle)2.5;
    CHECK(sizeof c == 2 && (c * c).raw == 576 && (short)(d * d / 2) == 3 && d.raw == 160);
    CHECK((fixed)c == FIXED(1.5) && (fixed8)b == FIXED8(-3.75) && (unsigned char)a == 2 && (long long)b == -4);
    CHECK((_Bool)FIXED(0.25) && (char)c == 1);

    vec2 u = { a, b };
    CHECK(u + u == 2 * u && u - u == (vec2){} && -u != u && u * FIXED(0.5) == u / 2 && u cross u == 0);
    point x = { 1, 0, 0 }, y = { 0, 2, 0 };
    CHECK(x cross y == (point){ 0, 0, 2 } && x cross y dot (point){ 1, 1, 1 } + 1 == 3 && (y * 3L).y == 6);
}
