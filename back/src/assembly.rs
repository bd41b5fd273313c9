//! Inline assembly: gives each operand a register or a constant, as its constraint allows, and fills in the template.

use crate::m68k::operands::{immediate, members};
use cc68k_asm::{Operand, Reg};
use cc68k_middle::tree::{AssemblyOperand, Exp, InlineAssembly, Role, Ty};
use cc68k_middle::unit::Var;

/// What a processor's assembly calls things. Sets of registers have a bit for each.
pub(crate) trait Dialect {
    /// The registers that can hold an address.
    const BASES: u16;
    /// The registers that no operand gets.
    const RESERVED: u16;

    fn register(name: &str) -> Result<Reg, String>;
    fn clobbered(name: &str) -> Result<u16, String>;
    fn banks(constraint: &str, ty: Ty) -> Result<u16, String>;
    fn may_be_immediate(constraint: &str, value: Exp) -> bool;
    /// The operand for memory at an address that needs no register.
    fn direct(_address: Exp) -> Option<Operand> {
        None
    }
    /// What `%` and this character stand for, if not for an operand.
    fn escape(_character: char) -> Option<&'static str> {
        None
    }
    fn spell(operand: Operand, modifier: Option<char>) -> Option<String>;
}

#[derive(Clone, Default)]
pub(crate) struct Bound<'a> {
    pub text: String,
    pub arguments: Vec<(Exp<'a>, Reg)>,
    pub results: Vec<(Var, Reg)>,
    pub clobbers: u16,
}

/// A variable of two words has the register that it names, and the next.
fn bound_register<D: Dialect>(operand: &AssemblyOperand) -> Result<Option<Reg>, String> {
    let first = operand.register.map(|name| D::register(&name)).transpose()?;
    Ok(first.map(|first| Reg((first.0 + u8::from(operand.second_word_of.is_some())) % 16)))
}

/// `number` is what `%=` stands for.
pub(crate) fn bind<'a, D: Dialect>(code: &InlineAssembly<'a>, number: u64, fixed: u16) -> Result<Bound<'a>, String> {
    let mut bound = Bound::default();
    for name in code.clobbers.iter().filter(|name| !matches!(name.as_str(), "memory" | "cc" | "ccr")) {
        bound.clobbers |= D::clobbered(name)?;
    }
    let mut taken = bound.clobbers | fixed | D::RESERVED;
    for operand in code.operands {
        taken |= bound_register::<D>(operand)?.map_or(0, |register| 1 << register.0);
    }
    let mut operands: Vec<Operand> = Vec::new();
    for operand in code.operands {
        let mut take = |banks: u16| {
            let register = bound_register::<D>(operand)?.or_else(|| members(banks & !taken).next());
            taken |= register.map_or(0, |register| 1 << register.0);
            register.ok_or_else(|| format!("no register is left for the constraint `{}`", operand.constraint))
        };
        let placed = match operand.role {
            Role::InMemory(address) if let Some(direct) = D::direct(address) => direct,
            Role::InMemory(_) => Operand::Indirect(take(D::BASES)?),
            Role::Input(_) if let Some(output) = code.output_shared_by(operand) => match operands.get(output) {
                Some(&register @ Operand::Reg(_)) => register,
                _ => return Err(format!("the constraint `{}` names no output in a register", operand.constraint)),
            },
            Role::Input(value) if operand.register.is_none() && D::may_be_immediate(operand.constraint, value) => {
                immediate(value)
            }
            Role::Input(value) | Role::Updated(value, _) => {
                Operand::Reg(take(D::banks(operand.constraint, value.ty)?)?)
            }
            Role::Output(_) => Operand::Reg(take(D::banks(operand.constraint, Ty::I32)?)?),
        };
        if let Operand::Reg(register) | Operand::Indirect(register) = placed {
            if let Role::Input(value) | Role::Updated(value, _) | Role::InMemory(value) = operand.role {
                if bound.arguments.iter().any(|&(other, it)| it == register && other != value) {
                    return Err(format!(
                        "two inputs need {}",
                        D::spell(Operand::Reg(register), None).unwrap_or_default()
                    ));
                }
                bound.arguments.push((value, register));
            }
            if let Role::Output(var) | Role::Updated(_, var) = operand.role {
                bound.results.push((var, register));
            }
        }
        operands.push(placed);
    }
    bound.text = if code.extended { fill::<D>(code, &operands, number)? } else { code.template.into() };
    Ok(bound)
}

fn fill<D: Dialect>(code: &InlineAssembly, operands: &[Operand], number: u64) -> Result<String, String> {
    let (mut text, mut rest) = (String::new(), code.template);
    while let Some((before, after)) = rest.split_once('%') {
        text += before;
        let first = after.chars().next().ok_or("the assembly template ends with `%`")?;
        rest = &after[first.len_utf8()..];
        match first {
            '%' => text.push('%'),
            _ if let Some(meaning) = D::escape(first) => text += meaning,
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
                let (operand, modifier) = match code.operands.iter().position(|it| it.second_word_of == index) {
                    Some(second) if modifier == Some('R') => (operands[second], None),
                    _ => (*operand, modifier),
                };
                text += &D::spell(operand, modifier)
                    .ok_or_else(|| format!("the operand modifier in `%{written}` is not supported"))?;
            }
        }
    }
    Ok(text + rest)
}
