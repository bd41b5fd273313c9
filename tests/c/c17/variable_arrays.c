/* C17 6.7.6.2: variable-length arrays. */
#include "../check.h"

int corner(int rows, int columns, short table[*][*]);
int corner(int rows, int columns, short table[rows][columns]) {
  columns = 0;
  return table[rows - 1][1] + sizeof *table;
}

/* Together these arrays are larger than the machine. */
void reuse(int size) {
  int round = 0;
again:;
  volatile char first[size];
  first[size - 1] = 1;
  for (int i = 0; i < 2; i++) {
    volatile char second[size];
    second[0] = second[size - 1] = 2;
    if (i) break;
    continue;
  }
  CHECK(first[size - 1] == 1);
  if (++round < 2000) goto again;
}

int main(void) {
  int n = 3;
  typedef short Row[n++];
  Row table[n];
  n = 100;
  CHECK(sizeof(Row) == 6 && sizeof table == 24);
  table[3][1] = 7;
  Row *row = table;
  CHECK(corner(4, 3, table) == 13 && (row + 3)[0][1] == 7 && &table[3] - row == 3);
  CHECK(sizeof *row++ == 6 && row == table + 1 && sizeof(char[n--]) == 100 && n == 99);
  CHECK((char *)((char(*)[n])table + 1) == (char *)table + 99);
  reuse(10001);
}
