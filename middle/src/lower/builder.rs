//! Turns statements into the blocks of a flow graph.
//!
//! A `Sequence` gives up its statement, a choice becomes branches, and a tree that is too large is cut at temporaries.

use crate::Pos;
use crate::edit::{Code, ENTRY};
use crate::flow::{Block, Graph, Located};
use crate::nodes::Bulk;
use crate::tree::{Exp, ExpKind, Stmt, Trees, Ty, UnaryOp};
use crate::unit::{Function, Label};
use rustc_hash::FxHashMap;

/// The most nodes in a `Select`, `AndAlso` or `OrElse` that stays a tree.
const LARGEST_KEPT_CHOICE: u32 = 10;

/// A front end folds a long sum or a chain of commas into a tree as deep as the text is long.
pub(crate) fn with_stack<R>(run: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(64 << 10, 4 << 20, run)
}

/// Small choices among integers of up to `kept_choices` bytes stay trees.
pub(crate) fn flow_graph<'a>(function: Function<Stmt<'a>>, trees: Trees<'a>, kept_choices: u32) -> Code<'a> {
    let (body, mut code) = function.with_body(Graph::default());
    let at = code.symbol.at;
    code.body.blocks.push(Block::ending(Stmt::Unreachable, at));
    let mut builder = Builder { kept_choices, ..Builder::reopen(&mut code, trees, ENTRY) };
    builder.source_statement(body);
    builder.finish(Stmt::Return(&[]));
    let order = builder.order;
    code.body.reorder(trees, &in_source_order(order, code.body.blocks.len()));
    code
}

/// Blocks that were never started, such as that of a label that is only mentioned, go last.
fn in_source_order(mut order: Vec<Label>, count: usize) -> Vec<Label> {
    let mut is_placed = vec![false; count];
    order.extend((0..count).map(Label::new));
    order.retain(|label| !std::mem::replace(&mut is_placed[label.index()], true));
    order
}

pub(crate) struct Builder<'a, 'c> {
    pub code: &'c mut Code<'a>,
    pub at: Pos,
    trees: Trees<'a>,
    /// The block that is being filled. After an exit there is none.
    current: Option<Label>,
    order: Vec<Label>,
    kept_choices: u32,
    /// The block of each of the front end's labels.
    blocks: FxHashMap<Label, Label>,
    /// The function's only `JumpTo`: its block, and the variable that it goes through.
    dispatch: Option<(Label, Exp<'a>)>,
}

impl<'a, 'c> Builder<'a, 'c> {
    /// Goes on at the end of a block, whose exit is to be written anew.
    pub fn reopen(code: &'c mut Code<'a>, trees: Trees<'a>, label: Label) -> Self {
        let (at, blocks) = (code.body.blocks[label].exit.at, FxHashMap::default());
        Builder { code, at, trees, current: Some(label), order: vec![label], kept_choices: 0, blocks, dispatch: None }
    }

    pub fn new_block(&mut self) -> Label {
        self.code.body.blocks.push(Block::ending(Stmt::Unreachable, self.at))
    }

    /// The block before it, if still open, falls into it.
    pub fn start(&mut self, label: Label) {
        self.finish(Stmt::Jump(label));
        self.current = Some(label);
        self.order.push(label);
    }

    fn finish(&mut self, statement: Stmt<'a>) {
        if let Some(label) = self.current.take() {
            self.code.body.blocks[label].exit = Located { statement, at: self.at };
        }
    }

    fn push(&mut self, statement: Stmt<'a>) {
        if let Some(label) = self.current {
            self.code.body.blocks[label].statements.push(Located { statement, at: self.at });
        }
    }

