// Copied into every evaluator of a build that counts rules.

fn log_rule(rule: &str) {
    use std::io::Write;
    if let Some(log) = std::env::var_os("CC68K_RULE_LOG") {
        let file = std::fs::OpenOptions::new().create(true).append(true).open(log);
        file.and_then(|mut file| file.write_all(format!("{rule}\n").as_bytes()))
            .expect("cannot write the log of rules");
    }
}
