/* A terminal: a state machine for ANSI escape sequences that writes to a scrolling screen of cells. */
#include "bench.h"

#define COLUMNS 40
#define ROWS 25
#define MAX_TEXT 10000
#define MAX_PARAMETERS 4

enum state { GROUND, ESCAPE, SEQUENCE };

struct style {
  unsigned char foreground : 3, background : 3, bold : 1, inverse : 1;
};

struct cell {
  char character;
  struct style style;
};

struct terminal {
  enum state state;
  int row, column;
  int parameters[MAX_PARAMETERS], parameter_count;
  struct style style;
  uint32_t scrolled_off;
  struct cell cells[ROWS][COLUMNS];
};

static void erase(struct terminal *terminal, int row, int from) {
  for (int column = from; column < COLUMNS; column++) terminal->cells[row][column] = (struct cell){' ', terminal->style};
}

static void line_feed(struct terminal *terminal) {
  terminal->column = 0;
  if (++terminal->row < ROWS) return;
  for (int column = 0; column < COLUMNS; column++) {
    const struct cell *cell = &terminal->cells[0][column];
    int colour = cell->style.inverse ? cell->style.background : cell->style.foreground + 8 * cell->style.bold;
    terminal->scrolled_off = mix(terminal->scrolled_off, colour << 8 | cell->character);
  }
  for (int row = 1; row < ROWS; row++) memcpy(terminal->cells[row - 1], terminal->cells[row], sizeof terminal->cells[0]);
  erase(terminal, --terminal->row, 0);
}

static void set_style(struct style *style, int code) {
  if (code == 0) *style = (struct style){.foreground = 7};
  else if (code == 1) style->bold = 1;
  else if (code == 7) style->inverse = 1;
  else if (code >= 30 && code <= 37) style->foreground = code - 30;
  else if (code >= 40 && code <= 47) style->background = code - 40;
}

static int limit(int value, int count) { return value < 0 ? 0 : value >= count ? count - 1 : value; }

static void perform(struct terminal *terminal, char command) {
  int amount = terminal->parameters[0] ? terminal->parameters[0] : 1;
  switch (command) {
  case 'A': terminal->row -= amount; break;
  case 'B': terminal->row += amount; break;
  case 'C': terminal->column += amount; break;
  case 'D': terminal->column -= amount; break;
  case 'H':
    terminal->row = amount - 1;
    terminal->column = terminal->parameters[1] - 1;
    break;
  case 'K': erase(terminal, terminal->row, terminal->column); break;
  case 'm':
    for (int i = 0; i <= terminal->parameter_count; i++) set_style(&terminal->style, terminal->parameters[i]);
    break;
  }
  terminal->row = limit(terminal->row, ROWS);
  terminal->column = limit(terminal->column, COLUMNS);
}

static void receive(struct terminal *terminal, char c) {
  switch (terminal->state) {
  case GROUND:
    switch (c) {
    case '\033': terminal->state = ESCAPE; break;
    case '\n': line_feed(terminal); break;
    case '\r': terminal->column = 0; break;
    case '\t': terminal->column = limit((terminal->column + 8) & ~7, COLUMNS); break;
    default:
      terminal->cells[terminal->row][terminal->column] = (struct cell){c, terminal->style};
      if (++terminal->column == COLUMNS) line_feed(terminal);
    }
    break;
  case ESCAPE:
    terminal->state = c == '[' ? SEQUENCE : GROUND;
    terminal->parameter_count = 0;
    for (int i = 0; i < MAX_PARAMETERS; i++) terminal->parameters[i] = 0;
    break;
  case SEQUENCE:
    if (c >= '0' && c <= '9') {
      int *parameter = &terminal->parameters[terminal->parameter_count];
      *parameter = *parameter * 10 + c - '0';
    } else if (c == ';') {
      if (terminal->parameter_count < MAX_PARAMETERS - 1) terminal->parameter_count++;
    } else {
      perform(terminal, c);
      terminal->state = GROUND;
    }
    break;
  }
}

int main(void) {
  static const char *const sequences[16] = {
      "\033[0m", "\033[1;31m", "\033[32;44m", "\033[7m", "\033[0;36m", "\033[K",  "\033[2A",   "\033[B",
      "\033[3C", "\033[12D",   "\033[20;5H",  "\t",      "\r",         "\033[33m", "\033[1;45m", "\033[m",
  };
  static struct terminal terminal;
  static char text[MAX_TEXT];
  int size = read_input(text, MAX_TEXT);
  uint32_t seed = size;
  for (int i = 0; i < size; i++) {
    receive(&terminal, text[i]);
    if (text[i] == ' ')
      for (const char *c = sequences[next_random(&seed) & 15]; *c; c++) receive(&terminal, *c);
  }
  for (int row = 0; row < ROWS; row++) line_feed(&terminal);
  require(terminal.state == GROUND, "no sequence is left open");
  report("screen", terminal.scrolled_off);
  return 0;
}
