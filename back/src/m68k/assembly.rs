//! Inline assembly: gives each operand a register or a constant, as its constraint allows, and fills in the template.

use super::operands::{absolute, immediate, members};
use super::registers::{BANKS, FRAME_POINTER, STACK_POINTER};
use cc68k_asm::{Operand, Reg};
use cc68k_middle::tree::{AssemblyOperand, Exp, ExpKind, InlineAssembly, Role, Ty};
use cc68k_middle::unit::Var;

#[derive(Clone, Default)]
pub(crate) struct Bound<'a> {
    pub text: String,
    pub arguments: Vec<(Exp<'a>, Reg)>,
    pub results: Vec<(Var, Reg)>,
    pub clobbers: u16,
}

fn named_register(name: &str) -> Result<Reg, String> {
    Reg::from_name(name.trim_start_matches('%')).ok_or_else(|| format!("`{name}` is not a register of the 68000"))
}

/// A variable of two words has the register that it names, and the next.
fn bound_register(operand: &AssemblyOperand) -> Result<Option<Reg>, String> {
    let first = operand.register.map(|name| named_register(&name)).transpose()?;
    Ok(first.map(|first| Reg((first.0 + u8::from(operand.second_word_of.is_some())) % 16)))
}

/// The register that a global variable takes from the allocator. The stack pointer is not the allocator's.
pub(crate) fn reserved(name: &str) -> Result<Option<Reg>, String> {
    let register = named_register(name)?;
    match 1 << register.0 {
        STACK_POINTER => Ok(None),
        bit if bit & (super::registers::SCRATCH | FRAME_POINTER) == 0 => Ok(Some(register)),
        _ => Err(format!("`{name}` cannot hold a global variable; d2 to d7 and a2 to a5 can")),
    }
}

/// `number` is what `%=` stands for.
pub(crate) fn bind<'a>(code: &InlineAssembly<'a>, number: u64, fixed: u16) -> Result<Bound<'a>, String> {
    let mut bound = Bound::default();
    for name in code.clobbers.iter().filter(|name| !matches!(name.as_str(), "memory" | "cc" | "ccr")) {
        bound.clobbers |= 1 << named_register(name)?.0 & !STACK_POINTER;
    }
    let mut taken = bound.clobbers | fixed | STACK_POINTER | FRAME_POINTER;
    for operand in code.operands {
        taken |= bound_register(operand)?.map_or(0, |register| 1 << register.0);
    }
    let mut operands: Vec<Operand> = Vec::new();
    for operand in code.operands {
        let mut take = |banks: u16| {
            let register = bound_register(operand)?.or_else(|| members(banks & !taken).next());
            taken |= register.map_or(0, |register| 1 << register.0);
            register.ok_or_else(|| format!("no register is left for the constraint `{}`", operand.constraint))
        };
        let is_constant = |e: Exp| matches!(e.kind, ExpKind::Const(_) | ExpKind::Global(..));
        let placed = match operand.role {
            Role::InMemory(address) if is_constant(address) => absolute(address, 0),
            Role::InMemory(_) => Operand::Indirect(take(BANKS[1])?),
            Role::Input(_) if let Some(output) = code.output_shared_by(operand) => match operands.get(output) {
                Some(&register @ Operand::Reg(_)) => register,
                _ => return Err(format!("the constraint `{}` names no output in a register", operand.constraint)),
            },
            Role::Input(value) if operand.register.is_none() && may_be_immediate(operand.constraint, value) => {
                immediate(value)
            }
            Role::Input(value) | Role::Updated(value, _) => Operand::Reg(take(banks(operand.constraint, value.ty)?)?),
            Role::Output(_) => Operand::Reg(take(banks(operand.constraint, Ty::I32)?)?),
        };
        if let Operand::Reg(register) | Operand::Indirect(register) = placed {
            if let Role::Input(value) | Role::Updated(value, _) | Role::InMemory(value) = operand.role {
                if bound.arguments.iter().any(|&(other, it)| it == register && other != value) {
                    return Err(format!("two inputs need {register}"));
                }
                bound.arguments.push((value, register));
            }
            if let Role::Output(var) | Role::Updated(_, var) = operand.role {
                bound.results.push((var, register));
            }
        }
        operands.push(placed);
    }
    bound.text = if code.extended { fill(code, &operands, number)? } else { code.template.into() };
    Ok(bound)
}

fn may_be_immediate(constraint: &str, value: Exp) -> bool {
    constraint.chars().any(|letter| match (letter, value.kind) {
        ('i' | 'g' | 'X', ExpKind::Const(_) | ExpKind::Global(..))
        | ('s', ExpKind::Global(..))
        | ('n', ExpKind::Const(_)) => true,
        (_, ExpKind::Const(n)) => match letter {
            'I' => (1..=8).contains(&n),
            'J' => i16::try_from(n).is_ok(),
            'K' => i8::try_from(n).is_err(),
            'L' => (-8..=-1).contains(&n),
            'M' => !(-0x100..0x100).contains(&n),
            'N' => (24..=31).contains(&n),
            'O' => n == 16,
            'P' => (8..=15).contains(&n),
            _ => false,
        },
        _ => false,
    })
}

fn banks(constraint: &str, ty: Ty) -> Result<u16, String> {
    let allowed =
        |letters: &str, bank: u16| if constraint.contains(|letter| letters.contains(letter)) { bank } else { 0 };
    let banks = allowed("drgX", BANKS[0]) | allowed("argXp", if ty == Ty::I8 { 0 } else { BANKS[1] });
    if banks == 0 { Err(format!("this operand cannot meet the constraint `{constraint}`")) } else { Ok(banks) }
}

fn fill(code: &InlineAssembly, operands: &[Operand], number: u64) -> Result<String, String> {
    let (mut text, mut rest) = (String::new(), code.template);
    while let Some((before, after)) = rest.split_once('%') {
        text += before;
        let first = after.chars().next().ok_or("the assembly template ends with `%`")?;
        rest = &after[first.len_utf8()..];
        match first {
            '%' | '/' => text.push('%'),
            '.' | '#' | '{' | '|' | '}' => text.push(first),
            '-' => text += "-(%sp)",
            '+' => text += "(%sp)+",
            '@' => text += "(%sp)",
            '=' => text += &number.to_string(),
            _ => {
                let (modifier, reference) =
                    if first.is_ascii_alphabetic() { (Some(first), rest) } else { (None, after) };
                let index;
                (index, rest) = match reference.strip_prefix('[').and_then(|named| named.split_once(']')) {
                    Some((name, rest)) => {
                        (code.operands.iter().position(|it| it.name.is_some_and(|own| own == name)), rest)
                    }
                    None => {
                        let (digits, rest) = reference
                            .split_at(reference.find(|c: char| !c.is_ascii_digit()).unwrap_or(reference.len()));
                        (digits.parse().ok(), rest)
                    }
                };
                let written = &after[..after.len() - rest.len()];
                let operand = index
                    .and_then(|it: usize| operands.get(it))
                    .ok_or_else(|| format!("`%{written}` names no operand"))?;
                text += &match (modifier, *operand) {
                    (None, operand) => operand.to_string(),
                    (Some('R'), _)
                        if let Some(second) = code.operands.iter().position(|it| it.second_word_of == index) =>
                    {
                        operands[second].to_string()
                    }
                    (Some('c' | 'a' | 'p'), Operand::Immediate(value)) => value.to_string(),
                    (Some('a'), Operand::Reg(register)) => Operand::Indirect(register).to_string(),
                    _ => return Err(format!("the operand modifier in `%{written}` is not supported")),
                };
            }
        }
    }
    Ok(text + rest)
}
