//! Small changes to a flow graph, which the passes share.

use crate::Pos;
use crate::flow::{Block, Graph, Located, Phi};
use crate::tree::{Exp, ExpKind, Stmt, Trees};
use crate::unit::{Function, Label, Name, Parameter, Var};
use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

/// A function that the passes work on.
pub(crate) type Code<'a> = Function<Graph<'a>>;

pub(crate) const ENTRY: Label = Label::from_raw_unchecked(0);

pub(crate) type Labels = SmallVec<[Label; 4]>;

impl<'a> Phi<'a> {
    pub(crate) fn input(&self, from: Label) -> Option<Exp<'a>> {
        self.inputs.iter().find(|input| input.0 == from).map(|input| input.1)
    }
}

impl<'a> Block<'a> {
    pub(crate) fn ending(statement: Stmt<'a>, at: Pos) -> Self {
        let exit = Located { statement, at };
        Block { phis: Vec::new(), statements: Vec::new(), exit, expected: None, frequency: 1.0, loop_header: None }
    }

    /// The statements, and then the exit.
    pub fn all(&self) -> impl DoubleEndedIterator<Item = &Stmt<'a>> {
        self.statements.iter().chain([&self.exit]).map(|located| &located.statement)
    }

    pub(crate) fn all_mut(&mut self) -> impl Iterator<Item = &mut Stmt<'a>> {
        self.statements.iter_mut().chain([&mut self.exit]).map(|located| &mut located.statement)
    }

    /// Each successor once.
    pub(crate) fn successors(&self) -> Labels {
        let mut successors = Labels::new();
        self.exit.statement.targets(|target| successors.push(target));
        if successors.len() > 2 {
            successors.sort_unstable();
        }
        successors.dedup();
        successors
    }

    /// Adds a statement just before the exit.
    pub(crate) fn push(&mut self, statement: Stmt<'a>) {
        self.statements.push(Located { statement, at: self.exit.at });
    }

    pub(crate) fn prepend(&mut self, statements: impl IntoIterator<Item = Stmt<'a>>) {
        let at = self.statements.first().unwrap_or(&self.exit).at;
        self.statements.splice(0..0, statements.into_iter().map(|statement| Located { statement, at }));
    }

    pub(crate) fn retarget(&mut self, trees: Trees<'a>, old: Label, new: Label) {
        self.exit.statement = self.exit.statement.map_targets(trees, |target| if target == old { new } else { target });
    }

    /// Whether it holds nothing but its exit.
    pub(crate) fn is_bare(&self) -> bool {
        self.statements.is_empty() && self.phis.is_empty()
    }

    /// Whether its phis take the same values from both predecessors.
    pub(crate) fn phis_agree(&self, one: Label, other: Label) -> bool {
        self.phis.iter().all(|phi| phi.input(one) == phi.input(other))
    }

    pub(crate) fn rename_predecessor(&mut self, old: Label, new: Label) {
        let inputs = self.phis.iter_mut().flat_map(|phi| &mut phi.inputs);
        inputs.filter(|input| input.0 == old).for_each(|input| input.0 = new);
    }

    /// Where the block goes, if that is all it does.
    pub(crate) fn forwards_to(&self) -> Option<Label> {
        match self.exit.statement {
            Stmt::Jump(target) if self.is_bare() => Some(target),
            _ => None,
        }
    }

    /// How often the block calls the function by its name.
    pub(crate) fn calls(&self, name: Name) -> u32 {
        self.all().filter(|statement| statement.call_of(name).is_some()).count() as u32
    }

    /// The block with the `JumpTo` stands for the function's named labels, so there must be only one.
    pub(crate) fn may_be_copied(&self) -> bool {
        !self.all().any(|statement| match statement {
            Stmt::JumpTo(..) => true,
            Stmt::Assembly(assembly) => assembly.defines_a_name(),
            _ => false,
        })
    }
}

impl crate::tree::InlineAssembly<'_> {
    /// The number of the output whose register an input shares.
    pub fn output_shared_by(&self, input: &crate::tree::AssemblyOperand) -> Option<usize> {
        let constraint = input.constraint.trim_start_matches('%');
        let digits = constraint.split(|c: char| !c.is_ascii_digit()).find(|digits| !digits.is_empty());
        match constraint.strip_prefix('[').map(|name| name.trim_end_matches(']')) {
            Some(name) => self.operands.iter().position(|other| other.name.is_some_and(|own| own == name)),
            None => digits?.parse().ok(),
        }
    }

    /// Whether a second copy would define a label again. Numeric labels may repeat.
    fn defines_a_name(&self) -> bool {
        let mut labels = self.template.split(['\n', ';']).filter_map(|line| Some(line.split_once(':')?.0.trim()));
        labels.any(|label| !label.contains([' ', '\t', '%']) && label.parse::<u32>().is_err())
    }
}

