//! Prints a unit's attributed trees, for `--emit=tree`. A node reads as it does in a grammar, with its type after a dot.

use crate::arithmetic::to_float;
use crate::flow::{Block, Graph};
use crate::lower::builder::with_stack;
use crate::tree::{Access, Argument, ExpKind, ExpNode, Extent, Role, Stmt};
use crate::unit::{Function, Linkage, Object, Parameter, Symbol, Unit};
use std::fmt::{Display, Formatter, Result};

fn listed<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

fn displaced(base: impl Display, offset: i32) -> String {
    if offset == 0 { format!("&{base}") } else { format!("&{base}{offset:+}") }
}

fn volatility(is_volatile: bool) -> &'static str {
    if is_volatile { ", volatile" } else { "" }
}

impl Display for ExpNode<'_> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let ty = self.ty;
        with_stack(|| match self.kind {
            ExpKind::Const(bits) if ty.is_float() => write!(out, "{:?}", to_float(ty, bits)),
            ExpKind::Const(value) => write!(out, "{value}"),
            ExpKind::Var(var) => write!(out, "{var}"),
            ExpKind::Global(name, offset) => out.write_str(&displaced(name, offset)),
            ExpKind::Local(slot, offset) => out.write_str(&displaced(slot, offset)),
            ExpKind::Variadic => out.write_str("Variadic"),
            ExpKind::Load(address, Access { volatile, .. }) => {
                write!(out, "Load.{ty:?}({address}{})", volatility(volatile))
            }
            ExpKind::Unary(op, operand) => write!(out, "{op:?}.{ty:?}({operand})"),
            ExpKind::Convert(conversion, operand) => write!(out, "{conversion:?}.{ty:?}({operand})"),
            ExpKind::Binary(op, left, right) => write!(out, "{op:?}.{ty:?}({left}, {right})"),
            ExpKind::Compare(relation, left, right) => write!(out, "{relation:?}.{:?}({left}, {right})", left.ty),
            ExpKind::Carry(left, right) => write!(out, "Carry.{ty:?}({left}, {right})"),
            ExpKind::Select(test, yes, no) => write!(out, "Select.{ty:?}({test}, {yes}, {no})"),
            ExpKind::AndAlso(first, second) => write!(out, "AndAlso({first}, {second})"),
            ExpKind::OrElse(first, second) => write!(out, "OrElse({first}, {second})"),
            ExpKind::Sequence(first, value) => write!(out, "Sequence({first}, {value})"),
        })
    }
}

impl Display for Extent {
    fn fmt(&self, out: &mut Formatter) -> Result {
        write!(out, "{} bytes, align {}{}", self.size, self.align, volatility(self.volatile))
    }
}

impl Display for Argument<'_> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Argument::Scalar(e) => write!(out, "{e}"),
            Argument::Aggregate(address, extent) => write!(out, "Aggregate({address}, {extent})"),
            Argument::ResultAddress(address) => write!(out, "ResultAddress({address})"),
        }
    }
}

impl Display for Role<'_> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self {
            Role::Input(e) => write!(out, "Input({e})"),
            Role::Output(var) => write!(out, "Output({var})"),
            Role::Updated(e, var) => write!(out, "Updated({e}, {var})"),
            Role::InMemory(address) => write!(out, "InMemory({address})"),
        }
    }
}

/// The statements in nested blocks, without the places in the source.
fn flattened<'s, 'a>(block: &'s Stmt<'a>) -> Vec<&'s Stmt<'a>> {
    let (mut statements, mut pending) = (Vec::new(), vec![block]);
    while let Some(statement) = pending.pop() {
        match statement {
            Stmt::Block(inner) => pending.extend(inner.iter().rev()),
            Stmt::At(_) => {}
            _ => statements.push(statement),
        }
    }
    statements
}

