/* C17 6.3 and 6.4.4: the types of constants, promotions and conversions. */
#include "../check.h"

#define HAS_TYPE(expression, type) _Generic((expression), type: 1, default: 0)

volatile signed char minus_one = -1;
volatile unsigned char byte = 200;
volatile unsigned short word = 65535;
volatile unsigned large = 0xfffffff0;
volatile long long wide = -5000000000;
volatile double real = -3.75;
volatile float single = 16777216;

int main(void) {
  CHECK(HAS_TYPE(2147483647, int) && HAS_TYPE(2147483648, long long) && HAS_TYPE(0x80000000, unsigned));
  CHECK(HAS_TYPE(1L, long) && HAS_TYPE(0x80000000L, unsigned long) && HAS_TYPE(4294967296U, unsigned long long));
  CHECK(HAS_TYPE('a', int) && HAS_TYPE(u'a', unsigned short) && HAS_TYPE(L'a', long) && '\377' == -1);
  CHECK(HAS_TYPE(1.0f, float) && HAS_TYPE(1.0L, long double) && HAS_TYPE("a", char *));
  CHECK(HAS_TYPE(byte + word, int) && HAS_TYPE(-byte, int) && HAS_TYPE(byte << 1LL, int));
  CHECK(HAS_TYPE(large + 1L, unsigned long) && HAS_TYPE(large + 1LL, long long) && HAS_TYPE(wide + single, float));
  CHECK(!HAS_TYPE((char)0, signed char) && HAS_TYPE(sizeof 0, unsigned long) && HAS_TYPE(&real - &real, long));

  CHECK(minus_one < byte && minus_one > large && minus_one < large + 0LL);
  CHECK(word + 1 == 65536 && (signed char)byte == -56 && (unsigned short)minus_one == 65535);
  CHECK((int)wide == -705032704 && (unsigned long long)minus_one == 18446744073709551615u);
  CHECK((_Bool)256 == 1 && (_Bool)real == 1 && (_Bool)(real * 0) == 0 && (_Bool)(wide << 32) == 1);
  CHECK((int)real == -3 && (short)real == -3 && (unsigned char)-real == 3 && (long long)(real * 1e10) == -37500000000);
  CHECK((double)large == 4294967280.0 && (unsigned)(double)large == large && (float)byte == 200);
  CHECK(single + 1 == single && single + 1.0 == 16777217 && (double)wide == -5e9);
  CHECK(minus_one / 2 == 0 && minus_one % 2 == -1 && minus_one >> 1 == -1 && large >> 28 == 15);
  CHECK(!(0.0 / (real * 0) == 0.0 / (real * 0)) && !!real == 1);
}
