//! Partial evaluation without the attribute: constant arguments at `-O3`, and constant formats.

use super::run;
use crate::support::Folder;

#[test]
fn constant_arguments_are_used_at_o3() {
    let source = "#include <stdio.h>
        int filter(const short *taps, int count, const short *samples, int divisor) {
          int sum = 0;
          for (int i = 0; i < count; i++)
            switch (taps[i]) {
            case 0: break;
            case 100: sum = sum < 0 ? -sum : sum; break;
            case 101: sum = sum / samples[i] + sum % samples[i] + (sum > 99 ? sum / samples[0] : sum % samples[1]); break;
            case 102: for (int j = 0; j < i; j++) sum ^= samples[j] * samples[i - j] >> j; break;
            case 103: for (int j = i; j; j--) sum += samples[j] / (j + sum % 7 + 7); break;
            case 104: for (int j = 0; j < count; j++) sum += samples[j] < samples[i] ? samples[j] % 5 : sum / 3; break;
            case 105: while (sum > samples[i] && samples[i] > 1) sum = sum / samples[i] + (sum & 1) * samples[i + 1] / 9; break;
            case 106: for (int j = 0; j < i; j++) for (int k = 0; k < j; k++) sum += (samples[j] ^ samples[k]) % 11; break;
            case 107: sum = (sum << 3 | sum >> 5) + samples[i] * samples[i] * samples[i + 1] - samples[i + 2] / 13; break;
            default: sum += taps[i] * samples[i];
            }
          return sum / divisor;
        }
        static const short blur[] = {1, 2, 0, 2, 1}, edge[] = {-1, 0, 1, 100}, slope[] = {-2, 0, 2}, pair[] = {1, 1};
        int main(int argc, char **argv) {
          short samples[300]; int total = 0;
          for (int i = 0; i < 300; i++) samples[i] = i * i * argc % 97;
          for (int i = 0; i < 290; i++) total += filter(blur, 5, samples + i, 4) + filter(edge, 4, samples + i, 2);
          for (int i = 0; i < 290; i++) total += filter(slope, 3, samples + i, 8) + filter(pair, 2, samples + i, 2);
          printf(\"%d\", total);
        }";
    let folder = Folder::with(&[("a.c", source)]);
    let (usual, specialised) = (run(&folder, "a.c"), run(&folder, "-O3 a.c"));
    assert!(usual.0 == specialised.0 && 2 * specialised.1 < usual.1, "{usual:?} {specialised:?}");
    assert!(folder.cc68k("-O3 --emit=tree a.c").succeeds().contains("filter.specialised"));
}

/// Each format has a plan.
const FORMATS: &str = r#"#include <limits.h>
    #include <stdio.h>
    #define TEN "0123456789"
    #define HUNDRED TEN TEN TEN TEN TEN TEN TEN TEN TEN TEN
    #define SHOW(...) printf("[%d]", printf(__VA_ARGS__)), printf("%d", snprintf(text, 9, __VA_ARGS__)), puts(text)
    int main(int argc, char **argv) {
      static const long values[] = {0, 7, -1, 42, -9999, 10000, 65535, 65536, 100000000, 655360007, LONG_MAX, LONG_MIN};
      char text[400];
      for (int i = 0; i < 12; i++) {
        long v = values[i];
        SHOW("%d %i %u %x %X%%", (int)v, (int)v, (int)v, (int)v, (int)v);
        SHOW("%ld|%lu|%zx|%12ld|%-12ld|%012ld|%08lX|%2lu", v, v, v, v, v, v, v, v);
        fprintf(stdout, "%s%c|%5s|%-5s|%3c|%-3c|\n", "", 'a' + i, "abcdefg" + i % 7, i ? "x" : NULL, 'y', 'z');
      }
      SHOW(HUNDRED HUNDRED HUNDRED "%s.", HUNDRED HUNDRED HUNDRED);
      SHOW("");
      printf("%d %s", sprintf(text, "<%5d>", argc), text);
    }"#;

#[test]
fn a_compiled_format_prints_the_same_in_fewer_cycles() {
    let folder = Folder::with(&[("a.c", FORMATS)]);
    for size in ["", "-mshort"] {
        let [planned, parsed] = ["", "-fno-builtin"].map(|flag| run(&folder, &format!("-w {size} {flag} a.c")));
        assert_eq!(planned.0, parsed.0);
        assert!(3 * planned.1 < 2 * parsed.1, "{} cycles against {}", planned.1, parsed.1);
    }
    folder.cc68k("-O2 -w a.c --Map=map").succeeds();
    assert!(!folder.text("map").contains("__format"), "the general formatter is linked");
    for flags in ["-O1", "-Os", "-O2 -fno-builtin", "-O2 -ffreestanding"] {
        assert!(!folder.cc68k(&format!("{flags} -w -S -o - a.c")).succeeds().contains("__cc68k_printf"), "{flags}");
    }
}

#[test]
fn a_programs_own_printf_gets_its_calls() {
    let main = "int printf(const char *, ...); int main(void) { return printf(\"%d, %s\", 1, \"\"); }";
    let own = "int printf(const char *format, ...) { return format[0] == '%' && format[5] == 's' ? 42 : 1; }";
    let folder = Folder::with(&[("main.c", main), ("own.c", own)]);
    folder.cc68k("run -O2 main.c own.c").exits_with(42);
    let script = "cc68k -O2 -c main.c own.c; cc68k main.o own.o; cc68k run a.out";
    folder.shell(script).exits_with(42);
}

#[test]
#[ignore = "needs the peer"]
fn a_compiled_format_suits_the_peers_library() {
    let source = "int printf(const char *, ...); int main(int argc, char **argv) { printf(\"%3d%%%s\", argc, \"!\"); }";
    let script = "cc68k -O2 -c a.c; peer-cc a.o; cc68k run a.out";
    assert_eq!(Folder::with(&[("a.c", source)]).shell(script).succeeds(), "  1%!");
}
