/* Uses each thing that a machine with an operating system supplies. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const greeting[] = {"hello", "world"};

int main(int argc, char **argv) {
  printf("%s %s %.2f\n", greeting[0], greeting[1], 2.5 * argc);
  for (int i = 1; i < argc; i++) printf("[%s]\n", argv[i]);

  FILE *file = fopen("FIRST.TXT", "w");
  fputs("one\n", file);
  fclose(file);
  rename("FIRST.TXT", "NOTES.TXT");
  file = fopen("NOTES.TXT", "a+");
  rewind(file);
  fputs("two\n", file);
  fseek(file, -4, SEEK_END);
  char line[8];
  long position = ftell(file);
  printf("%ld %s", position, fgets(line, sizeof line, file));
  fputs("scrap", tmpfile());
  if (!fopen("FIRST.TXT", "r") && errno == ENOENT) puts("renamed");

  for (int i = 0; i < 5; i++) memset(malloc(20000), 0xff, 20000);
  fflush(stdout);
  fputs("the end\n", stderr);
  return 42;
}
