#include "../check.h"
#include <errno.h>
#include <stdio.h>
#include <string.h>

static void check_text(const char *name) {
  char line[8];
  FILE *file = fopen(name, "w");
  CHECK(fprintf(file, "%d two\n", 1) == 6 && fputs("a long line\n", file) >= 0 && fputc('z', file) == 'z');
  CHECK(ftell(file) == 19 && fgetc(file) == EOF && ferror(file) && fclose(file) == 0);
  CHECK(!fopen(name, "wx") && errno == EEXIST);

  file = fopen(name, "a+");
  rewind(file);
  CHECK(fputs("!", file) >= 0 && ftell(file) == 20 && fseek(file, 0, SEEK_SET) == 0);
  int number;
  CHECK(fscanf(file, "%d %s ", &number, line) == 2 && number == 1 && !strcmp(line, "two") && ftell(file) == 6);
  CHECK(!strcmp(fgets(line, sizeof line, file), "a long ") && !strcmp(fgets(line, sizeof line, file), "line\n"));
  CHECK(ungetc('y', file) == 'y' && !strcmp(fgets(line, sizeof line, file), "yz!") && feof(file));
  CHECK(!fgets(line, sizeof line, file) && fseek(file, -2, SEEK_END) == 0 && !feof(file) && getc(file) == 'z');
  CHECK(freopen(name, "w+", file) == file && getc(file) == EOF && fclose(file) == 0);
}

static void check_blocks(FILE *file) {
  static short written[3000], read[3000];
  for (int i = 0; i < 3000; i++) written[i] = i * 7;
  CHECK(fwrite(written, 2, 10, file) == 10 && fwrite(written + 10, 2, 2990, file) == 2990);
  rewind(file);
  fpos_t position;
  CHECK(fread(read, 2, 3, file) == 3 && fgetpos(file, &position) == 0 && fread(read + 3, 2, 4000, file) == 2997);
  CHECK(memcmp(read, written, sizeof read) == 0);
  CHECK(fsetpos(file, &position) == 0 && fputc(9, file) == 9 && fseek(file, -1, SEEK_CUR) == 0 && getc(file) == 9);
}

int main(void) {
  char name[L_tmpnam], new_name[L_tmpnam];
  CHECK(tmpnam(name) && tmpnam(new_name));
  check_text(name);
  CHECK(rename(name, new_name) == 0 && !fopen(name, "r") && errno == ENOENT);
  CHECK(remove(new_name) == 0 && remove(new_name) != 0);
  check_blocks(tmpfile());
}
