//! The host's side of `trap #0`.

use std::fs;
use std::path::Path;

use m68k_sim::Options;

use crate::executable::{DATA, EXIT, Program, START, call, set};

const READ: u32 = 3;
const WRITE: u32 = 4;
const OPEN: u32 = 5;
const CLOSE: u32 = 6;
const UNLINK: u32 = 10;
const LSEEK: u32 = 19;
const RENAME: u32 = 38;
const CREATE_READ_WRITE: u32 = 0o102;
const DENIED: i32 = -13;

/// Where the `index`th string lies.
const fn string(index: u32) -> u32 {
    DATA + 256 * index
}

/// Makes the calls, checks the result of each, and returns what they wrote to the standard output.
#[track_caller]
fn check(options: Options, strings: &[&str], calls: &[(u32, &[u32], i32)]) -> Vec<u8> {
    let code: Vec<u16> = calls.iter().flat_map(|(number, arguments, _)| call(*number, arguments)).collect();
    let size = 4 * calls.len();
    let write_stack = [&set(0, WRITE)[..], &set(1, 1), &[0x240F], &set(3, size as u32), &[0x4E40]].concat();
    let data = strings.iter().flat_map(|text| text.bytes().chain([0; 256]).take(256)).collect();
    let program = Program { data, options, input: b"typed", ..Program::new(&[&code, &write_stack, &EXIT]) };
    let (_, mut output) = program.run();
    let stack = output.split_off(output.len() - size);
    let results: Vec<_> = stack.rchunks(4).map(|bytes| i32::from_be_bytes(bytes.try_into().unwrap())).collect();
    assert_eq!(results, calls.iter().map(|call| call.2).collect::<Vec<_>>());
    output
}

fn inside(folder: &Path) -> Options {
    Options { working_folder: folder.into(), ..Options::default() }
}

#[test]
fn standard_streams_and_bad_arguments() {
    let calls: &[(u32, &[u32], i32)] = &[
        (READ, &[0, DATA, 100], 5),
        (READ, &[0, DATA, 100], 0),
        (WRITE, &[1, DATA, 5], 5),
        (WRITE, &[0, DATA, 5], -9),
        (WRITE, &[1, DATA, u32::MAX], -14),
        (READ, &[0, START, 1], -14),
        (OPEN, &[0, 0], -14),
        (LSEEK, &[1, 0, 0], -29),
        (54, &[1, 0x5401, DATA], -25),
        (54, &[2, 0x5401, DATA], 0),
        (999, &[], -38),
    ];
    assert_eq!(check(Options::default(), &[], calls), b"typed");
}

#[test]
fn the_clock_follows_the_cycles() {
    let options = Options { start_time: Some(1000), ..Options::default() };
    assert_eq!(check(options, &[], &[(13, &[DATA], 1000), (WRITE, &[1, DATA, 4], 4)]), 1000_u32.to_be_bytes());
    let spin_655_360_cycles = [0x70FF, 0x51C8, 0xFFFE];
    let pop_d1 = [0x221F];
    assert_eq!(Program::new(&[&spin_655_360_cycles, &call(43, &[DATA]), &pop_d1, &EXIT]).run().0.status, Ok(8));
}

#[test]
fn a_file_is_written_read_renamed_and_removed() {
    let folder = tempfile::tempdir().unwrap();
    let calls: &[(u32, &[u32], i32)] = &[
        (OPEN, &[string(0), 0], -2),
        (OPEN, &[string(0), CREATE_READ_WRITE], 3),
        (WRITE, &[3, string(2), 8], 8),
        (LSEEK, &[3, -5_i32 as u32, 2], 3),
        (READ, &[3, string(3), 100], 5),
        (WRITE, &[1, string(3), 5], 5),
        (CLOSE, &[3], 0),
        (CLOSE, &[3], -9),
        (OPEN, &[string(0), CREATE_READ_WRITE | 0o200], -17),
        (RENAME, &[string(0), string(1)], 0),
        (OPEN, &[string(1), 0o2001], 3),
        (WRITE, &[3, string(0), 3], 3),
        (OPEN, &[string(0), CREATE_READ_WRITE], 4),
        (UNLINK, &[string(0)], 0),
    ];
    assert_eq!(check(inside(folder.path()), &["old", "new", "contents"], calls), b"tents");
    assert_eq!(fs::read(folder.path().join("new")).unwrap(), b"contentsold");
    assert!(!folder.path().join("old").exists());
}

#[cfg(unix)]
#[test]
fn paths_stay_inside_the_working_folder() {
    use std::os::unix::fs::symlink;

    let outer = tempfile::tempdir().unwrap();
    let (work, secret) = (outer.path().join("work"), outer.path().join("secret"));
    fs::create_dir(&work).unwrap();
    fs::write(&secret, "kept").unwrap();
    symlink(&secret, work.join("link")).unwrap();
    symlink(outer.path(), work.join("up")).unwrap();
    symlink(outer.path().join("absent"), work.join("dangling")).unwrap();

    for path in ["../secret", secret.to_str().unwrap(), "up/secret", "../work-too", "up/absent"] {
        let calls: &[(u32, &[u32], i32)] = &[
            (OPEN, &[string(0), CREATE_READ_WRITE], DENIED),
            (UNLINK, &[string(0)], DENIED),
            (RENAME, &[string(0), string(1)], DENIED),
            (RENAME, &[string(1), string(0)], DENIED),
        ];
        check(inside(&work), &[path, "link"], calls);
    }
    check(inside(&work), &["dangling"], &[(OPEN, &[string(0), CREATE_READ_WRITE], DENIED)]);
    check(inside(&work), &["link"], &[(OPEN, &[string(0), 0], DENIED), (UNLINK, &[string(0)], 0)]);
    check(inside(&work), &["../work/file"], &[(OPEN, &[string(0), CREATE_READ_WRITE], 3)]);
    assert_eq!(fs::read_dir(outer.path()).unwrap().count(), 2);

    let widened = Options { allowed_paths: vec![secret], ..inside(&work) };
    check(widened, &["../secret"], &[(OPEN, &[string(0), 0], 3), (READ, &[3, string(1), 9], 4)]);
}
