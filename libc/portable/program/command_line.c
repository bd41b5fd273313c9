#include "../machine.h"

/* Moves the words to the start of the line, each ended by a null character, and counts them. */
static int split(char *line) {
  int count = 0;
  for (char *from = line, *to = line;; count++) {
    while (*from == ' ' || *from == '\t') from++;
    if (!*from) return count;
    for (int quoted = 0; *from;) {
      char next = *from++;
      if (next == '"') quoted = !quoted;
      else if (quoted || (next != ' ' && next != '\t')) *to++ = next;
      else break;
    }
    *to++ = '\0';
  }
}

void __run_command_line(char *name, char *line, char **environment) {
  int count = 1 + split(line);
  char *arguments[count + 1];
  arguments[0] = name;
  for (int i = 1; i < count; i++)
    for (arguments[i] = line; *line++;) continue;
  arguments[count] = NULL;
  __run_program(count, arguments, environment);
}
