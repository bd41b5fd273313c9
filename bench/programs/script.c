/* A game's scripting language: a one-pass compiler to byte code, and the stack machine that runs it. */
#include "bench.h"

enum opcode { HALT, NUMBER, LOAD, STORE, FETCH, PUT, ADD, SUBTRACT, MULTIPLY, REMAINDER, LESS, EQUAL, JUMP, UNLESS, PRINT };

static char source[2048];
static const char *cursor;
static unsigned char code[1024];
static int code_size;

static char peek(void) {
  while (*cursor == ' ' || *cursor == '\n') cursor++;
  return *cursor;
}

static int accept(const char *token) {
  size_t length = strlen(token);
  if (peek() != token[0] || strncmp(cursor, token, length) != 0) return 0;
  cursor += length;
  return 1;
}

static void expect(const char *token) { require(accept(token), token); }

static void emit(int byte) { code[code_size++] = byte; }

static void patch(int at, int value) {
  code[at] = value >> 8;
  code[at + 1] = value;
}

/* Returns where the operand is. */
static int emit_with_word(enum opcode opcode, int value) {
  emit(opcode);
  patch(code_size, value);
  code_size += 2;
  return code_size - 2;
}

static void expression(int level);

static void primary(void) {
  if (accept("(")) {
    expression(0);
    expect(")");
  } else if (accept("[")) {
    expression(0);
    expect("]");
    emit(FETCH);
  } else if (peek() >= 'a') {
    emit(LOAD);
    emit(*cursor++ - 'a');
  } else {
    int value = 0;
    while (*cursor >= '0' && *cursor <= '9') value = value * 10 + *cursor++ - '0';
    emit_with_word(NUMBER, value);
  }
}

static void expression(int level) {
  static const char operators[3][2] = {{'<', '='}, {'+', '-'}, {'*', '%'}};
  static const unsigned char opcodes[3][2] = {{LESS, EQUAL}, {ADD, SUBTRACT}, {MULTIPLY, REMAINDER}};
  if (level == 3) {
    primary();
    return;
  }
  expression(level + 1);
  while (peek() == operators[level][0] || peek() == operators[level][1]) {
    int which = *cursor++ == operators[level][1];
    expression(level + 1);
    emit(opcodes[level][which]);
  }
}

static void statement(void) {
  int start = code_size, is_loop = accept("while");
  if (is_loop || accept("if")) {
    expression(0);
    int exit = emit_with_word(UNLESS, 0);
    expect("{");
    while (!accept("}")) statement();
    if (is_loop) emit_with_word(JUMP, start);
    patch(exit, code_size);
    return;
  }
  if (accept("print")) {
    expression(0);
    emit(PRINT);
  } else if (accept("[")) {
    expression(0);
    expect("] :=");
    expression(0);
    emit(PUT);
  } else {
    int variable = *cursor++ - 'a';
    expect(":=");
    expression(0);
    emit(STORE);
    emit(variable);
  }
  expect(";");
}

static void run(void) {
  static int variables[26], memory[2048];
  int stack[32], *top = stack;
  const unsigned char *pc = code;
  for (;;) {
    switch (*pc++) {
    case HALT: return;
    case NUMBER: *++top = pc[0] << 8 | pc[1]; pc += 2; break;
    case LOAD: *++top = variables[*pc++]; break;
    case STORE: variables[*pc++] = *top--; break;
    case FETCH: *top = memory[*top & 2047]; break;
    case PUT: memory[top[-1] & 2047] = top[0]; top -= 2; break;
    case ADD: top--; top[0] += top[1]; break;
    case SUBTRACT: top--; top[0] -= top[1]; break;
    case MULTIPLY: top--; top[0] *= top[1]; break;
    case REMAINDER: top--; top[0] %= top[1]; break;
    case LESS: top--; top[0] = top[0] < top[1]; break;
    case EQUAL: top--; top[0] = top[0] == top[1]; break;
    case JUMP: pc = code + (pc[0] << 8 | pc[1]); break;
    case UNLESS: pc = *top-- ? pc + 2 : code + (pc[0] << 8 | pc[1]); break;
    case PRINT: report("printed", *top--); break;
    default: require(0, "a known opcode");
    }
  }
}

int main(void) {
  read_input(source, sizeof source - 1);
  for (cursor = source; peek();) statement();
  emit(HALT);
  run();
  return 0;
}
