//! Reads an instruction: its mnemonic in any of GNU as's spellings, and its operands.

use super::Parser;
use super::statement::split_arguments;
use crate::instruction::{Condition, Instruction, Op};
use crate::operand::{Operand, Size};

impl Parser<'_> {
    pub(super) fn instruction(&mut self, name: &str, arguments: &str) -> Result<(), String> {
        let (op, size) = mnemonic(name).ok_or_else(|| format!("`{name}` is not a 68000 instruction"))?;
        let ((source, source_value), (destination, destination_value)) = match split_arguments(arguments)[..] {
            [] => ((Operand::None, None), (Operand::None, None)),
            [destination] => ((Operand::None, None), self.operand(destination)?),
            [source, destination] => (self.operand(source)?, self.operand(destination)?),
            _ => return Err(format!("`{name}` has too many operands")),
        };
        let instruction = normalised(Instruction { op, size, source, destination });
        if !instruction.is_valid() {
            let text = format!("{name} {arguments}");
            return Err(format!("`{}` has a size or operands that the 68000 does not allow", text.trim_end()));
        }
        if let Some(file) = self.unit.origin.file.filter(|_| self.options.records_lines && self.unit.files.is_empty()) {
            self.unit.note_line(file, self.unit.origin.line);
        }
        self.unit.instruction(&instruction, [source_value, destination_value])
    }
}

/// Turns the looser forms that GNU as accepts into those of the instruction table.
fn normalised(mut instruction: Instruction) -> Instruction {
    use Op::*;
    let Instruction { op, size, source, destination } = instruction;
    // These operands share the opcode's word, so the table wants a number until the expression has one.
    let quick = |operand| match operand {
        Operand::Immediate(value) if value.symbol.is_some() => Operand::Immediate(1.into()),
        other => other,
    };
    match op {
        Moveq | Addq | Subq | Asl | Asr | Lsl | Lsr | Rol | Ror | Roxl | Roxr => instruction.source = quick(source),
        Trap => instruction.destination = quick(destination),
        Btst | Bchg | Bclr | Bset => instruction.size = None,
        Bra | Bsr if size.is_none() && !matches!(destination, Operand::Absolute(_)) => {
            instruction.op = if op == Bra { Jmp } else { Jsr };
        }
        Jmp | Jsr if size == Some(Size::Long) => instruction.size = None,
        Extb if size == Some(Size::Word) => instruction.op = Ext,
        Extb | Divsl | Divul if size.is_none() => instruction.size = Some(Size::Long),
        Movem => {
            instruction.source = register_list(source, destination);
            instruction.destination = register_list(destination, source);
        }
        _ if destination == Operand::Ccr && size != Some(Size::Long) => instruction.size = None,
        _ => {}
    }
    instruction
}

/// One register is a list, and so is a number, which is the mask as it is encoded.
fn register_list(operand: Operand, memory: Operand) -> Operand {
    match operand {
        Operand::Reg(register) => Operand::RegList(1 << register.0),
        Operand::Immediate(value) => match (value.constant().map(u16::try_from), memory) {
            (Some(Ok(mask)), Operand::PreDecrement(_)) => Operand::RegList(mask.reverse_bits()),
            (Some(Ok(mask)), _) => Operand::RegList(mask),
            _ => operand,
        },
        other => other,
    }
}

fn mnemonic(name: &str) -> Option<(Op, Option<Size>)> {
    if let Some(op) = relaxed_branch(name) {
        return Some((op, None));
    }
    if let Some(op) = operation(name) {
        // Without a size, `bra` is a word branch; it is `jra` that takes the shortest form.
        return Some((op, matches!(op, Op::Bra | Op::Bsr | Op::Bcc(_)).then_some(Size::Word)));
    }
    let (stem, suffix) = name.split_at_checked(name.len().checked_sub(1)?)?;
    let op = operation(stem.strip_suffix('.').unwrap_or(stem))?;
    let size = match (suffix, op) {
        ("b", _) | ("s", Op::Bra | Op::Bsr | Op::Bcc(_)) => Size::Byte,
        ("w", _) => Size::Word,
        ("l", _) => Size::Long,
        _ => return None,
    };
    Some((op, Some(size)))
}

fn relaxed_branch(name: &str) -> Option<Op> {
    match name {
        "jra" | "jbra" => Some(Op::Bra),
        "jbsr" => Some(Op::Bsr),
        _ => branch(name.strip_prefix("jb").or_else(|| name.strip_prefix('j'))?),
    }
}

fn operation(name: &str) -> Option<Op> {
    match name {
        "mov" => Some(Op::Move),
        "mova" => Some(Op::Movea),
        "movm" => Some(Op::Movem),
        "movp" => Some(Op::Movep),
        "movq" => Some(Op::Moveq),
        "dbra" => Some(Op::Dbcc(Condition::False)),
        _ => Op::from_name(name)
            .or_else(|| branch(name.strip_prefix('b')?))
            .or_else(|| condition(name.strip_prefix('s')?).map(Op::Scc))
            .or_else(|| condition(name.strip_prefix("db")?).map(Op::Dbcc)),
    }
}

fn branch(name: &str) -> Option<Op> {
    condition(name).filter(|condition| !matches!(condition, Condition::True | Condition::False)).map(Op::Bcc)
}

fn condition(name: &str) -> Option<Condition> {
    match name {
        "hs" => Some(Condition::Cc),
        "lo" => Some(Condition::Cs),
        _ => Condition::ALL.into_iter().find(|condition| condition.name() == name),
    }
}
