//! The rules that place sections, as data in the shape of a GNU ld script's `SECTIONS` command.

use crate::input::Section;
use object::elf;

pub(crate) struct Script {
    /// The addresses that the program may occupy.
    pub memory: std::ops::Range<u32>,
    pub commands: &'static [Command],
}

pub(crate) enum Command {
    Output(Output),
    /// Each section of this class that no `Output` takes, gathered by name.
    Orphans(Class),
    /// Defines each of these symbols as the current address, unless the program defines it.
    Provide(&'static [&'static str]),
    /// What follows is writable, and starts on a page of its own.
    WritableSegment,
}

pub(crate) struct Output {
    pub name: &'static str,
    /// `.text` stands for `.text` and `.text.*`.
    pub inputs: &'static [&'static str],
    /// A table of constructors or destructors: it is kept though nothing refers to it, and sorted by priority.
    pub is_call_table: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    Code,
    ReadOnly,
    Data,
    Zero,
}

const fn output(name: &'static str, inputs: &'static [&'static str]) -> Command {
    Command::Output(Output { name, inputs, is_call_table: false })
}

const fn call_table(name: &'static str, inputs: &'static [&'static str]) -> Command {
    Command::Output(Output { name, inputs, is_call_table: true })
}

/// For m68k-sim and Linux.
pub(crate) const SIMULATOR: Script = Script {
    memory: 0x1_0000..0xe0_0000,
    commands: &[
        output(".text", &[".text"]),
        Command::Orphans(Class::Code),
        Command::Provide(&["_etext", "etext"]),
        output(".rodata", &[".rodata"]),
        Command::Orphans(Class::ReadOnly),
        Command::WritableSegment,
        Command::Provide(&["__preinit_array_start"]),
        call_table(".preinit_array", &[".preinit_array"]),
        Command::Provide(&["__preinit_array_end", "__init_array_start"]),
        call_table(".init_array", &[".init_array", ".ctors"]),
        Command::Provide(&["__init_array_end", "__fini_array_start"]),
        call_table(".fini_array", &[".fini_array", ".dtors"]),
        Command::Provide(&["__fini_array_end"]),
        output(".data", &[".data"]),
        Command::Orphans(Class::Data),
        Command::Provide(&["_edata", "edata", "__bss_start"]),
        output(".bss", &[".bss", "COMMON"]),
        Command::Orphans(Class::Zero),
        Command::Provide(&["_end", "end"]),
    ],
};

impl Script {
    /// The index of the command that places the section.
    pub fn command_for(&self, section: &Section) -> Option<usize> {
        let class = Class::of(section);
        let named = |command: &Command| matches!(command, Command::Output(output) if output.takes(section));
        let orphans = |command: &Command| matches!(command, Command::Orphans(taken) if *taken == class);
        self.commands.iter().position(named).or_else(|| self.commands.iter().position(orphans))
    }

    /// Whether the section stays even if nothing refers to it.
    pub fn keeps(&self, section: &Section) -> bool {
        let keeps = |command: &Command| matches!(command, Command::Output(output) if output.is_call_table && output.takes(section));
        section.flags & elf::SHF_GNU_RETAIN != 0 || self.commands.iter().any(keeps)
    }
}

impl Output {
    fn takes(&self, section: &Section) -> bool {
        self.inputs.iter().any(|family| matches!(section.name.strip_prefix(family.as_bytes()), Some([] | [b'.', ..])))
    }
}

impl Class {
    fn of(section: &Section) -> Class {
        match section.bytes {
            None => Class::Zero,
            _ if section.flags & elf::SHF_WRITE != 0 => Class::Data,
            _ if section.flags & elf::SHF_EXECINSTR != 0 => Class::Code,
            _ => Class::ReadOnly,
        }
    }
}

/// Where a part of a call table goes. `.init_array.N` has priority N, the older `.ctors.N` counts down from 65535,
/// and a part without a number comes last.
pub(crate) fn priority(section: &Section) -> u32 {
    let suffix = section.name.rsplit(|&byte| byte == b'.').next().unwrap_or_default();
    match crate::lossy(suffix).parse::<u16>() {
        Ok(number) if runs_backwards(section) => (u16::MAX - number).into(),
        Ok(number) => number.into(),
        Err(_) => u32::MAX,
    }
}

/// The entries of `.ctors` and `.dtors` are in the opposite order to those of the tables that they join.
pub(crate) fn runs_backwards(section: &Section) -> bool {
    section.name.starts_with(b".ctors") || section.name.starts_with(b".dtors")
}

/// `__start_NAME` and `__stop_NAME` are the ends of the output section `NAME`. Gives the name, and whether it is the stop.
pub(crate) fn section_bound(symbol: &[u8]) -> Option<(&[u8], bool)> {
    symbol
        .strip_prefix(b"__start_")
        .map(|name| (name, false))
        .or_else(|| Some((symbol.strip_prefix(b"__stop_")?, true)))
}