    /// Computes `e` now, unless it is a leaf, and returns a leaf with its value.
    pub fn computed(&mut self, e: Exp<'a>) -> Exp<'a> {
        if e.is_leaf() { e } else { self.temporary(e) }
    }

    pub fn temporary(&mut self, e: Exp<'a>) -> Exp<'a> {
        let var = self.code.vars.push(e.ty);
        self.statement(Stmt::Set(var, e));
        self.trees.var(e.ty, var)
    }

    fn block_of(&mut self, label: Label) -> Label {
        self.blocks.get(&label).copied().unwrap_or_else(|| {
            let block = self.new_block();
            self.blocks.insert(label, block);
            block
        })
    }

    /// Takes a statement that has the front end's structure and labels.
    fn source_statement(&mut self, statement: Stmt<'a>) {
        match statement {
            Stmt::Block(statements) => with_stack(|| statements.iter().for_each(|&inner| self.source_statement(inner))),
            Stmt::At(at) => self.at = at,
            Stmt::Mark(label) => {
                let block = self.block_of(label);
                self.start(block);
            }
            Stmt::JumpTo(address, _) => self.computed_jump(address),
            _ => {
                let statement = statement.map_targets(self.trees, |label| self.block_of(label));
                self.statement(statement);
            }
        }
    }

    /// All computed jumps share one `JumpTo`, whose targets run parallel to the named labels. Its edges can then be
    /// split and redirected like any others.
    fn computed_jump(&mut self, address: Exp<'a>) {
        let (block, through) = self.dispatch.unwrap_or_else(|| {
            let (block, through) = (self.new_block(), self.trees.var(address.ty, self.code.vars.push(address.ty)));
            let named = self.code.named_labels.clone();
            let targets: Vec<Label> = named.iter().map(|&(_, label)| self.block_of(label)).collect();
            self.code.body.blocks[block].exit.statement = Stmt::JumpTo(through, self.trees.list(&targets));
            (block, through)
        });
        self.dispatch = Some((block, through));
        through.vars(|var| self.statement(Stmt::Set(var, address)));
        self.finish(Stmt::Jump(block));
    }

    /// Takes a statement whose labels are the graph's.
    pub fn statement(&mut self, statement: Stmt<'a>) {
        match statement {
            Stmt::Branch(test, yes, no) => self.branch(test, yes, no, None),
            Stmt::Discard(e) => self.effects(e),
            _ => {
                let statement = statement.map_operands(self.trees, |operand| self.value(operand).0);
                if statement.is_exit() { self.finish(statement) } else { self.push(statement) }
            }
        }
    }

    pub fn branch(&mut self, test: Exp<'a>, yes: Label, no: Label, expected: Option<bool>) {
        with_stack(|| match test.kind {
            ExpKind::Const(value) => self.finish(Stmt::Jump(if value != 0 { yes } else { no })),
            ExpKind::Sequence(first, rest) => {
                self.source_statement(*first);
                self.branch(rest, yes, no, expected);
            }
            ExpKind::Unary(hint @ (UnaryOp::Likely | UnaryOp::Unlikely), x) => {
                self.branch(x, yes, no, Some(hint == UnaryOp::Likely))
            }
            ExpKind::AndAlso(first, second) | ExpKind::OrElse(first, second) if !self.stays_a_tree(test) => {
                let undecided = self.new_block();
                let is_and = matches!(test.kind, ExpKind::AndAlso(..));
                let (if_true, if_false) = if is_and { (undecided, no) } else { (yes, undecided) };
                self.branch(first, if_true, if_false, expected.filter(|&expected| expected == is_and));
                self.start(undecided);
                self.branch(second, yes, no, expected);
            }
            ExpKind::Select(first, a, b) => {
                self.choose(first, [a, b], |builder, arm| builder.branch(arm, yes, no, expected))
            }
            _ => {
                let test = self.value(test).0;
                let label = self.current;
                self.finish(Stmt::Branch(test, yes, no));
                label.into_iter().for_each(|label| self.code.body.blocks[label].expected = expected);
            }
        });
    }

    fn choose(&mut self, test: Exp<'a>, arms: [Exp<'a>; 2], mut run: impl FnMut(&mut Self, Exp<'a>)) {
        let (yes, no, join) = (self.new_block(), self.new_block(), self.new_block());
        self.branch(test, yes, no, None);
        for (label, arm) in [yes, no].into_iter().zip(arms) {
            self.start(label);
            run(self, arm);
            self.finish(Stmt::Jump(join));
        }
        self.start(join);
    }

    /// A choice as a test and two arms.
    fn as_choice(&self, e: Exp<'a>) -> Option<(Exp<'a>, [Exp<'a>; 2])> {
        match e.kind {
            ExpKind::Select(test, yes, no) => Some((test, [yes, no])),
            ExpKind::AndAlso(..) | ExpKind::OrElse(..) => {
                Some((e, [1, 0].map(|value| self.trees.constant(e.ty, value))))
            }
            _ => None,
        }
    }

    fn effects(&mut self, e: Exp<'a>) {
        with_stack(|| match e.kind {
            ExpKind::Sequence(first, rest) => {
                self.source_statement(*first);
                self.effects(rest);
            }
            ExpKind::Load(_, access) if access.volatile => {
                let load = self.value(e).0;
                self.push(Stmt::Discard(load));
            }
            _ => match self.as_choice(e) {
                Some((test, arms)) => self.choose(test, arms, Self::effects),
                None => e.kind.children(|child| self.effects(child)),
            },
        });
    }

    fn value(&mut self, e: Exp<'a>) -> (Exp<'a>, Bulk) {
        if e.is_leaf() {
            return (e, Bulk::default());
        }
        with_stack(|| match (e.kind, self.as_choice(e)) {
            (ExpKind::Sequence(first, rest), _) => {
                self.source_statement(*first);
                self.value(rest)
            }
            (ExpKind::Unary(UnaryOp::Likely | UnaryOp::Unlikely, x), _) => self.value(x),
            (_, Some(_)) if self.stays_a_tree(e) => (e, Bulk::of(e)),
            (_, Some((test, arms))) => {
                let var = self.code.vars.push(e.ty);
                self.choose(test, arms, |builder, arm| builder.statement(Stmt::Set(var, arm)));
                (self.trees.var(e.ty, var), Bulk::default())
            }
            _ => self.operation(e),
        })
    }

    fn operation(&mut self, e: Exp<'a>) -> (Exp<'a>, Bulk) {
        let mut bulk = Bulk::default();
        let node = self.trees.map_children(e, |child| {
            let (mut child, mut child_bulk) = self.value(child);
            if !child_bulk.has_room() {
                let var = self.code.vars.push(child.ty);
                self.push(Stmt::Set(var, child));
                (child, child_bulk) = (self.trees.var(child.ty, var), Bulk::default());
            }
            bulk = bulk.with_child(child_bulk);
            child
        });
        (node, bulk)
    }

    fn stays_a_tree(&self, choice: Exp<'a>) -> bool {
        let mut allowance = LARGEST_KEPT_CHOICE;
        self.kept_choices > 0 && self.is_plain(choice, &mut allowance)
    }

    /// Whether the tree is small, and holds nothing that will become a statement.
    fn is_plain(&self, e: Exp<'a>, allowance: &mut u32) -> bool {
        let is_integer = e.ty != Ty::Void && !e.ty.is_float() && e.ty.bytes() <= self.kept_choices;
        let mut is_plain = is_integer
            && *allowance > 0
            && !matches!(e.kind, ExpKind::Sequence(..) | ExpKind::Unary(UnaryOp::Likely | UnaryOp::Unlikely, _));
        is_plain &= !super::legalise::lacks_instruction(e);
        *allowance = allowance.saturating_sub(1);
        e.kind.children(|child| is_plain = is_plain && self.is_plain(child, allowance));
        is_plain
    }
}
