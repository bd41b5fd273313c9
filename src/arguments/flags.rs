//! The flags for building, and the settings that they add up to.

use std::path::PathBuf;

use cc68k_front::MacroOption;
use cc68k_middle::Level;
use clap::ArgMatches;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::features;
use crate::dependencies::DependencyFlags;
use crate::input::{Binary, BinaryName, Input, Language, Source};
use crate::link::LinkFlags;
use crate::settings::{Processor, Settings, Stage};
use crate::{Error, Result};

#[derive(clap::Args)]
pub struct BuildFlags {
    /// C (.c, .i), assembly (.s, .S), objects and archives; - is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    compile: CompileFlags,
    #[command(flatten)]
    preprocess: PreprocessFlags,
    #[command(flatten)]
    dependencies: DependencyFlags,
    #[command(flatten)]
    assemble: AssembleFlags,
    #[command(flatten)]
    link: LinkFlags,
    #[command(flatten)]
    questions: Questions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
struct OutputFlags {
    /// Write the result to FILE; - is standard output
    #[arg(short = 'o', value_name = "FILE")]
    output: Option<PathBuf>,
    /// Stop after preprocessing
    #[arg(short = 'E')]
    preprocess_only: bool,
    /// Stop with assembly text
    #[arg(short = 'S')]
    assembly_only: bool,
    /// Stop with an object for each file
    #[arg(short = 'c')]
    object_only: bool,
    /// Print the attributed tree or the optimised flow graph, or save an extension for #import
    #[arg(long, value_name = "FORM")]
    #[arg(value_parser = choice([("tree", Stage::Tree), ("graph", Stage::Graph), ("extension", Stage::Extension)]))]
    emit: Option<Stage>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Compiling")]
struct CompileFlags {
    /// Optimise for speed, or with s for size
    #[arg(short = 'O', value_name = "LEVEL", default_value = "0")]
    #[arg(value_parser = choice([("0", Level::O0), ("1", Level::O1), ("2", Level::O2), ("3", Level::O3), ("s", Level::Os)]))]
    level: Level,
    /// The language: c89, c99, c11, c17 or c23, or gnu and the year [default: gnu17]
    #[arg(long = "std", value_name = "NAME")]
    standard: Option<String>,
    /// Turn a warning on or off, as in -Wall, -Wextra, -Werror and -Wno-unused
    #[arg(short = 'W', value_name = "WARNING")]
    warnings: Vec<String>,
    /// Show no warnings
    #[arg(short = 'w')]
    silent: bool,
    /// Record what a debugger needs; the level may be left out
    #[arg(short = 'g', value_name = "LEVEL")]
    debug: Option<String>,
    /// One of GCC's -f flags, such as -fverbose-asm or -fno-strict-aliasing
    #[arg(short = 'f', value_name = "FEATURE")]
    features: Vec<String>,
    /// One of GCC's -m flags, such as -m68000 or -mshort
    #[arg(short = 'm', value_name = "FEATURE")]
    target_features: Vec<String>,
    /// The processor to compile for
    #[arg(long = "target", value_name = "NAME", default_value = "m68k")]
    processor: Processor,
    /// The language of the files that follow
    #[arg(short = 'x', value_name = "LANGUAGE", hide_possible_values = true)]
    languages: Vec<Language>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Preprocessing")]
struct PreprocessFlags {
    /// Define a macro
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    defines: Vec<String>,
    /// Undefine a macro
    #[arg(short = 'U', value_name = "NAME")]
    undefines: Vec<String>,
    /// Look for included files in FOLDER
    #[arg(short = 'I', value_name = "FOLDER")]
    include_directories: Vec<PathBuf>,
    /// The same, for #include "..." only
    #[arg(long, value_name = "FOLDER")]
    iquote: Vec<PathBuf>,
    /// The same, for system headers, which give no warnings
    #[arg(long, value_name = "FOLDER")]
    isystem: Vec<PathBuf>,
    #[arg(long, hide = true)]
    idirafter: Vec<PathBuf>,
    /// Include FILE before the source
    #[arg(long, value_name = "FILE")]
    include: Vec<PathBuf>,
    /// Do not use the C library's headers
    #[arg(long)]
    nostdinc: bool,
    /// With -E, write no line markers
    #[arg(short = 'P')]
    plain: bool,
    /// With -E, print only the macros
    #[arg(long = "dM")]
    macros_only: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Assembling")]
struct AssembleFlags {
    /// In assembly files, | is an operator and starts no comment
    #[arg(long)]
    bitwise_or: bool,
    #[arg(long, hide = true)]
    assembler_symbol: Vec<String>,
}

/// What build tools ask a compiler.
#[derive(clap::Args)]
struct Questions {
    #[arg(long, hide = true)]
    dumpversion: bool,
    #[arg(long, hide = true)]
    dumpmachine: bool,
    #[arg(long, hide = true)]
    print_libgcc_file_name: bool,
    #[arg(short = 'v', hide = true)]
    verbose: bool,
}

fn choice<T: Copy + Send + Sync + 'static, const N: usize>(
    table: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    let meaning =
        move |word: String| table.into_iter().find(|(name, _)| *name == word).map(|(_, it)| it).ok_or("unknown");
    PossibleValuesParser::new(table.map(|(name, _)| name)).try_map(meaning)
}

/// A flag or a file whose place among the others matters.
enum Step {
    File(PathBuf),
    Library(String),
    Language(Language),
    WholeArchives(bool),
}

impl BuildFlags {
    pub fn answer(&self) -> Option<String> {
        let Questions { dumpversion, dumpmachine, print_libgcc_file_name, verbose } = self.questions;
        let answers = [
            (dumpversion, env!("CARGO_PKG_VERSION")),
            (dumpmachine, "m68k-elf"),
            (print_libgcc_file_name, "-lgcc"),
            (verbose && self.files.is_empty(), concat!("cc68k ", env!("CARGO_PKG_VERSION"))),
        ];
        answers.into_iter().find(|(asked, _)| *asked).map(|(_, answer)| answer.into())
    }

