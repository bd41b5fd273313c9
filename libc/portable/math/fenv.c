/* There is one rounding mode and no exception flag, so the environment never changes. */
#include <fenv.h>

int feclearexcept(int flags) { return flags; }
int feraiseexcept(int flags) { return flags; }
int fetestexcept(int flags) { return flags & FE_ALL_EXCEPT; }
int fegetexceptflag(fexcept_t *saved, int flags) { return *saved = flags; }
int fesetexceptflag(const fexcept_t *saved, int flags) { return *saved & flags; }
int fegetround(void) { return FE_TONEAREST; }
int fesetround(int mode) { return mode != FE_TONEAREST; }
int fegetenv(fenv_t *environment) { return *environment = 0; }
int feholdexcept(fenv_t *environment) { return *environment = 0; }
int fesetenv(const fenv_t *environment) { return environment == FE_DFL_ENV ? 0 : *environment; }
int feupdateenv(const fenv_t *environment) { return fesetenv(environment); }