impl<'a> Graph<'a> {
    pub(crate) fn statements(&self) -> impl Iterator<Item = &Stmt<'a>> {
        self.blocks.iter().flat_map(Block::all)
    }

    pub(crate) fn statements_mut(&mut self) -> impl Iterator<Item = &mut Stmt<'a>> {
        self.blocks.iter_mut().flat_map(Block::all_mut)
    }

    /// Calls `visit` on every node of every statement and phi.
    pub(crate) fn nodes(&self, mut visit: impl FnMut(Exp<'a>)) {
        for block in &self.blocks {
            block.phis.iter().flat_map(|phi| &phi.inputs).for_each(|input| input.1.walk(&mut visit));
            block.all().for_each(|statement| statement.nodes(&mut visit));
        }
    }

    pub(crate) fn names(&self, mut visit: impl FnMut(Name)) {
        self.nodes(|node| {
            if let ExpKind::Global(name, _) = node.kind {
                visit(name);
            }
        });
    }

    pub(crate) fn substitute(&mut self, trees: Trees<'a>, mut replace: impl FnMut(Exp<'a>) -> Option<Exp<'a>>) {
        for block in &mut self.blocks {
            for input in block.phis.iter_mut().flat_map(|phi| &mut phi.inputs) {
                input.1 = trees.substitute(input.1, &mut replace);
            }
            block.all_mut().for_each(|statement| *statement = statement.substitute(trees, &mut replace));
        }
    }

    /// Puts an empty block on the edge, and returns it.
    pub(crate) fn split_edge(&mut self, trees: Trees<'a>, from: Label, to: Label) -> Label {
        let frequency = self.blocks[from].frequency.min(self.blocks[to].frequency);
        let middle = self.blocks.push(Block { frequency, ..Block::ending(Stmt::Jump(to), self.blocks[from].exit.at) });
        self.blocks[from].retarget(trees, to, middle);
        self.blocks[to].rename_predecessor(from, middle);
        middle
    }

    /// Keeps just these blocks, and numbers them in this order.
    pub(crate) fn reorder(&mut self, trees: Trees<'a>, order: &[Label]) {
        if order.iter().copied().eq(self.blocks.indices()) {
            return;
        }
        let mut numbers: IndexVec<Label, Option<Label>> = index_vec![None; self.blocks.len()];
        order.iter().enumerate().for_each(|(new, &old)| numbers[old] = Some(Label::new(new)));
        let hole = || Block::ending(Stmt::Unreachable, Pos::default());
        self.blocks = order.iter().map(|&old| std::mem::replace(&mut self.blocks[old], hole())).collect();
        for block in &mut self.blocks {
            let kept = |target: Label| numbers[target].expect("a kept block's successors are kept");
            block.exit.statement = block.exit.statement.map_targets(trees, kept);
            block.loop_header = block.loop_header.and_then(|header| *numbers.get(header)?);
            for phi in &mut block.phis {
                phi.inputs.retain_mut(|input| numbers[input.0].map(|new| input.0 = new).is_some());
            }
        }
    }
}

impl<'a> Code<'a> {
    pub(crate) fn parameter_vars(&self) -> impl Iterator<Item = Var> {
        self.parameters.iter().filter_map(|parameter| match *parameter {
            Parameter::Scalar(var) | Parameter::ResultAddress(var) => Some(var),
            Parameter::Aggregate(_) => None,
        })
    }

    /// How many times each variable is read.
    pub(crate) fn use_counts(&self) -> IndexVec<Var, u32> {
        let mut counts = index_vec![0; self.vars.len()];
        self.body.nodes(|node| node.as_var().into_iter().for_each(|var| counts[var] += 1));
        counts
    }

    /// The expression that each variable is set to, for those of an SSA function that a `Set` defines.
    pub(crate) fn definitions(&self) -> IndexVec<Var, Option<Exp<'a>>> {
        let mut definitions = index_vec![None; self.vars.len()];
        for statement in self.body.statements() {
            if let Stmt::Set(var, e) = *statement {
                definitions[var] = Some(e);
            }
        }
        definitions
    }

    /// The block that defines each variable of an SSA function.
    pub(crate) fn defining_blocks(&self) -> IndexVec<Var, Label> {
        let mut homes = index_vec![ENTRY; self.vars.len()];
        for (label, block) in self.body.blocks.iter_enumerated() {
            block.phis.iter().for_each(|phi| homes[phi.var] = label);
            block.all().for_each(|statement| statement.definitions(|var| homes[var] = label));
        }
        homes
    }

    /// Computes `e` at the end of the block, unless it is a leaf, and returns a leaf with its value.
    pub(crate) fn computed_in(&mut self, trees: Trees<'a>, label: Label, e: Exp<'a>) -> Exp<'a> {
        if e.is_leaf() {
            return e;
        }
        let var = self.vars.push(e.ty);
        self.body.blocks[label].push(Stmt::Set(var, e));
        trees.var(e.ty, var)
    }

    /// Gives each variable the name that `rename` chooses, which may be another's too, and numbers them densely.
    pub(crate) fn rename_vars(&mut self, trees: Trees<'a>, mut rename: impl FnMut(Var) -> Var) {
        let types = std::mem::take(&mut self.vars);
        let mut nodes: IndexVec<Var, Option<(Var, Exp<'a>)>> = index_vec![None; types.len()];
        let mut renamed = |var: Var| {
            *nodes[rename(var)].get_or_insert_with(|| {
                let new = self.vars.push(types[var]);
                (new, trees.var(types[var], new))
            })
        };
        for parameter in &mut self.parameters {
            if let Parameter::Scalar(var) | Parameter::ResultAddress(var) = parameter {
                *var = renamed(*var).0;
            }
        }
        for block in &mut self.body.blocks {
            block.phis.iter_mut().for_each(|phi| phi.var = renamed(phi.var).0);
            block.all_mut().for_each(|statement| *statement = statement.map_definitions(trees, |var| renamed(var).0));
        }
        self.body.substitute(trees, |node| Some(renamed(node.as_var()?).1));
    }
}