    pub fn settings(self, matches: &ArgMatches) -> Result<Settings> {
        let records_lines = self.compile.debug.as_ref().is_some_and(|level| !matches!(level.as_str(), "0" | "gdb0"));
        let mut settings = Settings {
            stage: self.stage(),
            inputs: self.inputs(matches)?,
            front: cc68k_front::Options { describes: records_lines, ..self.front_options(matches)? },
            level: self.compile.level,
            assembler: cc68k_asm::SourceOptions {
                include_directories: self.preprocess.include_directories,
                bar_is_operator: self.assemble.bitwise_or,
                definitions: self.assemble.assembler_symbol,
                records_lines,
                is_68020: false,
            },
            output: self.output.output,
            dependencies: self.dependencies,
            link: self.link,
            ..Settings::default()
        };
        if self.compile.processor == Processor::Rv32 {
            choose_rv32(&self.compile.target_features, &mut settings)?;
        }
        self.compile.target_features.iter().try_for_each(|name| features::apply_to_target(name, &mut settings))?;
        self.compile.features.iter().try_for_each(|name| features::apply(name, &mut settings))?;
        if settings.is_68020 {
            settings.assembler.is_68020 = true;
            settings.front.macros.insert(0, MacroOption::Define("__mc68020__".into()));
        }
        Ok(settings)
    }

    fn stage(&self) -> Stage {
        use cc68k_front::TextFormat;
        match self.output {
            _ if self.dependencies.replace_output() => Stage::Dependencies,
            OutputFlags { preprocess_only: true, .. } if self.preprocess.macros_only => Stage::Text(TextFormat::Macros),
            OutputFlags { preprocess_only: true, .. } if self.preprocess.plain => Stage::Text(TextFormat::Plain),
            OutputFlags { preprocess_only: true, .. } => Stage::Text(TextFormat::Marked),
            OutputFlags { emit: Some(stage), .. } => stage,
            OutputFlags { assembly_only: true, .. } => Stage::Assembly,
            OutputFlags { object_only: true, .. } => Stage::Object,
            _ => Stage::Program,
        }
    }

