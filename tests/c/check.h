/* A failed check prints its place and its text, and ends the test. */
int printf(const char *, ...);
void exit(int);

#define CHECK(...) ((__VA_ARGS__) ? (void)0 : (printf("%s:%d: %s\n", __FILE__, __LINE__, #__VA_ARGS__), exit(1)))
