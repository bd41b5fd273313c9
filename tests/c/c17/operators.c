/* C17 6.5: operators, their precedence, and how often and in which order their operands are evaluated. */
#include "../check.h"

int calls, cell, cells[4];
int count(int value) { return calls++, value; }
int *place(void) { return calls++, &cell; }
int overwrite(void) { return cell = 8, 1; }
void nothing(void) { calls += 10; }
struct triple { char bytes[6]; } triples[9];

int main(void) {
  CHECK(1 + 2 * 3 - 4 / 2 == 5 && 10 - 3 - 2 == 5 && (1 << 2 + 1) == 8 && (6 & 3 ^ 1 | 8) == 11);
  CHECK((3 > 2 > 1) == 0 && (1 || 0 && 0) == 1 && (0 ? 1 : 0 ? 2 : 3) == 3);

  CHECK((count(0) && count(1)) == 0 && (count(5) || count(1)) == 1 && calls == 2);
  CHECK((calls ? count(7) : count(8)) == 7 && calls == 3);
  calls ? nothing() : (void)count(0);
  CHECK(sizeof count(0) == 4 && _Generic(count(0), int: calls, default: count(0)) == 13);

  calls = 0;
  CHECK((*place() += 5) == 5 && (*place())++ == 5 && --*place() == 5 && calls == 3);
  cell |= overwrite();
  CHECK(cell == 9);

  unsigned char byte = 250;
  CHECK((byte += 10) == 4 && (byte = 511) == 255 && byte++ == 255 && byte == 0);
  CHECK((byte -= 1.5 - 3) == 1 && (byte <<= 7) == 128 && (byte /= -1) == 128);
  _Bool truth = 0;
  CHECK(truth++ == 0 && truth++ == 1 && truth == 1 && --truth == 0 && --truth == 1);
  float single = 0.5f;
  CHECK(single++ == 0.5f && (single *= 3) == 4.5f);

  int *pointer = cells, index = 0;
  *pointer++ = cells[++index] = 3;
  CHECK(cells[0] == 3 && *pointer == 3 && (-1)[pointer] == 3 && pointer - cells == 1 && pointer > cells);
  struct triple *volatile last = triples + 8;
  CHECK(last - triples == 8 && triples - last == -8 && (char *)(last - 1u) == triples[7].bytes);
  CHECK(&triples[5] - &triples[2] == 3 && sizeof(0, cells) == sizeof(int *) && (***count)(2) == 2);
}
