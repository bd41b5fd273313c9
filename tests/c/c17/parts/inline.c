int here(void);
int elsewhere(void) { return 1; }
int gnu(void) { return 3; }
int call_here(void) { return here(); }
