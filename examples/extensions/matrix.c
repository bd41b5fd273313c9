/* The program of the SELF paper. `X?` marks the unknown of an equation. */

#include "matrix.h"

int main(void) {
    MATRIX V:W:X:Y(3, 3);

    READ V FROM (double[]){ 2, 1, 0, 1, 3, 1, 0, 1, 4 };
    READ W FROM (double[]){ 1, 2, 3, 4, 5, 6, 7, 8, 10 };
    Y? = V * W;
    V * (Y + X?) = W;
    PRINT Y;
    PRINT X;
    PRINT V * (Y + X);
}
