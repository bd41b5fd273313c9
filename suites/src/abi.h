#include <stdarg.h>

long write(int, const void *, unsigned long);
void exit(int);

#define TEXT(line) #line
#define PLACE(line) __FILE__ ":" TEXT(line)
#define CHECK(condition) ((condition) ? (void)0 : (write(2, PLACE(__LINE__), sizeof PLACE(__LINE__) - 1), exit(1)))

