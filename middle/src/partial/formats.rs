//! Compiles the constant formats of `printf` and its kin, by the rules of `spec/opt/formats.ag`.
//!
//! The call goes to an entry of the library that follows a plan and parses nothing. The plan lies just before a copy of
//! the format, so the arguments still suit the standard function, which stands in where the entry is missing.

use crate::edit::Code;
use crate::program::{Program, direct};
use crate::rules::formats::Planner;
use crate::tree::{Argument, CallSite, ExpKind, Stmt, Trees};
use crate::unit::{Linkage, Name, Object, Symbol};
use rustc_hash::FxHashMap;

const LONGEST_FORMAT: usize = 1024;

/// For each format, the object with its plan, and where the format starts in it.
type Plans = FxHashMap<Vec<u8>, (Name, i32)>;

pub(crate) fn compile<'a>(functions: &mut [Code<'a>], program: &mut Program, trees: Trees<'a>) {
    let mut plans = Plans::default();
    for statement in functions.iter_mut().flat_map(|code| code.body.statements_mut()) {
        if let Stmt::Call(call) = *statement
            && let Some(call) = planned(call, &mut plans, program, trees)
        {
            *statement = Stmt::Call(trees.one(call));
        }
    }
}

fn planned<'a>(
    call: &CallSite<'a>,
    plans: &mut Plans,
    program: &mut Program,
    trees: Trees<'a>,
) -> Option<CallSite<'a>> {
    let callee = direct(call.callee).filter(|&name| program.traits(name).is_standard)?;
    let position = Planner::new().format_position(&callee)?;
    let &Argument::Scalar(format) = call.arguments.get(position)? else { return None };
    let ExpKind::Global(original, offset) = format.kind else { return None };
    let text = program.text_at(original, offset).filter(|text| text.len() <= LONGEST_FORMAT)?.to_vec();
    if !plans.contains_key(&text) {
        let plan = Planner::new().plan(&text)?;
        let (name, at) = (Name::from(&format!("format.plan.{}", plans.len())), program.object(original)?.symbol.at);
        let symbol = Symbol { name, linkage: Linkage::Internal, section: None, align: 1, used: false, at };
        let bytes = [&plan[..], &text, &[0]].concat();
        program.objects.push(Object {
            symbol,
            size: bytes.len() as u32,
            read_only: true,
            bytes,
            addresses: Vec::new(),
        });
        plans.insert(text.clone(), (name, plan.len() as i32));
    }
    let ((name, start), mut arguments) = (plans[&text], call.arguments.to_vec());
    arguments[position] = Argument::Scalar(trees.exp(format.ty, ExpKind::Global(name, start)));
    let entry = trees.exp(call.callee.ty, ExpKind::Global(Name::from(&format!("__cc68k_{callee}")), 0));
    Some(CallSite { callee: entry, arguments: trees.list(&arguments), ..*call })
}
