/* No include guard: each inclusion follows the current NDEBUG. */
#undef assert

#ifdef NDEBUG
#define assert(...) ((void)0)
#else
#define assert(...) ((__VA_ARGS__) ? (void)0 : __assert_failed(#__VA_ARGS__, __FILE__, __LINE__, __func__))
#endif

#if !defined static_assert && __STDC_VERSION__ >= 201112L && __STDC_VERSION__ < 202311L
#define static_assert _Static_assert
#endif

void __assert_failed(const char *, const char *, long, const char *) __attribute__((__noreturn__));
