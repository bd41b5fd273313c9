//! The rules for `make` that `-M` and its kin write.

use std::path::{Path, PathBuf};

use cc68k_front::Dependency;

use crate::input::Source;

#[derive(Debug, Default, clap::Args)]
#[command(next_help_heading = "Dependencies")]
pub struct DependencyFlags {
    /// Print a rule for make, and do not compile
    #[arg(short = 'M')]
    only: bool,
    /// The same, without system headers
    #[arg(long = "MM")]
    only_without_system: bool,
    /// Compile, and write the rule to a .d file
    #[arg(long = "MD")]
    beside: bool,
    /// The same, without system headers
    #[arg(long = "MMD")]
    beside_without_system: bool,
    /// Write the rule to FILE
    #[arg(long = "MF", value_name = "FILE")]
    file: Option<PathBuf>,
    /// Name the rule's target
    #[arg(long = "MT", value_name = "TARGET")]
    targets: Vec<String>,
    /// The same, quoted for make
    #[arg(long = "MQ", value_name = "TARGET")]
    quoted_targets: Vec<PathBuf>,
    /// Add an empty rule for each header
    #[arg(long = "MP")]
    adds_empty_rules: bool,
    /// Take a missing header to be one that make will generate
    #[arg(long = "MG")]
    pub allows_missing_headers: bool,
}

impl DependencyFlags {
    /// Whether the rules are all that the command is to write.
    pub fn replace_output(&self) -> bool {
        self.only || self.only_without_system
    }

    /// Where the rule for `source` goes, if one is wanted. `output` is what `-o` names.
    pub fn destination(&self, source: &Source, output: Option<&Path>) -> Option<PathBuf> {
        let default = match output {
            _ if self.replace_output() => output.unwrap_or(Path::new("-")).into(),
            _ if !self.beside && !self.beside_without_system => return None,
            Some(output) => output.with_extension("d"),
            None => source.product("d"),
        };
        Some(self.file.clone().unwrap_or(default))
    }

    pub fn rule(&self, source: &Source, product: &Path, headers: &[Dependency]) -> String {
        let mut targets = self.targets.clone();
        targets.extend(self.quoted_targets.iter().map(|target| quote(target)));
        if targets.is_empty() {
            targets.push(quote(product));
        }
        let lists_system = self.only || self.beside;
        let headers = headers.iter().filter(|header| lists_system || !header.is_system).map(|it| quote(&it.path));
        let mut rule = format!("{}: {}", targets.join(" "), quote(&source.path));
        rule.extend(headers.clone().map(|header| format!(" \\\n {header}")));
        rule.push('\n');
        rule.extend(headers.filter(|_| self.adds_empty_rules).map(|header| format!("{header}:\n")));
        rule
    }
}

fn quote(path: &Path) -> String {
    path.to_string_lossy().replace('$', "$$").replace(' ', "\\ ").replace('#', "\\#")
}
