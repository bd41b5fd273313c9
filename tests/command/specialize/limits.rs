//! The evaluator always ends, and says what it had to leave.

use crate::support::Folder;

const GROWING: &str = "\
__attribute__((specialize(1))) int sum(const int *table, int n) {
  int total = 0;
  for (int place = 0; place < n;) {
    total += table[place & 3];
    place++;
  }
  return total;
}
";

#[test]
fn a_value_that_keeps_growing_is_named_in_its_own_file() {
    let main = "int sum(const int *, int); static const int table[] = {1, 2, 3, 4};
        int main(int argc, char **argv) { return sum(table, argc + 5); }";
    let folder = Folder::with(&[("main.c", main), ("sum.c", GROWING)]);
    let ran = folder.cc68k("run -O2 main.c sum.c");
    let expected = "sum.c:5:5: warning: `sum` is only partly specialised: `place` takes too many values";
    assert!(ran.error.contains(expected), "{ran:?}");
    ran.exits_with(13);
    folder.cc68k("-O2 -Werror main.c sum.c").fails_with("`place` takes too many values");
}

#[test]
fn counters_and_recursions_become_run_time_values_in_silence() {
    let source = "#define KNOWN __attribute__((specialize(1)))
        KNOWN int root(int k, int x) { for (;; k++) if (k * k > x) return k; }
        KNOWN int depth(int k, int n) { return n == 0 ? k : 2 * depth(k + 1, n - 1) - k - n; }
        KNOWN int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
        int main(int argc, char **argv) { return root(0, 99 * argc) + depth(0, 100 * argc) + fibonacci(22) - 17711; }";
    Folder::with(&[("a.c", source)]).cc68k("run -O2 -Werror a.c").exits_with(110);
}
