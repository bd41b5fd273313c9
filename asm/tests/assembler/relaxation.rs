//! Branches take the shortest form that reaches.

use crate::{code, hexadecimal, words};

fn forward(branch: &str, distance: usize) -> String {
    let code = code(&format!("{branch} 1f; .space {distance}; 1:"));
    hexadecimal(&code[..code.len() - distance])
}

fn backward(branch: &str, distance: usize) -> String {
    hexadecimal(&code(&format!("1: .space {distance}; {branch} 1b"))[distance..])
}

#[test]
fn each_form_is_used_up_to_the_edge_of_its_reach() {
    assert_eq!(forward("jeq", 0), "6700 0002");
    assert_eq!(forward("jeq", 126), "677e");
    assert_eq!(forward("jeq", 128), "6700 0082");
    assert_eq!(forward("jeq", 32764), "6700 7ffe");
    assert_eq!(forward("jeq", 32766), "6606 4ef9 0000 0000");
    assert_eq!(backward("jra", 126), "6080");
    assert_eq!(backward("jra", 128), "6000 ff7e");
    assert_eq!(backward("jbsr", 32766), "6100 8000");
    assert_eq!(backward("jbsr", 32768), "4eb9 0000 0000");
    assert_eq!(backward("dbra d1,", 32766), "51c9 8000");
    assert_eq!(backward("dbra d1,", 32768), "51c9 0004 6006 4ef9 0000 0000");
}

#[test]
fn a_target_that_the_linker_decides_gets_the_far_form() {
    assert_eq!(words("jra elsewhere"), "4ef9 0000 0000");
    assert_eq!(words(".weak here; here: jbsr here"), "4eb9 0000 0000");
}

#[test]
fn a_chain_of_branches_that_push_each_other_out_of_reach_settles() {
    // Each branch just reaches over the next while that one is short, and the last does not reach.
    let links = 20_000;
    let link = |index: usize| format!("jra .L{}\n.space 60\n.L{index}: .space 4\n", index + 1);
    let code = code(&format!("{}.space 200\n.L{links}:", (0..links).map(link).collect::<String>()));
    assert_eq!(code.len(), links * 68 + 200);
    assert!(code.chunks(68).take(links - 1).all(|link| link[..4] == [0x60, 0, 0, 130]));
}
