//! An interpreter for units, before and after optimisation.

use crate::operators;
use cc68k_middle::flow::Graph;
use cc68k_middle::tree::{Argument, CallSite, Exp, ExpKind, Role, Stmt, Ty};
use cc68k_middle::unit::{Function, Label, Linkage, Name, Object, Parameter, Unit};
use std::collections::HashMap;

/// Each object has a page of this many bits to itself, so that an access outside it is seen.
const PAGE_BITS: u32 = 20;

#[derive(Debug, PartialEq)]
pub enum Stop {
    Undefined(String),
    OutOfFuel,
}

/// All that can be seen of a run from outside.
#[derive(Debug, Default, PartialEq)]
pub struct Behaviour {
    /// Calls of `emit`, and volatile accesses.
    events: Vec<i64>,
    pub result: Vec<i64>,
    /// A hash of each external object.
    memory: Vec<u64>,
}

struct Routine<'a> {
    parameters: Vec<Parameter>,
    vars: Vec<Ty>,
    slots: Vec<u32>,
    statements: Vec<Stmt<'a>>,
    marks: HashMap<Label, usize>,
}

pub struct Image<'a> {
    routines: HashMap<Name, Routine<'a>>,
    objects: Vec<Object>,
    fuel: u32,
    /// What an operation gives that has no defined value but cannot trap. The optimiser may compute one that the source
    /// does not reach, as long as nothing comes of it.
    junk: Option<i64>,
}

impl<'a> Image<'a> {
    pub fn of_source(unit: Unit<Stmt<'a>>) -> Self {
        Image::new(
            unit,
            20_000,
            |body| if let Stmt::Block(statements) = body { statements.to_vec() } else { vec![*body] },
        )
    }

    pub fn of_graphs(unit: Unit<Graph<'a>>) -> Self {
        let flatten = |graph: &Graph<'a>| {
            let blocks = graph.blocks.iter_enumerated();
            blocks.flat_map(|(label, block)| [Stmt::Mark(label)].into_iter().chain(block.all().copied())).collect()
        };
        Image { junk: Some(0x5b), ..Image::new(unit, 2_000_000, flatten) }
    }

    fn new<Body>(unit: Unit<Body>, fuel: u32, flatten: impl Fn(&Body) -> Vec<Stmt<'a>>) -> Self {
        let routine = |function: &Function<Body>| {
            let statements = flatten(&function.body);
            let marks = statements.iter().enumerate().filter_map(|(at, statement)| {
                if let Stmt::Mark(label) = statement { Some((*label, at)) } else { None }
            });
            let (vars, slots) = (function.vars.raw.clone(), function.slots.iter().map(|slot| slot.size).collect());
            (
                function.symbol.name,
                Routine { parameters: function.parameters.clone(), vars, slots, marks: marks.collect(), statements },
            )
        };
        Image { routines: unit.functions.iter().map(routine).collect(), objects: unit.objects, fuel, junk: None }
    }

    pub fn run(&self, arguments: &[i64]) -> Result<Behaviour, Stop> {
        let contents = |object: &Object| {
            object.bytes.iter().copied().chain(std::iter::repeat(0)).take(object.size as usize).collect()
        };
        let pages = [Vec::new()].into_iter().chain(self.objects.iter().map(contents)).collect();
        let mut machine = Machine { image: self, pages, events: Vec::new(), fuel: self.fuel };
        let result = machine.call("main".into(), arguments)?;
        let visible = self
            .objects
            .iter()
            .zip(&machine.pages[1..])
            .filter(|(object, _)| object.symbol.linkage == Linkage::External);
        let hash = |bytes: &[u8]| {
            bytes.iter().fold(0, |hash: u64, &byte| hash.wrapping_mul(1_000_003).wrapping_add(byte.into()))
        };
        Ok(Behaviour { memory: visible.map(|(_, bytes)| hash(bytes)).collect(), events: machine.events, result })
    }
}

