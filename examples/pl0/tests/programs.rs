use std::path::Path;
use std::process::Command;

/// What the program prints for the input, or the compiler's messages.
fn run(grammar: &str, text: &str, input: &str) -> Result<String, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("p.pl0"), text).unwrap();
    let compiled =
        Command::new(env!("CARGO_BIN_EXE_pl0")).args([grammar, "p.pl0", "p"]).current_dir(&folder).output().unwrap();
    let program = std::fs::read(folder.path().join("p")).map_err(|_| String::from_utf8(compiled.stderr).unwrap())?;
    let (mut output, mut error) = (Vec::new(), Vec::new());
    let streams = m68k_sim::Streams {
        input: &mut input.as_bytes(),
        output: &mut output,
        error: &mut error,
        terminals: [false; 3],
    };
    assert_eq!(m68k_sim::run(&program, &Default::default(), streams).unwrap().status.ok(), Some(0));
    Ok(String::from_utf8(output).unwrap())
}

#[test]
fn both_grammars_compile_programs_that_run() {
    for grammar in ["regular", "plain"] {
        assert_eq!(
            run(grammar, include_str!("../programs/numbers.pl0"), "12").unwrap(),
            "479001600\n12\n2\n3\n5\n7\n11\n"
        );
    }
}

#[test]
fn both_grammars_check_names() {
    let expected = "p.pl0:1:14: error: `a` is declared twice\np.pl0:2:7: error: `a` is not a variable\np.pl0:2:15: error: `b` is not a procedure\n";
    for grammar in ["regular", "plain"] {
        let messages = run(grammar, "const a = 1, a = 2;\nbegin a := 1; call b end.", "").unwrap_err();
        assert_eq!(messages, expected);
    }
}

/// The paper's figures for nonterminals, productions and semantic rules.
#[test]
fn the_grammars_are_no_larger_than_the_papers() {
    for (file, most) in [("regular.ag", [15, 21, 73]), ("plain.ag", [20, 45, 119])] {
        let report = cc68k_spec::report(&Path::new(env!("CARGO_MANIFEST_DIR")).join(file)).unwrap();
        let before =
            |word| report.split(word).next().unwrap().split_whitespace().last().unwrap().parse::<u32>().unwrap();
        let counts = [before("nonterminals"), before("productions"), before("semantic rules")];
        assert!(counts.iter().zip(most).all(|(&count, most)| count <= most), "{file}: {counts:?}");
    }
}