    fn inputs(&self, matches: &ArgMatches) -> Result<Vec<Input>> {
        let steps = in_order(
            matches,
            [
                ("files", self.files.iter().cloned().map(Step::File).collect()),
                ("libraries", self.link.libraries.iter().cloned().map(Step::Library).collect()),
                ("languages", self.compile.languages.iter().copied().map(Step::Language).collect()),
                ("whole_archive", self.link.whole_archive.iter().copied().map(Step::WholeArchives).collect()),
                ("no_whole_archive", self.link.no_whole_archive.iter().copied().map(Step::WholeArchives).collect()),
            ],
        );
        let (mut inputs, mut language, mut is_whole) = (Vec::new(), None, false);
        for step in steps {
            match step {
                Step::Language(named) => language = Some(named).filter(|&named| named != Language::None),
                Step::WholeArchives(whole) => is_whole = whole,
                Step::Library(name) => inputs.push(Input::Binary(Binary { name: BinaryName::Library(name), is_whole })),
                Step::File(path) => {
                    inputs.push(match if language.is_some() { language } else { Language::of(&path)? } {
                        Some(language) => Input::Source(Source { path, language }),
                        None => Input::Binary(Binary { name: BinaryName::File(path), is_whole }),
                    })
                }
            }
        }
        if inputs.is_empty() { Err(Error::new("no input files")) } else { Ok(inputs) }
    }

    fn front_options(&self, matches: &ArgMatches) -> Result<cc68k_front::Options> {
        let (compile, preprocess) = (&self.compile, &self.preprocess);
        let defines = preprocess.defines.iter().cloned().map(MacroOption::Define).collect();
        let undefines = preprocess.undefines.iter().cloned().map(MacroOption::Undefine).collect();
        let mut macros = vec![MacroOption::Define(self.link.machine_macro())];
        macros.extend(in_order(matches, [("defines", defines), ("undefines", undefines)]));
        let mut options = cc68k_front::Options {
            optimize: compile.level != Level::O0,
            optimize_size: compile.level == Level::Os,
            makes_extension: self.stage() == Stage::Extension,
            macros,
            forced_includes: preprocess.include.clone(),
            quote_directories: preprocess.iquote.clone(),
            include_directories: preprocess.include_directories.clone(),
            system_directories: [&preprocess.isystem[..], &preprocess.idirafter].concat(),
            builtin_headers: if preprocess.nostdinc { &[] } else { cc68k_libc::headers() },
            allows_missing_headers: self.dependencies.allows_missing_headers && self.dependencies.replace_output(),
            source_date_epoch: std::env::var("SOURCE_DATE_EPOCH").ok().and_then(|seconds| seconds.parse().ok()),
            ..Default::default()
        };
        if let Some(name) = compile.standard.as_ref().filter(|name| !options.set_standard(name)) {
            return Err(Error::new(format_args!("`-std={name}` is not a standard of C")));
        }
        options.warnings.silent = compile.silent;
        // GCC has hundreds of warnings, and asking for one that cc68k lacks changes no program.
        for switch in &compile.warnings {
            options.warnings.set(switch);
        }
        Ok(options)
    }
}

/// Merges the values of several flags, each named by its field, into the order of the command line.
fn in_order<T, const N: usize>(matches: &ArgMatches, flags: [(&str, Vec<T>); N]) -> impl Iterator<Item = T> {
    let placed = |(field, values): (&str, Vec<T>)| matches.indices_of(field).into_iter().flatten().zip(values);
    let mut values: Vec<_> = flags.into_iter().flat_map(placed).collect();
    values.sort_by_key(|&(place, _)| place);
    values.into_iter().map(|(_, value)| value)
}

fn choose_rv32(features: &[String], settings: &mut Settings) -> Result<()> {
    if matches!(settings.stage, Stage::Object | Stage::Extension | Stage::Program) {
        return Err(Error::new("`--target=rv32` only prints assembly, for GNU as; add `-S`"));
    }
    let debug = settings.assembler.records_lines.then(|| "-g".into());
    if let Some(flag) = features.first().map(|name| format!("-m{name}")).or(debug) {
        return Err(Error::new(format_args!("`{flag}` is not supported with `--target=rv32`")));
    }
    (settings.processor, settings.target) = (Processor::Rv32, cc68k_back::rv32::target());
    Ok(())
}
