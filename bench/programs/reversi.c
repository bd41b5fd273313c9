/* Reversi against itself: a random opening, then alpha-beta search to the end of the game. */
#include "bench.h"

#define SIZE 8
#define DEPTH 2
#define INFINITE 100000

enum { WHITE = -1, EMPTY, BLACK };

typedef struct {
  signed char cells[SIZE][SIZE];
} Board;

static const int weights[SIZE / 2][SIZE / 2] = {{50, -8, 6, 4}, {-8, -16, -2, -1}, {6, -2, 3, 1}, {4, -1, 1, 1}};
static int positions;

static int on_board(int row, int column) { return row >= 0 && row < SIZE && column >= 0 && column < SIZE; }

/* How many discs a move captures in one direction. */
static int captures(const Board *board, int row, int column, int down, int right, int player) {
  int count = 0;
  for (row += down, column += right; on_board(row, column); row += down, column += right) {
    if (board->cells[row][column] == player) return count;
    if (board->cells[row][column] == EMPTY) break;
    count++;
  }
  return 0;
}

/* Writes the position after a move to `after`. Returns 0 if the move is not legal. */
static int play(const Board *board, int row, int column, int player, Board *after) {
  int total = 0;
  if (board->cells[row][column] != EMPTY) return 0;
  for (int down = -1; down <= 1; down++) {
    for (int right = -1; right <= 1; right++) {
      int count = down || right ? captures(board, row, column, down, right, player) : 0;
      if (count == 0) continue;
      if (total == 0) *after = *board;
      total += count;
      for (int i = 0; i <= count; i++) after->cells[row + i * down][column + i * right] = player;
    }
  }
  return total;
}

static int evaluate(const Board *board) {
  int value = 0;
  for (int row = 0; row < SIZE; row++) {
    for (int column = 0; column < SIZE; column++) {
      int weight = weights[row < 4 ? row : 7 - row][column < 4 ? column : 7 - column];
      if (board->cells[row][column] == BLACK) value += weight;
      else if (board->cells[row][column] == WHITE) value -= weight;
    }
  }
  return value;
}

static int search(const Board *board, int player, int depth, int alpha, int beta, Board *best) {
  int moved = 0;
  positions++;
  if (depth == 0) return player * evaluate(board);
  for (int square = 0; square < SIZE * SIZE && alpha < beta; square++) {
    Board after;
    if (!play(board, square / SIZE, square % SIZE, player, &after)) continue;
    int value = -search(&after, -player, depth - 1, -beta, -alpha, NULL);
    moved = 1;
    if (value > alpha) {
      alpha = value;
      if (best) *best = after;
    }
  }
  return moved ? alpha : -search(board, -player, depth - 1, -beta, -alpha, NULL);
}

int main(void) {
  uint32_t seed = read_seed();
  Board board = {0}, next;
  int player = BLACK, discs = 0;
  board.cells[3][3] = board.cells[4][4] = WHITE;
  board.cells[3][4] = board.cells[4][3] = BLACK;
  for (int moves = 0; moves < 30;) {
    uint32_t choice = next_random(&seed);
    if (!play(&board, choice & 7, choice >> 3 & 7, player, &next)) continue;
    board = next;
    player = -player;
    moves++;
  }
  for (int passes = 0; passes < 2; player = -player) {
    next = board;
    search(&board, player, DEPTH, -INFINITE, INFINITE, &next);
    passes = memcmp(&board, &next, sizeof board) == 0 ? passes + 1 : 0;
    board = next;
  }
  for (int square = 0; square < SIZE * SIZE; square++) discs += board.cells[square / SIZE][square % SIZE] != EMPTY;
  require(discs > 34, "the game went on");
  report("positions", positions);
  report("board", mix_bytes(0, &board, sizeof board));
  return 0;
}
