/* The matrices of the SELF paper: a form that declares them, their arithmetic, and equations that solve themselves. */

#pragma cc68k extensible

#include <assert.h>
#include <stdio.h>
#include <string.h>

enum { MOST = 10 };
typedef struct matrix { int rows, columns; double at[MOST][MOST]; } matrix;

declaration (identifier v separated by :, int rows, int columns) MATRIX v(rows, columns) repeated by ,
means {
    _Static_assert(rows <= MOST && columns <= MOST, "this matrix is too large");
    matrix v = { rows, columns };
}

static matrix matrix_combine(const matrix *a, double factor, const matrix *b) {
    assert(a->rows == b->rows && a->columns == b->columns);
    matrix sum = *a;
    for (int i = 0; i < a->rows; i++)
        for (int j = 0; j < a->columns; j++) sum.at[i][j] += factor * b->at[i][j];
    return sum;
}

static matrix matrix_multiply(const matrix *a, const matrix *b) {
    assert(a->columns == b->rows);
    matrix product = { a->rows, b->columns };
    for (int i = 0; i < a->rows; i++)
        for (int j = 0; j < b->columns; j++)
            for (int k = 0; k < a->columns; k++) product.at[i][j] += a->at[i][k] * b->at[k][j];
    return product;
}

static matrix matrix_identity(int size) {
    matrix identity = { size, size };
    for (int i = 0; i < size; i++) identity.at[i][i] = 1;
    return identity;
}

formula (any0 &a) <=> (any0 &b) -> void {
    char kept[sizeof a];
    memcpy(kept, &a, sizeof a), memmove(&a, &b, sizeof a), memcpy(&b, kept, sizeof a);
}

formula | (double x) | -> double { return x < 0 ? -x : x; }

/* Gauss-Jordan elimination. */
static matrix matrix_invert(const matrix *of) {
    assert(of->rows == of->columns);
    int size = of->rows;
    matrix a = *of, inverse = matrix_identity(size);
    for (int j = 0; j < size; j++) {
        int pivot = j;
        for (int i = j + 1; i < size; i++)
            if (|a.at[i][j]| > |a.at[pivot][j]|) pivot = i;
        a.at[j] <=> a.at[pivot], inverse.at[j] <=> inverse.at[pivot];
        double divisor = a.at[j][j];
        assert(divisor != 0);
        for (int k = 0; k < size; k++) a.at[j][k] /= divisor, inverse.at[j][k] /= divisor;
        for (int i = 0; i < size; i++) {
            double factor = i == j ? 0 : a.at[i][j];
            for (int k = 0; k < size; k++) a.at[i][k] -= factor * a.at[j][k], inverse.at[i][k] -= factor * inverse.at[j][k];
        }
    }
    return inverse;
}

formula (const matrix &a) + (const matrix &b) -> matrix { return matrix_combine(&a, 1, &b); }
formula (const matrix &a) - (const matrix &b) -> matrix { return matrix_combine(&a, -1, &b); }
formula (const matrix &a) * (const matrix &b) -> matrix = matrix_multiply;
formula / (const matrix &a) -> matrix = matrix_invert;

/* A side of an equation that has an unknown in it. The paper makes it a procedure that solves for the unknown. C has no
   closures, so it is that procedure's effect: if the side equals B, the unknown is `factor * B - offset`. */
typedef struct side { matrix *unknown, factor, offset; } side;

formula (matrix &x) ? -> side { return (side){ &x, matrix_identity(x.rows), { x.rows, x.columns } }; }
formula (const matrix &a) + (const side &p) -> side { return (side){ p.unknown, p.factor, p.offset + p.factor * a }; }
formula (const matrix &a) * (const side &p) -> side { return (side){ p.unknown, p.factor * /a, p.offset }; }
formula (const side &p) = (const matrix &b) -> void { *p.unknown = p.factor * b - p.offset; }

formula READ (matrix &a) FROM (const double *numbers) -> void {
    for (int i = 0; i < a.rows; i++)
        for (int j = 0; j < a.columns; j++) a.at[i][j] = *numbers++;
}

formula PRINT (const matrix &a) -> void {
    for (int i = 0; i < a.rows; i++)
        for (int j = 0; j < a.columns; j++) printf(j + 1 < a.columns ? "%9.3f" : "%9.3f\n", a.at[i][j]);
    putchar('\n');
}

mark READ PRINT below all;
