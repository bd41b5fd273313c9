#include "../check.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

int main(void) {
  wchar_t text[24], *end;
  char bytes[8];
  CHECK(mbstowcs(text, "abc", 24) == 3 && wcscmp(wcscat(text, L"de"), L"abcde") == 0 && wcslen(text) == 5);
  CHECK(wcstombs(bytes, text, 8) == 5 && strcmp(bytes, "abcde") == 0);
  CHECK(wctomb(bytes, 0x20ac) == -1 && errno == EILSEQ);
  CHECK(wcsstr(text, L"cd") == text + 2 && wcschr(text, L'e') == text + 4 && wmemcmp(text, L"abd", 3) < 0);
  CHECK(wcstol(L" -12x", &end, 10) == -12 && *end == L'x' && wcstod(L"2.5", NULL) == 2.5);
  CHECK(iswalpha(L'a') && !iswalpha(0x161) && towupper(L'a') == L'A' && iswctype(L'7', wctype("digit")));
  CHECK(swprintf(text, 24, L"%d %ls %s", 7, L"wide", "narrow") == 13 && wcscmp(text, L"7 wide narrow") == 0);
  int number;
  CHECK(swscanf(L"42 word", L"%d %ls", &number, text) == 2 && number == 42 && wcscmp(text, L"word") == 0);
}
