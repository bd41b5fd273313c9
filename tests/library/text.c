/* Answers each line "PRECISION NUMBER" with the number's bits as a double and as a float, and then with the double
   printed by %e and %f. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
  static char number[2048];
  for (int precision; scanf("%d %s", &precision, number) == 2;) {
    double wide = strtod(number, NULL);
    float narrow = strtof(number, NULL);
    uint64_t wide_bits;
    uint32_t narrow_bits;
    memcpy(&wide_bits, &wide, sizeof wide);
    memcpy(&narrow_bits, &narrow, sizeof narrow);
    printf("%" PRIx64 " %" PRIx32 " %.*e %.*f\n", wide_bits, narrow_bits, precision, wide, precision, wide);
  }
}
