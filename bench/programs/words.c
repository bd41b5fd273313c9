/* Text tools: word counts in a hash table, spelling suggestions, a search, word wrap, and numbers in decimal. */
#include <ctype.h>

#include "bench.h"

#define MAX_TEXT 16000
#define MAX_WORD 15
#define BUCKETS 211
#define COLUMNS 38

struct word {
  struct word *next;
  int count;
  char text[MAX_WORD + 1];
};

static char text[MAX_TEXT + 1], page[2 * MAX_TEXT];
static struct word words[512], *buckets[BUCKETS];
static int word_count;

static struct word *look_up(const char *spelling) {
  unsigned hash = 0;
  for (const char *c = spelling; *c; c++) hash = hash * 31 + *c;
  struct word **bucket = &buckets[hash % BUCKETS];
  for (struct word *word = *bucket; word; word = word->next)
    if (strcmp(word->text, spelling) == 0) return word;
  require(word_count < COUNT(words), "room for the words");
  struct word *word = &words[word_count++];
  strcpy(word->text, spelling);
  word->next = *bucket;
  return *bucket = word;
}

static void count_words(const char *c) {
  while (*c) {
    char spelling[MAX_WORD + 1];
    int length = 0;
    for (; isalpha((unsigned char)*c); c++)
      if (length < MAX_WORD) spelling[length++] = tolower((unsigned char)*c);
    spelling[length] = '\0';
    if (length > 0) look_up(spelling)->count++;
    else c++;
  }
}

static int minimum(int a, int b) { return a < b ? a : b; }

static int edit_distance(const char *a, const char *b) {
  int row[MAX_WORD + 1], length = strlen(b);
  for (int j = 0; j <= length; j++) row[j] = j;
  for (int i = 0; a[i]; i++) {
    int diagonal = row[0]++;
    for (int j = 1; j <= length; j++) {
      int best = minimum(minimum(row[j], row[j - 1]) + 1, diagonal + (a[i] != b[j - 1]));
      diagonal = row[j];
      row[j] = best;
    }
  }
  return row[length];
}

static const struct word *suggest(const char *typed) {
  const struct word *best = NULL;
  int best_distance = 100;
  for (int i = 0; i < word_count; i++) {
    int distance = edit_distance(typed, words[i].text);
    if (distance < best_distance) best_distance = distance, best = &words[i];
  }
  return best;
}

/* Horspool's method. */
static int occurrences(const char *pattern, int size) {
  unsigned char skip[256];
  int length = strlen(pattern), count = 0;
  memset(skip, length, sizeof skip);
  for (int i = 0; i < length - 1; i++) skip[(unsigned char)pattern[i]] = length - 1 - i;
  for (int at = 0; at + length <= size; at += skip[(unsigned char)text[at + length - 1]]) {
    int i = length - 1;
    while (i >= 0 && text[at + i] == pattern[i]) i--;
    if (i < 0) count++;
  }
  return count;
}

static char *put_number(char *out, unsigned number, int width) {
  for (int i = width - 1; i >= 0; i--, number /= 10) out[i] = '0' + number % 10;
  out[width] = ' ';
  return out + width + 1;
}

/* Writes numbered lines, and returns their size. */
static int wrap(const char *in, char *out) {
  char *start = out;
  for (unsigned line = 1; *in; line++) {
    int length = 0, last_space = COLUMNS;
    for (; in[length] && in[length] != '\n' && length < COLUMNS; length++)
      if (in[length] == ' ') last_space = length;
    if (length == COLUMNS) length = last_space;
    out = put_number(out, line, 4);
    while (length-- > 0) *out++ = *in++;
    *out++ = '\n';
    if (*in == ' ' || *in == '\n') in++;
  }
  return out - start;
}

int main(void) {
  static const char *const typed[] = {"dragn", "casle", "treasur"};
  int size = read_input(text, MAX_TEXT);
  count_words(text);
  report("words", word_count);
  for (int i = 0; i < COUNT(typed); i++) {
    const struct word *word = suggest(typed[i]);
    require(edit_distance(word->text, typed[i]) == 1, "a near word");
    report(word->text, word->count * 1000 + occurrences(word->text, size));
  }
  report("page", mix_bytes(0, page, wrap(text, page)));
  return 0;
}
