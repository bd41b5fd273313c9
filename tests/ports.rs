//! A volatile port sees the accesses that the program names, at their width, and no others.
//!
//! The emulator's memory cannot tell, so these tests read the assembly.

mod support;

use support::Folder;

/// Each body, with how often it reads and writes `*port`.
const BODIES: &[(&str, usize, usize)] = &[
    ("*port = 0;", 0, 1),
    ("*port = -1;", 0, 1),
    ("*port = n < 5 ? -1 : 0;", 0, 1),
    ("*port = 1; *port = 1;", 0, 2),
    ("return *port = 0;", 0, 1),
    ("port[0] = 0; port[1] = 0;", 0, 2),
    ("*port |= 4;", 1, 1),
    ("*port &= ~0xff;", 1, 1),
    ("*port ^= 1 << n;", 1, 1),
    ("*port = *port;", 1, 1),
    ("*port; *port * 0;", 2, 0),
    ("return *port & 4 ? 3 : 5;", 1, 0),
    ("return (char)*port;", 1, 0),
    ("return *port >> 16;", 1, 0),
    ("return *port - *port;", 2, 0),
    ("return n * *port + *port * 10 + *port / 4;", 3, 0),
    ("long x = *port; return x * x;", 1, 0),
];

/// How often the instructions read and write through an address register other than the stack's.
fn accesses(assembly: &str, size: &str) -> (usize, usize) {
    let (mut reads, mut writes) = (0, 0);
    for (mnemonic, operands) in assembly.lines().filter_map(|line| line.trim().split_once(' ')) {
        let (source, destination) = operands.rsplit_once(',').unwrap_or(("", operands));
        let [in_source, in_destination] = [source, destination].map(|operand| operand.contains("(%a"));
        if mnemonic != "lea" && (in_source || in_destination) {
            let is_bit_operation = ["btst", "bset", "bclr", "bchg"].contains(&mnemonic);
            assert!(mnemonic.ends_with(size) || is_bit_operation && size == ".b", "{assembly}");
            // Only `move` writes without reading first: on a 68000, `clr` and `Scc` do not.
            let only_reads = ["tst", "cmp", "btst"].iter().any(|name| mnemonic.starts_with(name));
            reads += usize::from(in_source) + usize::from(in_destination && !mnemonic.starts_with("move"));
            writes += usize::from(in_destination && !only_reads);
        }
    }
    (reads, writes)
}

#[test]
fn a_port_sees_only_what_the_program_does() {
    for (ty, size) in [("unsigned char", ".b"), ("unsigned short", ".w"), ("long", ".l")] {
        let function = |(number, (body, ..)): (usize, &(&str, _, _))| {
            format!("long f{number}(volatile {ty} *port, long n) {{ {body} }}\n")
        };
        let folder = Folder::with(&[("port.c", &BODIES.iter().enumerate().map(function).collect::<String>())]);
        for level in ["-O0", "-O2", "-Os"] {
            let assembly = folder.cc68k(&format!("-w {level} -S port.c -o -")).succeeds();
            for (number, &(body, reads, writes)) in BODIES.iter().enumerate() {
                let code = assembly.split_once(&format!("\nf{number}:")).unwrap().1.split_once(".size").unwrap().0;
                assert_eq!(accesses(code, size), (reads, writes), "{ty} {level}: {body}{code}");
            }
        }
    }
}
