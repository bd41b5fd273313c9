/* The logic of a shoot-'em-up: waves of enemies, bullets, collisions and a sprite list, frame by frame. */
#include "bench.h"

#define SCREEN_WIDTH 320
#define SCREEN_HEIGHT 224
#define FRACTION 4
#define MAX_ENEMIES 24
#define MAX_BULLETS 16
#define FRAMES 400

enum kind { DRIFTER, WEAVER, CHASER, KINDS };
enum state { FREE, ALIVE, EXPLODING };

typedef struct {
  short x, y; /* In sixteenths of a pixel. */
  short dx, dy;
  unsigned char width, height;
  unsigned char state, kind;
  int health;
  int timer;
} Actor;

typedef struct {
  short x, y;
  unsigned short tile;
} Sprite;

static const struct {
  int health, score, size;
} kinds[KINDS] = {{1, 100, 16}, {2, 250, 16}, {4, 500, 24}};

static Actor player, enemies[MAX_ENEMIES], bullets[MAX_BULLETS];
static Sprite sprites[1 + MAX_ENEMIES + MAX_BULLETS];
static int sprite_count, score, hits_taken;
static uint32_t seed;

static int random_below(int limit) { return (next_random(&seed) & 0x7fff) % limit; }

static int clamp(int value, int low, int high) { return value < low ? low : value > high ? high : value; }

static Actor *find_free(Actor *actors, int count) {
  for (int i = 0; i < count; i++)
    if (actors[i].state == FREE) return &actors[i];
  return NULL;
}

static int overlap(const Actor *a, const Actor *b) {
  int ax = a->x >> FRACTION, ay = a->y >> FRACTION;
  int bx = b->x >> FRACTION, by = b->y >> FRACTION;
  return ax < bx + b->width && bx < ax + a->width && ay < by + b->height && by < ay + a->height;
}

static void spawn_enemy(void) {
  Actor *enemy = find_free(enemies, MAX_ENEMIES);
  if (!enemy) return;
  memset(enemy, 0, sizeof *enemy);
  enemy->state = ALIVE;
  enemy->kind = random_below(KINDS);
  enemy->x = random_below(SCREEN_WIDTH - 24) << FRACTION;
  enemy->dx = random_below(33) - 16;
  enemy->dy = 12 + random_below(20);
  enemy->width = enemy->height = kinds[enemy->kind].size;
  enemy->health = kinds[enemy->kind].health;
}

static void update_player(int frame) {
  if (frame % 20 == 0) player.dx = (random_below(3) - 1) * 40;
  player.x = clamp(player.x + player.dx, 0, (SCREEN_WIDTH - player.width) << FRACTION);
  if (frame % 4 == 0) {
    Actor *bullet = find_free(bullets, MAX_BULLETS);
    if (bullet) *bullet = (Actor){player.x + 96, player.y, player.dx / 4, -64, 4, 8, ALIVE, 0, 1, 0};
  }
}

static void update_enemy(Actor *enemy) {
  enemy->timer++;
  if (enemy->state == EXPLODING) {
    if (enemy->timer > 12) enemy->state = FREE;
    return;
  }
  switch (enemy->kind) {
  case DRIFTER:
    if (enemy->x < 0 || enemy->x > (SCREEN_WIDTH - enemy->width) << FRACTION) enemy->dx = -enemy->dx;
    break;
  case WEAVER:
    enemy->dx += (enemy->timer + 16) & 32 ? -2 : 2;
    break;
  case CHASER:
    enemy->dx = clamp(enemy->dx + (player.x - enemy->x) / 256, -24, 24);
    break;
  }
  enemy->x += enemy->dx;
  enemy->y += enemy->dy;
  if (enemy->y >> FRACTION > SCREEN_HEIGHT) {
    enemy->state = FREE;
  } else if (overlap(enemy, &player)) {
    hits_taken++;
    enemy->state = EXPLODING;
    enemy->timer = 0;
  }
}

static void update_bullets(void) {
  for (int i = 0; i < MAX_BULLETS; i++) {
    Actor *bullet = &bullets[i];
    if (bullet->state == FREE) continue;
    bullet->x += bullet->dx;
    bullet->y += bullet->dy;
    if (bullet->y < 0) bullet->state = FREE;
    for (int j = 0; j < MAX_ENEMIES && bullet->state == ALIVE; j++) {
      if (enemies[j].state != ALIVE || !overlap(bullet, &enemies[j])) continue;
      bullet->state = FREE;
      if (--enemies[j].health == 0) {
        enemies[j].state = EXPLODING;
        enemies[j].timer = 0;
        score += kinds[enemies[j].kind].score;
      }
    }
  }
}

static void add_sprites(const Actor *actors, int count, int first_tile) {
  for (const Actor *actor = actors; actor < actors + count; actor++) {
    if (actor->state == FREE) continue;
    Sprite *sprite = &sprites[sprite_count++];
    sprite->x = (actor->x >> FRACTION) + 128;
    sprite->y = (actor->y >> FRACTION) + 128;
    sprite->tile = actor->state == EXPLODING ? 200 + actor->timer / 4 : first_tile + actor->kind * 9;
    if (actor->dx < 0) sprite->tile |= 0x800;
  }
}

int main(void) {
  uint32_t digest = 0;
  seed = read_seed();
  player = (Actor){.x = 150 << FRACTION, .y = 200 << FRACTION, .width = 16, .height = 16, .state = ALIVE};
  for (int frame = 0; frame < FRAMES; frame++) {
    if (frame % 6 == 0) spawn_enemy();
    update_player(frame);
    for (int i = 0; i < MAX_ENEMIES; i++)
      if (enemies[i].state != FREE) update_enemy(&enemies[i]);
    update_bullets();
    sprite_count = 0;
    add_sprites(&player, 1, 1);
    add_sprites(enemies, MAX_ENEMIES, 16);
    add_sprites(bullets, MAX_BULLETS, 8);
    for (int i = 0; i < sprite_count; i++) digest = mix(digest, sprites[i].x + sprites[i].y + sprites[i].tile);
  }
  require(score > 0, "something was hit");
  report("score", score);
  report("hits", hits_taken);
  report("sprites", digest);
  return 0;
}
