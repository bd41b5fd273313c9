//! Make, CMake and the programs that stand in front of a compiler.

use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::process::Command;
use std::time::Duration;

use crate::board::run_rom;
use crate::*;

#[test]
#[ignore = "needs make and the peer"]
fn the_board_example_behaves_as_it_does_with_gcc() {
    for compiler in ["cc68k", "${PEER:-/opt/m68k-elf}/bin/m68k-elf-gcc"] {
        let folder = Folder::copy_of("examples/board");
        folder.shell(&format!("make CC={compiler}; make -q")).succeeds();
        assert_eq!(run_rom(&folder.read("firmware.bin"), 0x10_0000), "The primes below 1000 add up to 76127\n");
        folder.shell("make -q -W board.h").exits_with(1);
    }
}

#[test]
#[ignore = "needs cmake, make and ar"]
fn the_cmake_example_builds_and_passes_its_test() {
    let folder = Folder::copy_of("examples/cmake");
    let build = |flags| format!("rm -rf build; cmake -B build --toolchain cc68k.cmake {flags}; cmake --build build");
    let log = folder.shell(&(build("-DCMAKE_BUILD_TYPE=Release") + "; ctest --test-dir build")).succeeds();
    assert!(log.contains("Detecting C compiler ABI info - done") && log.contains("100% tests passed"), "{log}");
    folder.shell(&build("-DCC68K_MACHINE=atari-st")).succeeds();
    assert!(folder.read("build/halves").starts_with(&[0x60, 0x1a]));
}

fn with_object() -> Folder {
    let folder = Folder::copy_of("examples");
    folder.cc68k("-O2 -c hello.c -o expected.o").succeeds();
    folder
}

#[test]
#[ignore = "needs ccache"]
fn ccache_reuses_an_object() {
    let compile = "ccache cc68k -O2 -MD -c hello.c; cmp hello.o expected.o; rm hello.o hello.d";
    let line = format!("export CCACHE_DIR=$PWD/cache; {compile}; {compile}; ccache --print-stats");
    let counts = with_object().shell(&line).succeeds();
    assert!(counts.contains("\ncache_miss\t1\n") && counts.contains("_cache_hit\t1\n"), "{counts}");
}

#[test]
#[ignore = "needs distcc"]
fn distcc_compiles_in_its_daemon() {
    let folder = with_object();
    // The daemon gives up root, and must still reach the compiler.
    folder.shell("chmod 755 .; cp \"$(command -v cc68k)\" .").succeeds();
    let address = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap().local_addr().unwrap();
    let flags =
        "--daemon --no-detach --listen 127.0.0.1 --allow 127.0.0.1 --enable-tcp-insecure --jobs 1 --lifetime 60 --port";
    let mut daemon = Command::new("distccd").args(flags.split(' ')).arg(address.port().to_string()).spawn().unwrap();
    for _ in (0..200).take_while(|_| TcpStream::connect(address).is_err()) {
        std::thread::sleep(Duration::from_millis(100));
    }
    let settings = format!("DISTCC_DIR=$PWD DISTCC_HOSTS={address} DISTCC_FALLBACK=0");
    let ran = folder.shell(&format!("{settings} distcc $PWD/cc68k -O2 -c hello.c -o hello.o; cmp hello.o expected.o"));
    // Unlike `Child::kill`, this lets it end its workers.
    folder.shell(&format!("kill {}", daemon.id()));
    daemon.wait().unwrap();
    ran.succeeds();
}
