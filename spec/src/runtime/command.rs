// The part of a grammar's own command that is the same for all.

fn main() {
    // An evaluator recurses as deeply as its input nests.
    let run = std::thread::Builder::new().stack_size(1 << 30).spawn(|| evaluate(&mut std::env::args().skip(1)));
    match run.map(|thread| thread.join()) {
        Ok(Ok(Ok(()))) => return,
        Ok(Ok(Err(message))) => eprintln!("{message}"),
        Ok(Err(_)) => {}
        Err(error) => eprintln!("error: {error}"),
    }
    std::process::exit(1);
}

fn value<T: std::str::FromStr>(name: &str, text: &str) -> Result<T, String> {
    text.trim().parse().map_err(|_| format!("error: `{text}` is not a value for `{name}`"))
}

fn sequence<T: std::str::FromStr>(name: &str, text: &str) -> Result<Vec<T>, String> {
    text.split(',').filter(|part| !part.trim().is_empty()).map(|part| value(name, part)).collect()
}

/// `-` is the standard input.
fn read(file: &str) -> Result<String, String> {
    let text = if file == "-" { std::io::read_to_string(std::io::stdin()) } else { std::fs::read_to_string(file) };
    text.map_err(|error| format!("error: cannot read {file}: {error}"))
}
