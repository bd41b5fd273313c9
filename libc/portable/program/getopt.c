/* As POSIX has it: the options end at the first operand. */
#include "program.h"
#include <string.h>
#include <unistd.h>

char *optarg;
int opterr = 1, optind = 1, optopt;

static int complain(const char *program, const char *options, const char *fault) {
  const char letter[] = {optopt, '\n', '\0'}, *parts[] = {program, fault, letter};
  if (opterr && *options != ':')
    for (int i = 0; i < 3; i++) __report(parts[i]);
  return '?';
}

int getopt(int count, char *const arguments[], const char *options) {
  static int position = 1;
  if (optind >= count || arguments[optind][0] != '-' || !arguments[optind][1]) return -1;
  char *argument = arguments[optind];
  if (strcmp(argument, "--") == 0) return optind++, -1;
  optopt = (unsigned char)argument[position++];
  const char *option = optopt == ':' ? NULL : strchr(options, optopt);
  int takes_value = option && option[1] == ':';
  optarg = takes_value ? argument + position : NULL;
  if (takes_value || !argument[position]) optind++, position = 1;
  if (!option) return complain(arguments[0], options, ": unknown option -");
  if (!takes_value || *optarg) return optopt;
  if (optind == count) return *options == ':' ? ':' : complain(arguments[0], options, ": no value for -");
  optarg = arguments[optind++];
  return optopt;
}
