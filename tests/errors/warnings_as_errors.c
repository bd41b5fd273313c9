// flags: -Wall -Werror -Wno-unused-variable -Wno-error=unused-label
int *convert(long *pointer) {
  int unused;
label:            // warning: is not used
  return pointer; // error: incompatible
}
