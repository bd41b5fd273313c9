/* Fills an in-memory database with a few thousand rows, and queries it with joins and aggregates. */
#include "bench.h"
#include "sqlite3.h"

#define PLAYERS 200
#define GAMES 2000

static sqlite3 *database;

static int no_file(sqlite3_vfs *vfs, const char *name, sqlite3_file *file, int flags, int *granted) {
  return SQLITE_CANTOPEN;
}

static int no_randomness(sqlite3_vfs *vfs, int size, char *bytes) {
  memset(bytes, 0, size);
  return size;
}

/* SQLite asks for these two when it is built for no operating system. */
int sqlite3_os_init(void) {
  static sqlite3_vfs vfs = {
      .iVersion = 1, .mxPathname = 64, .zName = "none", .xOpen = no_file, .xRandomness = no_randomness,
  };
  return sqlite3_vfs_register(&vfs, 1);
}

int sqlite3_os_end(void) { return SQLITE_OK; }

static void expect(int status, int wanted) {
  if (status != wanted) require(0, sqlite3_errmsg(database));
}

static int print_row(void *unused, int count, char **values, char **names) {
  for (int i = 0; i < count; i++) printf("%s%c", values[i] ? values[i] : "null", i + 1 < count ? '|' : '\n');
  return 0;
}

static void execute(const char *sql) { expect(sqlite3_exec(database, sql, print_row, NULL, NULL), SQLITE_OK); }

static sqlite3_stmt *prepare(const char *sql) {
  sqlite3_stmt *statement;
  expect(sqlite3_prepare_v2(database, sql, -1, &statement, NULL), SQLITE_OK);
  return statement;
}

static void insert(sqlite3_stmt *statement) {
  expect(sqlite3_step(statement), SQLITE_DONE);
  expect(sqlite3_reset(statement), SQLITE_OK);
}

int main(void) {
  static const char *const towns[4] = {"Austin", "Kyoto", "Leeds", "Sunnyvale"};
  uint32_t seed = read_seed();
  expect(sqlite3_open(":memory:", &database), SQLITE_OK);
  execute("CREATE TABLE players(id INTEGER PRIMARY KEY, name TEXT NOT NULL, town TEXT);"
          "CREATE TABLE games(id INTEGER PRIMARY KEY, player INTEGER, level INTEGER, score INTEGER);"
          "CREATE INDEX games_by_player ON games(player);"
          "BEGIN");

  sqlite3_stmt *statement = prepare("INSERT INTO players(name, town) VALUES(?, ?)");
  for (int i = 0; i < PLAYERS; i++) {
    char name[6];
    for (int letter = 0; letter < COUNT(name); letter++) name[letter] = 'a' + (next_random(&seed) & 15);
    sqlite3_bind_text(statement, 1, name, sizeof name, SQLITE_TRANSIENT);
    sqlite3_bind_text(statement, 2, towns[next_random(&seed) & 3], -1, SQLITE_STATIC);
    insert(statement);
  }
  sqlite3_finalize(statement);

  statement = prepare("INSERT INTO games(player, level, score) VALUES(?, ?, ?)");
  for (int i = 0; i < GAMES; i++) {
    sqlite3_bind_int(statement, 1, 1 + next_random(&seed) % PLAYERS);
    sqlite3_bind_int(statement, 2, 1 + (next_random(&seed) & 7));
    sqlite3_bind_int(statement, 3, next_random(&seed) >> 12);
    insert(statement);
  }
  sqlite3_finalize(statement);

  execute("COMMIT;"
          "SELECT town, count(*), sum(score), max(level) FROM players JOIN games ON games.player = players.id"
          "  WHERE level > 4 GROUP BY town ORDER BY town;"
          "SELECT upper(name), (SELECT max(score) FROM games WHERE player = players.id) AS best FROM players"
          "  WHERE name LIKE '%a%' ORDER BY best DESC LIMIT 3;"
          "UPDATE games SET score = score / 2 WHERE player < 10;"
          "DELETE FROM games WHERE player > 190;"
          "SELECT count(*), sum(score), printf('%.1f', avg(level)) FROM games WHERE player NOT BETWEEN 20 AND 180");
  expect(sqlite3_close(database), SQLITE_OK);
  return 0;
}
