/* Fixed-point numbers and vectors: a ball bounces in a box, and a triangle is lit. */

#include <stdio.h>
#import <fixed>

static const vec2 gravity = { FIXED(0), FIXED(-0.25) };
static const fixed bounce = FIXED(0.75);

formula (any0 x) between (any0 low) and (any0 high) -> int { return low <= x && x <= high; }
mark between above all, between below * / % + - << >>;

static fixed square_root(fixed x) {
    fixed root = x / 2 + 1;
    for (int i = 0; i < 8; i++) root = (root + x / root) / 2;
    return root;
}

formula | (vec3 v) | -> fixed { return square_root(v dot v); }

int main(void) {
    vec2 place = { FIXED(2), FIXED(10) }, speed = { FIXED(1.5), FIXED(0) };
    for (int frame = 1; frame <= 24; frame++) {
        speed += gravity;
        place += speed;
        if (!(place.x between FIXED(0) and FIXED(20))) speed.x = -speed.x;
        if (place.y < 0) place.y = -place.y, speed.y *= -bounce;
        if (frame % 4 == 0) printf("frame %2d: %7.3f %7.3f\n", frame, (double)place.x, (double)place.y);
    }

    vec3 a = { FIXED(1) }, b = { .y = FIXED(2) }, c = { .z = FIXED(3) }, light = { .z = FIXED(1) };
    vec3 normal = (b - a) cross (c - a);
    printf("area %.3f, light %.3f\n", (double)(|normal| / 2), (double)(normal / |normal| dot light));
}
