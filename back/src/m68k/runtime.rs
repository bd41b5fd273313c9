//! The library's functions that have a second entry, `__cc68k_NAME`, which takes the arguments in registers.
//!
//! An object that calls such an entry also defines a weak stand-in, which pushes the registers and calls the standard
//! function. So it links with any C library. Our linker prefers the real entry, unless the program has replaced the
//! standard function.

use super::operands::{plain, sized};
use super::signatures::Passing;
use cc68k_asm::{Instruction, Item, Op, Operand, Reg, Symbol};
use cc68k_middle::tree::Conversion::{self, SignExtend, ZeroExtend};
use cc68k_middle::tree::Ty::{self, I8, I32};
use cc68k_middle::unit::Name;
use std::collections::BTreeSet;

const PREFIX: &str = "__cc68k_";

const D0: Passing = Some((Reg::D0, I32));
const D1: Passing = Some((Reg::D1, I32));
const A0: Passing = Some((Reg::A0, I32));
const A1: Passing = Some((Reg::A1, I32));

/// Calls of these go to the second entry. An `I8` is an `int` of which only the low byte counts.
const FUNCTIONS: [(&[&str], &[Passing]); 11] = [
    (&["memcpy", "memmove"], &[A1, A0, D1]),
    (&["memset"], &[A0, Some((Reg::D0, I8)), D1]),
    (&["memcmp", "strncmp"], &[A0, A1, D1]),
    (&["strcmp", "strcpy"], &[A0, A1]),
    (&["strchr"], &[A0, Some((Reg::D1, I8))]),
    (&["strlen"], &[A0]),
    (
        &["__addsf3", "__subsf3", "__mulsf3", "__eqsf2", "__nesf2", "__ltsf2", "__lesf2", "__gtsf2", "__gesf2"],
        &[D0, D1],
    ),
    (&["__floatsisf", "__floatunsisf", "__floatsidf", "__floatunsidf"], &[D0]),
    (&["__mulsidi3", "__umulsidi3"], &[D0, D1]),
    (&["__adddf3", "__subdf3"], &[D0, D1, A0, A1]),
    (&["__ashldi3", "__ashrdi3", "__lshrdi3"], &[D0, D1, A0]),
];

/// The grammar calls these entries by itself. They take d0 and d1, and change no other register.
const HELPERS: [(&str, &str); 5] =
    [("mul", "__mulsi3"), ("sdiv", "__divsi3"), ("udiv", "__udivsi3"), ("smod", "__modsi3"), ("umod", "__umodsi3")];

/// These entries take the standard function's arguments as they are, but the format has been compiled.
const FORMATTERS: [&str; 4] = ["printf", "fprintf", "sprintf", "snprintf"];

/// libgcc lacks these, so their stand-ins extend the two arguments and call `__muldi3`.
const WIDE_PRODUCTS: [(&str, Conversion); 2] = [("__mulsidi3", SignExtend), ("__umulsidi3", ZeroExtend)];

#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub name: Name,
    pub standard: Name,
    pub passing: &'static [Passing],
    /// The scratch registers that it leaves alone.
    kept: &'static [Reg],
}

impl Entry {
    fn new(stem: &str, standard: &str, passing: &'static [Passing], kept: &'static [Reg]) -> Entry {
        Entry { name: format!("{PREFIX}{stem}").into(), standard: standard.into(), passing, kept }
    }

    pub fn of_functions() -> impl Iterator<Item = Entry> {
        FUNCTIONS.into_iter().flat_map(|(names, passing)| {
            names.iter().map(move |name| Entry::new(name.trim_start_matches('_'), name, passing, &[]))
        })
    }

    fn extension(self) -> Option<Conversion> {
        WIDE_PRODUCTS.into_iter().find(|(name, _)| self.standard == *name).map(|(_, extension)| extension)
    }

    pub fn is_in_every_library(self) -> bool {
        self.extension().is_none()
    }

    pub fn used_by(items: &[Item]) -> Vec<Entry> {
        let instructions =
            items.iter().filter_map(|item| if let Item::Instruction(it) = item { Some(it) } else { None });
        let symbols = instructions.flat_map(|it| [it.source, it.destination]).filter_map(|it| it.value()?.symbol);
        let names = symbols.filter_map(|symbol| match symbol {
            Symbol::Named(name) if name.starts_with(PREFIX) => Some(name.as_str()),
            _ => None,
        });
        let used: BTreeSet<_> = names.collect();
        let helpers = HELPERS.map(|(stem, standard)| Entry::new(stem, standard, &[D0, D1], &[Reg::A0, Reg::A1]));
        let all = Entry::of_functions().chain(helpers).chain(FORMATTERS.map(|name| Entry::new(name, name, &[], &[])));
        all.filter(|entry| used.contains(entry.name.as_str())).collect()
    }

    pub fn stand_in(self, int: Ty) -> Vec<Instruction> {
        if let Some(extension) = self.extension() {
            return wide_product(extension);
        } else if self.passing.is_empty() {
            return vec![plain(Op::Jmp, Operand::None, Symbol::Named(self.standard))];
        }
        let (stack, top) = (Operand::Reg(Reg::SP), Operand::PreDecrement(Reg::SP));
        let arguments =
            self.passing.iter().flatten().map(|&(register, ty)| (register, if ty == I8 { int } else { ty }));
        let bytes: u32 = arguments.clone().map(|(_, ty)| ty.bytes()).sum();
        let pushed: Vec<_> = arguments.chain(self.kept.iter().map(|&register| (register, I32))).collect();

        let push = |run: &[(Reg, Ty)]| match *run {
            [(register, ty)] => sized(Op::Move, ty, Operand::Reg(register), top),
            _ => sized(Op::Movem, I32, list(run.iter().map(|it| it.0)), top),
        };
        let mut code: Vec<_> = pushed.chunk_by(|a, b| a.0 < b.0 && (a.1, b.1) == (I32, I32)).rev().map(push).collect();
        code.push(plain(Op::Jsr, Operand::None, Symbol::Named(self.standard)));
        code.push(match bytes as i32 {
            bytes @ ..=8 => sized(Op::Addq, I32, Operand::Immediate(bytes.into()), stack),
            bytes => plain(Op::Lea, Operand::Displaced(bytes, Reg::SP), stack),
        });
        if !self.kept.is_empty() {
            code.push(sized(Op::Movem, I32, Operand::PostIncrement(Reg::SP), list(self.kept.iter().copied())));
        }
        code.push(plain(Op::Rts, Operand::None, Operand::None));
        code
    }
}

fn wide_product(extension: Conversion) -> Vec<Instruction> {
    let push = |from| sized(Op::Move, I32, from, Operand::PreDecrement(Reg::SP));
    let mut code = Vec::new();
    for register in [Reg::D1, Reg::D0].map(Operand::Reg) {
        let high_half: &[_] = if extension == SignExtend { &[Op::Add, Op::Subx] } else { &[Op::Sub] };
        code.push(push(register));
        code.extend(high_half.iter().map(|&op| sized(op, I32, register, register)));
        code.push(push(register));
    }
    code.push(plain(Op::Jsr, Operand::None, Symbol::Named("__muldi3".into())));
    code.push(plain(Op::Lea, Operand::Displaced(16, Reg::SP), Reg::SP));
    code.push(plain(Op::Rts, Operand::None, Operand::None));
    code
}

fn list(registers: impl Iterator<Item = Reg>) -> Operand {
    Operand::RegList(registers.map(|register| 1 << register.0).sum())
}
