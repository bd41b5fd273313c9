/* One extension stacked on another: complex.h builds on <fixed>. */

#include <stdio.h>
#include "complex.h"

int main(void) {
    for (fixed y = FIXED(-1); y <= 1; y += FIXED(0.125)) {
        for (fixed x = FIXED(-2); x < FIXED(0.75); x += FIXED(0.046875)) {
            complex c = x + y i, z = c;
            int steps = 0;
            for (; steps < 2 ** 4 && norm z <= 4; steps++) z = z ** 2 + c;
            putchar(steps == 16 ? '#' : " .:-=+"[steps / 3]);
        }
        puts("|");
    }
}
