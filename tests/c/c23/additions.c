/* What C23 adds. */
// flags: -std=c23
#include "../check.h"
#include <stdarg.h>
#include <stddef.h>

#define HAS_TYPE(expression, type) _Generic((expression), type: true, default: false)

constexpr int LENGTH = 1'000 / 250;
constexpr struct { struct { short x, y; } corner; union { long whole; char first; }; } BOX = {{.y = 3}, {1 << 24}};
static_assert(BOX.corner.x == 0 && BOX.corner.y == 3 && BOX.whole == 1 << 24);
enum byte : unsigned char;
enum byte : unsigned char { FIRST, LAST = 255 };
enum { NEGATIVE = -1, WIDE = 1LL << 40 };
static_assert(sizeof(enum byte) == 1 && sizeof LAST == 1 && sizeof WIDE == 8 && WIDE > NEGATIVE);
struct [[gnu::packed]] packed { bool flag; int value; };
alignas(4) int table[LENGTH] = {};

[[nodiscard, maybe_unused]] static int first(...) {
  va_list list;
  va_start(list);
  return va_arg(list, int);
}

int ignores [[maybe_unused]] (int, char *) { [[maybe_unused]] label: return (alignas(4) char){1}; }

int main() {
  auto pointer = table;
  const auto real = 0.5f;
  typeof_unqual(real) changing = real;
  changing++;
  CHECK(HAS_TYPE(pointer, int *) && HAS_TYPE(&real, const float *) && changing == 1.5f);
  CHECK(HAS_TYPE(nullptr, nullptr_t) && !HAS_TYPE(nullptr, void *) && pointer != nullptr && HAS_TYPE(true, bool));
  CHECK(HAS_TYPE(true ? pointer : nullptr, int *) && sizeof(struct packed) == 5 && alignof(int) == 2);
  CHECK(first(7, 8) == 7 && ignores(0, nullptr) && sizeof table == 16 && BOX.first == 1);
  switch (LENGTH) {
  case LENGTH:
    int zeros[2] = {}, zero = {};
    CHECK(zeros[1] == 0 && zero == 0);
    [[fallthrough]];
  default:
  }
}
