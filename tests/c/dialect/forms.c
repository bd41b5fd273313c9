#include "../check.h"
#pragma cc68k extensible

struct grid { int rows, columns; int *cells; };

declaration (identifier v separated by :, int rows, int columns) GRID v(rows, columns) repeated by ,
means {
    int cells[rows * columns];
    struct grid v = { .rows = rows, .columns = columns, .cells = cells };
}

// Each has cells of its own, and the user's name `cells` is another thing.
GRID one:two(2, 3), cells(1, 1);

declaration (identifier name, identifier items separated by ,) ENUM name { items } means { enum name { items... }; }
ENUM colour { red, green, blue };

declaration (typename T, identifier name, expression values separated by ,) TABLE T name = values
means { static const T name[] = { values... }; }
TABLE const char *words = "a", "b";

// A form may declare functions, formulas and forms, and use other forms.
declaration (identifier name, typename T, int size) STACK name of T[size] means {
    T items[size];
    int depth;
    int has_room(void) { return depth < size; }
    typedef struct { int depth; } tag;
    tag name;
    formula (tag s) << (T x) -> tag { if (has_room()) items[depth++] = x; return (tag){ .depth = depth }; }
    formula * (tag s) -> T { return items[--depth]; }
}
STACK numbers of long[2];
STACK depth of char[4];

declaration (identifier v, int size) SQUARE v(size) means { GRID inner:v(size, size); v.cells = inner.cells; }

static int limit = 7;
declaration (identifier v, expression start) CLAMPED v from start means {
    extern int shared;
    int tries = 0, v = start;
again:
    if (v > limit && tries++ < 100) { v--; goto again; }
    shared += start;
}
int shared;

declaration (identifier new, identifier old) ALIAS new for old means { typeof(old) *new = &old; }

int main(void) {
    CHECK(one.rows == 2 && two.columns == 3 && one.cells != two.cells && cells.rows == 1);
    CHECK(blue == 2 && sizeof words == 2 * sizeof(char *) && *words[1] == 'b');
    CHECK((numbers << 1 << 2 << 3).depth == 2 && (depth << 'x').depth == 1 && *numbers == 2 && *depth == 'x');

    int n = 2, rows = 5;
    GRID a:b(n++, rows), columns(1, 2);
    CHECK(n == 3 && a.rows == 2 && b.rows == 2 && b.columns == 5 && columns.columns == 2 && a.cells != b.cells);
    SQUARE inner(2);
    CHECK(inner.rows == 2);

    int limit = 1, tries = 20;
    CLAMPED low from tries;
    CLAMPED again from limit++ + 8;
    CHECK(low == 7 && again == 7 && tries == 20 && limit == 2 && shared == 29);

    ALIAS pointer for tries;
    CHECK(pointer == &tries);

    {
        declaration (identifier v) GRID v means { int v = 9; }
        for (GRID i; i < 10; i++) CHECK(i == 9);
    }
    GRID last(1, 1);
    int GRID = 3;
    GRID++;
    CHECK(last.rows == 1 && GRID == 4);
}