/// `{:#}` prints a block as one statement to a line.
impl Display for Stmt<'_> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match *self {
            Stmt::Set(var, e) => write!(out, "{var} = {e}"),
            Stmt::Store(address, value, access) => {
                write!(out, "Store.{:?}({address}, {value}{})", value.ty, volatility(access.volatile))
            }
            Stmt::CopyBytes(to, from, extent) => write!(out, "CopyBytes({to}, {from}, {extent})"),
            Stmt::ClearBytes(to, extent) => write!(out, "ClearBytes({to}, {extent})"),
            Stmt::Discard(e) => write!(out, "Discard({e})"),
            Stmt::Call(call) => {
                let results = if call.results.is_empty() { String::new() } else { listed(call.results) + " = " };
                write!(out, "{results}Call {}({})", call.callee, listed(call.arguments))
            }
            Stmt::Assembly(assembly) => {
                let operands = listed(assembly.operands.iter().map(|operand| operand.role));
                write!(out, "Assembly {:?}({operands})", assembly.template)
            }
            Stmt::Allocate(var, size) => write!(out, "{var} = Allocate({size})"),
            Stmt::SaveStack(var) => write!(out, "{var} = SaveStack"),
            Stmt::RestoreStack(e) => write!(out, "RestoreStack({e})"),
            Stmt::Jump(target) => write!(out, "Jump({target})"),
            Stmt::Branch(test, yes, no) => write!(out, "Branch({test}, {yes}, {no})"),
            Stmt::Switch(e, cases, default) => {
                let cases = listed(cases.iter().map(|case| format!("{}..={}: {}", case.low, case.high, case.target)));
                write!(out, "Switch({e}, [{cases}], {default})")
            }
            Stmt::JumpTable(index, targets) => write!(out, "JumpTable({index}, [{}])", listed(targets)),
            Stmt::JumpTo(address, targets) => write!(out, "JumpTo({address}, [{}])", listed(targets)),
            Stmt::Return(values) => write!(out, "Return({})", listed(values)),
            Stmt::Unreachable => out.write_str("Unreachable"),
            Stmt::Block(_) if out.alternate() => {
                let indent = |statement: &Stmt| if matches!(statement, Stmt::Mark(_)) { "  " } else { "    " };
                flattened(self).iter().try_for_each(|statement| writeln!(out, "{}{statement}", indent(statement)))
            }
            Stmt::Block(_) => write!(out, "Block({})", listed(flattened(self))),
            Stmt::Mark(label) => write!(out, "Mark({label})"),
            Stmt::At(at) => write!(out, "At({})", at.0),
        }
    }
}

impl Display for Block<'_> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        for phi in &self.phis {
            let inputs = listed(phi.inputs.iter().map(|(from, input)| format!("{from}: {input}")));
            writeln!(out, "    {} = Phi({inputs})", phi.var)?;
        }
        self.all().try_for_each(|statement| writeln!(out, "    {statement}"))
    }
}

impl Display for Graph<'_> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        for (label, block) in self.blocks.iter_enumerated() {
            let place = block.loop_header.map(|header| format!(", in the loop of {header}")).unwrap_or_default();
            write!(out, "  {label}:  // frequency {:.2}{place}\n{block}", block.frequency)?;
        }
        Ok(())
    }
}

impl Display for Symbol {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self.linkage {
            Linkage::External => write!(out, "{}", self.name),
            linkage => write!(out, "{linkage:?} {}", self.name),
        }
    }
}

impl<Body: Display> Display for Function<Body> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        let parameters = self.parameters.iter().map(|parameter| match *parameter {
            Parameter::Scalar(var) => format!("{var}: {:?}", self.vars[var]),
            Parameter::Aggregate(slot) => slot.to_string(),
            Parameter::ResultAddress(var) => format!("{var}: ResultAddress"),
        });
        writeln!(out, "function {}({})", self.symbol, listed(parameters.chain(self.variadic.then(|| "...".into()))))?;
        for (slot, info) in self.slots.iter_enumerated() {
            let name = info.name.map(|name| format!("  // {name}")).unwrap_or_default();
            writeln!(out, "  {slot}: {} bytes{name}", info.size)?;
        }
        write!(out, "{:#}", self.body)
    }
}

impl Display for Object {
    fn fmt(&self, out: &mut Formatter) -> Result {
        write!(out, "object {}: {} bytes{}", self.symbol, self.size, if self.read_only { ", read-only" } else { "" })
    }
}

impl<Body: Display> Display for Unit<Body> {
    fn fmt(&self, out: &mut Formatter) -> Result {
        self.objects.iter().try_for_each(|object| writeln!(out, "{object}"))?;
        self.aliases.iter().try_for_each(|(alias, original)| writeln!(out, "alias {alias} = {original}"))?;
        self.functions.iter().try_for_each(|function| write!(out, "\n{function}"))
    }
}
