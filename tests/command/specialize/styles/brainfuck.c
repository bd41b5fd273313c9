/* The program is a string, brackets are matched by counting, and `[<]` moves the head by an unknown distance. */
#include "specialize.h"
#include <string.h>

KNOWN(1) void run(const char *text, int input) {
  unsigned char tape[200] = {0};
  int head = 0, length = strlen(text);
  for (int pc = 0; pc < length; pc++) {
    char c = text[pc];
    if (c == '>' || c == '<') head += c == '>' ? 1 : -1;
    else if (c == '+' || c == '-') tape[head] += c == '+' ? 1 : -1;
    else if (c == '.') putchar(tape[head]);
    else if (c == ',') tape[head] = input;
    else if (c == '[' ? !tape[head] : tape[head])
      for (int step = c == '[' ? 1 : -1, depth = step; depth;) pc += step, depth += (text[pc] == '[') - (text[pc] == ']');
  }
}

int main(int argc, char **argv) {
  run(",[>++++[>++>+++>+++>+<<<<-]>+>+>->>+[<]<-]>>.>---.+++++++..+++.>>++.", argument(argc, argv, 8));
}
