//! Takes the evaluator through blocks, calls and returns, as far as the way is known and no other way joins it.

use super::evaluate::{Evaluator, Operand, Origins};
use super::frames::FrameId;
use super::source::Source;
use super::state::{Known, Location, Object, State};
use super::{Arguments, marked_arguments};
use crate::edit::ENTRY;
use crate::flow::{Block, Located};
use crate::program::{direct, inline};
use crate::tidy::only_target;
use crate::tree::{Argument, CallSite, ExpKind, Stmt};
use crate::unit::{Inlining, Label, Name, Parameter};

/// A call that only may pay is followed if the callee is this small, or that small and given a value from the data.
const SMALL: u32 = 40;
const MODEST: u32 = 400;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Point {
    pub frame: FrameId,
    pub label: Label,
    /// Of the next statement.
    pub index: usize,
    /// Whether that statement's indexes have been checked.
    pub is_checked: bool,
}

impl Point {
    pub fn start(frame: FrameId, label: Label) -> Point {
        Point { frame, label, index: 0, is_checked: false }
    }
}

/// A stretch of residual code. The labels of its exit number the ways.
pub(super) struct Stretch<'t> {
    pub block: Block<'t>,
    pub ways: Vec<(Point, State)>,
    /// For a computed jump, the name of each of its targets.
    pub names: Vec<Name>,
    /// How many statements were gone through.
    pub steps: usize,
}

pub(super) enum Next<'t> {
    On(Label),
    Stop(Stmt<'t>, Vec<(Point, State)>),
}

pub(super) fn way(number: usize) -> Label {
    Label::new(number)
}

