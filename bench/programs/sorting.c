/* Sorting and searching: quicksort, Shell's sort through a comparison function, a list merge, and a search tree. */
#include "bench.h"

#define NUMBERS 2000
#define RECORDS 400

typedef struct {
  char name[4];
  int score;
  short level;
} Record;

typedef struct Node {
  struct Node *left, *right;
  int key;
} Node;

static int numbers[NUMBERS], sorted[NUMBERS];
static Record records[RECORDS];
static Node nodes[NUMBERS];

static void insertion_sort(int *values, int count) {
  for (int i = 1; i < count; i++) {
    int value = values[i], j = i;
    for (; j > 0 && values[j - 1] > value; j--) values[j] = values[j - 1];
    values[j] = value;
  }
}

static void quicksort(int *values, int low, int high) {
  if (high - low < 8) {
    insertion_sort(values + low, high - low + 1);
    return;
  }
  int pivot = values[(low + high) / 2], i = low, j = high;
  while (i <= j) {
    while (values[i] < pivot) i++;
    while (values[j] > pivot) j--;
    if (i <= j) {
      int kept = values[i];
      values[i++] = values[j];
      values[j--] = kept;
    }
  }
  quicksort(values, low, j);
  quicksort(values, i, high);
}

static int binary_search(const int *values, int count, int wanted) {
  int low = 0, high = count - 1;
  while (low <= high) {
    int middle = (low + high) / 2;
    if (values[middle] == wanted) return middle;
    if (values[middle] < wanted) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}

static int by_name(const Record *a, const Record *b) { return strcmp(a->name, b->name); }

static int by_rank(const Record *a, const Record *b) {
  return a->level != b->level ? b->level - a->level : b->score - a->score;
}

static void shell_sort(Record *table, int count, int (*compare)(const Record *, const Record *)) {
  for (int gap = 121; gap > 0; gap /= 3) {
    for (int i = gap; i < count; i++) {
      Record record = table[i];
      int j = i;
      for (; j >= gap && compare(&table[j - gap], &record) > 0; j -= gap) table[j] = table[j - gap];
      table[j] = record;
    }
  }
}

/* Sorts the `count` nodes from `first` into a list that is linked through `right`. */
static Node *merge_sort(Node *first, int count) {
  if (count == 1) {
    first->right = NULL;
    return first;
  }
  Node *a = merge_sort(first, count / 2), *b = merge_sort(first + count / 2, count - count / 2);
  Node *head, **tail = &head;
  while (a && b) {
    if (a->key <= b->key) *tail = a, a = a->right;
    else *tail = b, b = b->right;
    tail = &(*tail)->right;
  }
  *tail = a ? a : b;
  return head;
}

static void insert(Node **link, Node *node) {
  while (*link) link = node->key < (*link)->key ? &(*link)->left : &(*link)->right;
  node->left = node->right = NULL;
  *link = node;
}

static int check_tree(const Node *node, int position) {
  if (!node) return position;
  position = check_tree(node->left, position);
  require(node->key == sorted[position], "the tree is in order");
  return check_tree(node->right, position + 1);
}

int main(void) {
  uint32_t seed = read_seed(), digest = 0;
  int position = 0;
  Node *root = NULL;
  for (int i = 0; i < NUMBERS; i++) nodes[i].key = sorted[i] = numbers[i] = (int)(next_random(&seed) >> 12) - 500000;
  quicksort(sorted, 0, NUMBERS - 1);
  for (int i = 0; i < NUMBERS; i++) digest = mix(digest, binary_search(sorted, NUMBERS, numbers[i] + (i & 1)));
  for (Node *node = merge_sort(nodes, NUMBERS); node; node = node->right)
    require(node->key == sorted[position++], "the list is in order");
  for (int i = 0; i < NUMBERS; i++) insert(&root, &nodes[i]);
  require(check_tree(root, 0) == NUMBERS, "the tree is whole");
  report("searches", digest);

  for (int i = 0; i < RECORDS; i++) {
    for (int letter = 0; letter < 3; letter++) records[i].name[letter] = 'A' + (next_random(&seed) & 15);
    records[i].score = abs(numbers[i]);
    records[i].level = seed >> 29;
  }
  shell_sort(records, RECORDS, by_name);
  for (int i = 0; i < RECORDS; i++) digest = mix(digest, records[i].score);
  shell_sort(records, RECORDS, by_rank);
  for (int i = 0; i < RECORDS; i++) digest = mix(digest, records[i].name[0]);
  report("records", digest);
  return 0;
}