struct Machine<'i, 'a> {
    image: &'i Image<'a>,
    pages: Vec<Vec<u8>>,
    events: Vec<i64>,
    fuel: u32,
}

struct Frame {
    vars: Vec<Option<i64>>,
    first_page: usize,
}

fn address_of(page: usize, offset: i32) -> i64 {
    ((page as i64) << PAGE_BITS) + i64::from(offset)
}

impl<'a> Machine<'_, 'a> {
    fn call(&mut self, name: Name, arguments: &[i64]) -> Result<Vec<i64>, Stop> {
        let Some(routine) = self.image.routines.get(&name) else {
            if name == "emit" {
                self.events.extend(arguments);
                return Ok(Vec::new());
            }
            return operators::library(&name, arguments, self.image.junk)
                .ok_or_else(|| Stop::Undefined(format!("{name}{arguments:?}")));
        };
        let mut frame = Frame { vars: vec![None; routine.vars.len()], first_page: self.pages.len() };
        self.pages.extend(routine.slots.iter().map(|&size| vec![0xa5; size as usize]));
        assert_eq!(routine.parameters.len(), arguments.len(), "the arguments of {name}");
        for (parameter, &argument) in routine.parameters.iter().zip(arguments) {
            match *parameter {
                Parameter::Scalar(var) | Parameter::ResultAddress(var) => {
                    frame.vars[var.index()] = Some(routine.vars[var.index()].wrap(argument))
                }
                Parameter::Aggregate(slot) => {
                    self.pages[frame.first_page + slot.index()] =
                        self.bytes(argument, routine.slots[slot.index()], 1)?.to_vec();
                }
            }
        }
        let result = self.body(routine, &mut frame);
        self.pages.truncate(frame.first_page);
        result
    }

    fn body(&mut self, routine: &Routine<'a>, frame: &mut Frame) -> Result<Vec<i64>, Stop> {
        let mut next = 0;
        loop {
            self.fuel = self.fuel.checked_sub(1).ok_or(Stop::OutOfFuel)?;
            let target = match routine.statements[next] {
                Stmt::Return(values) => return values.iter().map(|value| self.value(value, frame)).collect(),
                Stmt::Jump(target) => Some(target),
                Stmt::Branch(test, yes, no) => Some(if self.value(test, frame)? != 0 { yes } else { no }),
                Stmt::JumpTable(index, targets) => Some(targets[self.value(index, frame)? as usize]),
                Stmt::Switch(e, cases, default) => {
                    let value = self.value(e, frame)?;
                    Some(
                        cases
                            .iter()
                            .find(|case| (case.low..=case.high).contains(&value))
                            .map_or(default, |case| case.target),
                    )
                }
                statement => self.execute(statement, frame).map(|()| None)?,
            };
            next = target.map_or(next + 1, |target| routine.marks[&target]);
        }
    }

    fn execute(&mut self, statement: Stmt<'a>, frame: &mut Frame) -> Result<(), Stop> {
        match statement {
            Stmt::Set(var, e) => frame.vars[var.index()] = Some(self.value(e, frame)?),
            Stmt::Store(address, e, access) => {
                let (address, value, size) = (self.value(address, frame)?, self.value(e, frame)?, e.ty.bytes());
                self.bytes(address, size, size)?.copy_from_slice(&value.to_be_bytes()[8 - size as usize..]);
                self.events.extend(access.volatile.then_some(value));
            }
            Stmt::CopyBytes(to, from, extent) => {
                let (to, from) = (self.value(to, frame)?, self.value(from, frame)?);
                if to != from && to.abs_diff(from) < extent.size.into() {
                    return Err(Stop::Undefined("a copy overlaps".into()));
                }
                let bytes = self.bytes(from, extent.size, extent.align)?.to_vec();
                self.bytes(to, extent.size, extent.align)?.copy_from_slice(&bytes);
            }
            Stmt::ClearBytes(to, extent) => {
                let to = self.value(to, frame)?;
                self.bytes(to, extent.size, extent.align)?.fill(0);
            }
            Stmt::Discard(e) => self.value(e, frame).map(drop)?,
            Stmt::Call(call) => self.call_site(call, frame)?,
            Stmt::Mark(_) => {}
            // The partial evaluator keeps a division that may trap with empty text.
            Stmt::Assembly(assembly) if assembly.template.is_empty() => {
                for operand in assembly.operands {
                    if let Role::Updated(e, var) = operand.role {
                        self.execute(Stmt::Set(var, e), frame)?;
                    }
                }
            }
            other => return Err(Stop::Undefined(other.to_string())),
        }
        Ok(())
    }

    fn call_site(&mut self, call: &CallSite<'a>, frame: &mut Frame) -> Result<(), Stop> {
        let ExpKind::Global(name, 0) = call.callee.kind else { panic!("a call through {}", call.callee) };
        let operands = call.arguments.iter().copied().map(Argument::operand);
        let arguments = operands.map(|operand| self.value(operand, frame)).collect::<Result<Vec<_>, _>>()?;
        let values = self.call(name, &arguments)?;
        call.results.iter().zip(values).for_each(|(var, value)| frame.vars[var.index()] = Some(value));
        Ok(())
    }

    fn bytes(&mut self, address: i64, size: u32, align: u32) -> Result<&mut [u8], Stop> {
        let (page, start) = ((address >> PAGE_BITS) as usize, (address % (1 << PAGE_BITS)) as usize);
        let page = self.pages.get_mut(page).filter(|_| align == 1 || address % 2 == 0);
        page.and_then(|page| page.get_mut(start..start + size as usize))
            .ok_or_else(|| Stop::Undefined(format!("an access at {address:#x}")))
    }

    fn value(&mut self, e: Exp<'a>, frame: &mut Frame) -> Result<i64, Stop> {
        let junk = self.image.junk;
        let mut of = |operand: Exp<'a>| self.value(operand, frame);
        let value = match e.kind {
            ExpKind::Const(value) => Some(value),
            ExpKind::Var(var) => frame.vars[var.index()],
            ExpKind::Global(name, offset) => self
                .image
                .objects
                .iter()
                .position(|object| object.symbol.name == name)
                .map(|index| address_of(index + 1, offset)),
            ExpKind::Local(slot, offset) => Some(address_of(frame.first_page + slot.index(), offset)),
            ExpKind::Load(address, access) => {
                let address = of(address)?;
                let value = self
                    .bytes(address, e.ty.bytes(), e.ty.bytes())?
                    .iter()
                    .fold(0, |high, &byte| high << 8 | i64::from(byte));
                self.events.extend(access.volatile.then_some(i64::from(e.ty.bytes())));
                Some(e.ty.wrap(value))
            }
            ExpKind::Unary(op, x) => operators::unary(op, e.ty, of(x)?),
            ExpKind::Convert(how, x) => operators::convert(how, e.ty, x.ty, of(x)?),
            ExpKind::Binary(op, a, b) => operators::binary(op, e.ty, (a.ty, of(a)?), (b.ty, of(b)?))
                .or(junk.filter(|_| !operators::may_trap(op))),
            ExpKind::Compare(relation, a, b) => Some(operators::compare(relation, a.ty, of(a)?, of(b)?).into()),
            ExpKind::Carry(a, b) => Some(((e.ty.unsigned(of(a)?) + e.ty.unsigned(of(b)?)) >> e.ty.bits()) as i64),
            ExpKind::Select(test, yes, no) => Some(if of(test)? != 0 { of(yes)? } else { of(no)? }),
            ExpKind::AndAlso(a, b) => Some((of(a)? != 0 && of(b)? != 0).into()),
            ExpKind::OrElse(a, b) => Some((of(a)? != 0 || of(b)? != 0).into()),
            ExpKind::Sequence(..) | ExpKind::Variadic => None,
        };
        value.ok_or_else(|| Stop::Undefined(e.to_string()))
    }
}