impl<'t, 'a: 't, 'g> Evaluator<'_, 't, 'a, 'g> {
    pub fn walk(mut self, mut point: Point) -> Stretch<'t> {
        let mut steps = 0;
        loop {
            let code = &self.activation().source.code;
            let block = &code.body.blocks[point.label];
            steps += block.statements.len() + 1;
            let (exit, ways) = match self.block(block, point) {
                Next::On(next) => {
                    point = Point::start(self.frame, next);
                    continue;
                }
                Next::Stop(exit, ways) => (exit, ways),
            };
            let is_computed = matches!(exit, Stmt::JumpTo(..));
            let names = code.named_labels.iter().filter(|_| is_computed).map(|label| label.0).collect();
            let expected = block.expected.filter(|_| matches!(exit, Stmt::Branch(..)));
            self.usage.exposed.extend(&self.state.exposed);
            let block = Block { statements: self.residue, expected, ..Block::ending(exit, self.at) };
            return Stretch { block, ways, names, steps };
        }
    }

    fn block(&mut self, block: &Block<'a>, mut point: Point) -> Next<'t> {
        loop {
            let Located { statement: written, at } = *block.statements.get(point.index).unwrap_or(&block.exit);
            (self.at, self.bounded) = (at, Vec::new());
            let (mut statement, mut operands) = self.evaluated(written);
            self.bounded = self.bounded_accesses(&statement);
            if let Some(next) = self.check_bounds(point) {
                return next;
            } else if statement.is_exit() {
                return self.exit(statement, &operands);
            }
            if let (Stmt::Call(written), Stmt::Call(call)) = (written, statement) {
                self.control.notes.finders.extend(operands[0].origins.iter().filter(|_| direct(call.callee).is_some()));
                if let Some(known) = self.by_rules(|rules| rules.library_call(call)) {
                    let mut all = Vec::new();
                    known.operands(|exp| all.push(exp));
                    let given = operands.drain(1..).zip(all).map(|(operand, exp)| Operand { exp, ..operand });
                    (statement, operands) = (known, given.collect());
                } else if let Some(next) = self.follow(point.label, written, call, &operands[1..]) {
                    return next;
                }
            }
            self.carry_out(statement, &operands);
            point = Point { index: point.index + 1, is_checked: false, ..point };
            if let Some(next) = self.check_doubts(point).or_else(|| self.guess_position(point)) {
                return next;
            }
        }
    }

    fn exit(&mut self, exit: Stmt<'t>, operands: &[Operand<'t>]) -> Next<'t> {
        let source = self.activation().source;
        let origins = operands.iter().flat_map(|operand| &operand.origins);
        let target = match exit {
            Stmt::Return(_) if let Some(caller) = self.frames.caller(self.frame) => {
                return self.come_back(caller, operands);
            }
            Stmt::JumpTo(address, targets) => {
                let is_this = |&(name, _): &(Name, Label)| address.kind == ExpKind::Global(name, 0);
                let target = source.code.named_labels.iter().position(is_this).map(|index| targets[index]);
                target.inspect(|_| self.control.notes.finders.extend(origins))
            }
            Stmt::Jump(target) => Some(target),
            _ if operands.iter().any(|operand| operand.exp.as_constant().is_none()) => None,
            _ => only_target(exit).inspect(|_| self.control.notes.tests.extend(origins)),
        };
        match target {
            Some(target) if source.is_join[target] => self.stop_at(target),
            Some(target) => Next::On(target),
            None => {
                exit.operands(|operand| self.hand_over(operand));
                let targets = Block::ending(exit, self.at).successors();
                let number = |target: Label| way(targets.iter().position(|&it| it == target).unwrap_or_default());
                let ways = targets.iter().map(|&target| self.way_to(target)).collect();
                Next::Stop(exit.map_targets(self.context.trees, number), ways)
            }
        }
    }

    fn way_to(&self, label: Label) -> (Point, State) {
        let mut state = self.state.clone();
        self.keep_live(label, &mut state);
        (Point::start(self.frame, label), state)
    }

    fn stop_at(&self, label: Label) -> Next<'t> {
        Next::Stop(Stmt::Jump(way(0)), vec![self.way_to(label)])
    }

    fn keep_live(&self, label: Label, state: &mut State) {
        let activation = self.activation();
        state.facts.retain(|&location, _| match location {
            Location::Var(var) if activation.owns(location) => {
                activation.source.live_in[label].binary_search(&(var - activation.var)).is_ok()
            }
            _ => true,
        });
    }

    /// `None` if the call stays.
    fn follow(
        &mut self,
        label: Label,
        written: &CallSite<'t>,
        call: &CallSite<'t>,
        arguments: &[Operand<'t>],
    ) -> Option<Next<'t>> {
        let (own, name) = (self.activation(), direct(call.callee).filter(|_| self.is_asked)?);
        let callee = self.frames.sources.get(name, self.frames.context)?;
        let known: Arguments = arguments.iter().map(|argument| Known::constant(argument.exp)).collect();
        let fits = !callee.needs_own_frame && inline::fits(&callee.code, &own.source.code, written);
        (fits && self.is_worth_following(callee, written, call, &known)).then_some(())?;
        if own.source.is_tail_call(label, written.results, callee) {
            self.frame = self.frames.after_tail_call(self.frame, callee);
            self.bind(call.arguments, arguments);
            let next = self.activation();
            self.state.facts.retain(|&location, _| next.owns(location) || !own.owns(location));
            return Some(self.stop_at(ENTRY));
        }
        let known = known.into_iter().map(|known| known.filter(|_| !self.state.is_general)).collect();
        let inner = self.frames.after_call((self.frame, label), callee, known)?;
        let outer = std::mem::replace(&mut self.frame, inner);
        self.bind(call.arguments, arguments);
        self.frame = outer;
        self.state = self.way_to(own.source.code.body.blocks[label].successors()[0]).1;
        call.results.iter().for_each(|&var| _ = self.state.facts.remove(&Location::Var(var)));
        self.frame = inner;
        Some(Next::On(ENTRY))
    }

    fn is_worth_following(&self, callee: &Source, written: &CallSite, call: &CallSite<'t>, known: &Arguments) -> bool {
        let marked = || marked_arguments(&callee.code, self.context.program).zip(known).filter(|pair| pair.0);
        let is_computed = |(written, known): (&Argument, &Option<Known>)| {
            known.is_some() && Known::constant(written.operand()).is_none()
        };
        let limit = if written.arguments.iter().zip(known).any(is_computed) { MODEST } else { SMALL };
        direct(written.callee).is_none()
            || callee.size <= limit && callee.code.inlining != Inlining::Never
            || call.arguments.iter().any(|argument| self.leads_to_knowledge(argument))
            || marked().next().is_some() && marked().all(|pair| pair.1.is_some())
            || callee.mentions.iter().any(|&name| self.is_watched(Object::Static(name)))
    }

    /// Gives the current frame's parameters their values.
    pub fn bind(&mut self, arguments: &[Argument<'t>], operands: &[Operand<'t>]) {
        let activation = self.activation();
        for ((parameter, argument), operand) in activation.source.code.parameters.iter().zip(arguments).zip(operands) {
            match (*parameter, *argument) {
                (Parameter::Aggregate(slot), Argument::Aggregate(from, extent)) => {
                    let exp = Object::Frame(activation.slot + slot).address(0, from.ty, self.context.trees);
                    let to = Operand { exp, origins: Origins::new() };
                    self.fill(Stmt::CopyBytes(exp, from, extent), &to, Some(operand), extent);
                }
                (Parameter::Scalar(var) | Parameter::ResultAddress(var), _) => {
                    self.assign(activation.var + var, operand)
                }
                (Parameter::Aggregate(_), _) => unreachable!("the call fits the definition"),
            }
        }
        self.strayed = None;
    }

    fn come_back(&mut self, (frame, label): (FrameId, Label), values: &[Operand<'t>]) -> Next<'t> {
        let (inner, outer) = (self.activation(), self.frames.activation(frame));
        let block = &outer.source.code.body.blocks[label];
        let mut results = Vec::new();
        block.statements.last().into_iter().for_each(|call| call.statement.definitions(|var| results.push(var)));
        for (index, value) in values.iter().enumerate() {
            match results.get(index) {
                Some(&var) => self.assign(outer.var + var, value),
                None if value.exp.is_volatile() => self.carry_out(Stmt::Discard(value.exp), &[]),
                None => {}
            }
        }
        self.state.facts.retain(|&location, _| !inner.owns(location));
        self.frame = frame;
        let next = block.successors()[0];
        self.guess_position(Point::start(frame, next)).unwrap_or_else(|| self.stop_at(next))
    }
}
