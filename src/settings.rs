//! What one command is to build, and how.

use std::path::PathBuf;

use cc68k_asm::Reg;
use cc68k_front::TextFormat;
use cc68k_middle::{Level, Target};

use crate::dependencies::DependencyFlags;
use crate::input::{Binary, BinaryName, Input, Source};
use crate::link::LinkFlags;

/// Where the command stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Dependencies,
    Text(TextFormat),
    /// `-fsyntax-only`.
    Check,
    Tree,
    Graph,
    /// The page of `cc68k explain`.
    Explanation,
    Assembly,
    Object,
    /// An object with the declarations that `#import` reads.
    Extension,
    Program,
}

impl Stage {
    pub fn makes_code(self) -> bool {
        matches!(self, Stage::Assembly | Stage::Object | Stage::Extension | Stage::Program)
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Processor {
    #[default]
    M68k,
    /// RV32IM with the ilp32 convention, as text for GNU as
    Rv32,
}

pub struct Settings {
    pub stage: Stage,
    pub inputs: Vec<Input>,
    pub response_files: Vec<PathBuf>,
    pub output: Option<PathBuf>,
    pub dependencies: DependencyFlags,
    pub front: cc68k_front::Options,
    pub processor: Processor,
    pub target: Target,
    pub level: Level,
    pub is_68020: bool,
    /// `-ffixed-…` and `-fcall-used-…`.
    pub fixed_registers: Vec<Reg>,
    pub call_used_registers: Vec<Reg>,
    /// `-flto` or `-fno-lto`: whether to optimise the sources of one command as one program.
    pub joins_files: Option<bool>,
    /// `-ffunction-sections` and `-fdata-sections`.
    pub names_function_sections: bool,
    pub names_data_sections: bool,
    /// `-fverbose-asm`.
    pub explains_code: bool,
    pub assembler: cc68k_asm::SourceOptions,
    pub link: LinkFlags,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            stage: Stage::Program,
            inputs: Vec::new(),
            response_files: Vec::new(),
            output: None,
            dependencies: DependencyFlags::default(),
            front: cc68k_front::Options::default(),
            processor: Processor::M68k,
            target: cc68k_back::target(false),
            level: Level::O0,
            is_68020: false,
            fixed_registers: Vec::new(),
            call_used_registers: Vec::new(),
            joins_files: None,
            names_function_sections: false,
            names_data_sections: false,
            explains_code: false,
            assembler: cc68k_asm::SourceOptions::default(),
            link: LinkFlags::default(),
        }
    }
}

impl Settings {
    pub fn has_short_int(&self) -> bool {
        self.target.int.bits() == 16
    }

    pub fn sources(&self) -> Vec<&Source> {
        self.inputs.iter().filter_map(|input| if let Input::Source(it) = input { Some(it) } else { None }).collect()
    }

    /// The files that the command line names as inputs.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let files = self.inputs.iter().filter_map(|input| match input {
            Input::Source(Source { path, .. }) | Input::Binary(Binary { name: BinaryName::File(path), .. }) => {
                Some(path.clone())
            }
            Input::Binary(_) => None,
        });
        files.chain(self.response_files.iter().cloned())
    }
}
