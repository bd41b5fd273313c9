//! A rough count of the instructions that code becomes, for the passes that copy it.

use crate::flow::Block;
use crate::tree::{BinaryOp, Conversion, ExpKind, Stmt};

pub(crate) fn of_blocks<'b, 'a: 'b>(blocks: impl IntoIterator<Item = &'b Block<'a>>) -> u32 {
    blocks.into_iter().flat_map(Block::all).map(of_statement).sum()
}

pub(crate) fn of_statement(statement: &Stmt) -> u32 {
    let mut size = match *statement {
        Stmt::Set(..) | Stmt::Jump(_) | Stmt::Return(_) | Stmt::Unreachable => 0,
        Stmt::Call(call) => 2 + call.arguments.len() as u32,
        Stmt::Switch(_, cases, _) => 2 + cases.len() as u32,
        Stmt::JumpTable(_, targets) => 3 + targets.len() as u32 / 2,
        Stmt::CopyBytes(..) | Stmt::ClearBytes(..) => 4,
        Stmt::Assembly(assembly) => assembly.template.lines().count() as u32,
        _ => 1,
    };
    statement.nodes(|node| {
        size += match node.kind {
            ExpKind::Convert(Conversion::Truncate | Conversion::Reinterpret, _) => 0,
            _ if node.is_leaf() => 0,
            // A displacement is part of the access.
            ExpKind::Load(address, _) => u32::from(address.base_and_offset().1 == 0),
            _ if node.ty.is_float() => 5,
            ExpKind::Binary(BinaryOp::Mul | BinaryOp::DivS | BinaryOp::DivU | BinaryOp::RemS | BinaryOp::RemU, ..) => 3,
            _ => node.ty.bytes().div_ceil(4),
        }
    });
    size - u32::from(matches!(statement, Stmt::Store(address, ..) if address.base_and_offset().1 != 0))
}
