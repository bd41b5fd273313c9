//! Replaces what the target cannot compute with words and library calls, as `spec/opt/legalise.ag` says.
//!
//! A floating number becomes the integer with its bits, and a value of two words becomes a pair of variables.

use super::builder::Builder;
use crate::Target;
use crate::context::Context;
use crate::edit::Code;
use crate::rules::legalise::{Legal, Legaliser};
use crate::tree::{
    Access, Argument, AssemblyOperand, BinaryOp, CallSite, Exp, ExpKind, InlineAssembly, Relation, Role, Stmt, Trees,
    Ty, UnaryOp,
};
use crate::unit::{Name, Parameter, Var};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

/// The words of a value, in memory order.
type Words<T> = SmallVec<[T; 2]>;

pub(super) fn lacks_instruction(e: Exp) -> bool {
    matches!(e.kind, ExpKind::Unary(UnaryOp::LeadingZeros | UnaryOp::TrailingZeros | UnaryOp::CountOnes, _))
        || matches!(e.kind, ExpKind::Binary(BinaryOp::DivExact, ..))
}

fn is_legal(ty: Ty, target: &Target) -> bool {
    !ty.is_float() && ty.bytes() <= target.word.bytes()
}

pub(crate) fn is_needed(code: &Code, context: Context) -> bool {
    let mut found = code.vars.iter().any(|&ty| !is_legal(ty, context.target));
    code.body.nodes(|node| found |= !is_legal(node.ty, context.target) || lacks_instruction(node));
    found
}

/// The graph has no phis.
pub(crate) fn legalise<'a>(code: &mut Code<'a>, context: Context<'a, '_>) {
    let mut parts = Parts { trees: context.trees, target: context.target, words: FxHashMap::default() };
    code.vars.indices().for_each(|var| parts.split(code, var));
    let words_of = |parameter: Parameter| match parameter {
        Parameter::Scalar(var) => parts.vars(var).into_iter().map(Parameter::Scalar).collect(),
        _ => Words::from_elem(parameter, 1),
    };
    code.parameters = code.parameters.iter().copied().flat_map(words_of).collect();
    for label in code.body.blocks.indices() {
        let block = &mut code.body.blocks[label];
        if block.all().any(|statement| parts.needs_work(statement)) {
            let (statements, exit, expected) = (std::mem::take(&mut block.statements), block.exit, block.expected);
            let mut splitter =
                Splitter { builder: Builder::reopen(code, context.trees, label), parts: &mut parts, expected };
            for located in statements.into_iter().chain([exit]) {
                splitter.builder.at = located.at;
                splitter.statement(located.statement);
            }
        }
    }
}

/// The words that stand for each illegal variable.
pub(crate) struct Parts<'a, 'g> {
    trees: Trees<'a>,
    target: &'g Target,
    words: FxHashMap<Var, Words<Exp<'a>>>,
}

impl<'a> Parts<'a, '_> {
    fn is_legal(&self, ty: Ty) -> bool {
        is_legal(ty, self.target)
    }

    fn needs_work(&self, statement: &Stmt<'a>) -> bool {
        let mut found = false;
        statement.definitions(|var| found |= self.words.contains_key(&var));
        statement.nodes(|node| found |= !self.is_legal(node.ty) || lacks_instruction(node));
        found
    }

    fn count(&self, ty: Ty) -> usize {
        ty.bytes().div_ceil(self.target.word.bytes()) as usize
    }

    /// Gives an illegal variable its words. It keeps its number, but nothing will mention it.
    fn split(&mut self, code: &mut Code<'a>, var: Var) {
        let (ty, word) = (code.vars[var], self.target.word);
        if !self.is_legal(ty) {
            self.words.insert(var, (0..self.count(ty)).map(|_| self.trees.var(word, code.vars.push(word))).collect());
            code.vars[var] = word;
        }
    }

    fn vars(&self, var: Var) -> Words<Var> {
        self.words.get(&var).map_or(smallvec![var], |words| words.iter().filter_map(|word| word.as_var()).collect())
    }

    fn in_memory_order(&self, high: Exp<'a>, low: Exp<'a>) -> Words<Exp<'a>> {
        if self.target.big_endian { smallvec![high, low] } else { smallvec![low, high] }
    }

    /// The words of a legal expression, or of an illegal leaf.
    fn of(&self, e: Exp<'a>) -> Words<Exp<'a>> {
        let word = |value: i64| self.trees.constant(self.target.word, value);
        match e.kind {
            _ if self.is_legal(e.ty) => smallvec![e],
            ExpKind::Var(var) => self.words[&var].clone(),
            ExpKind::Const(value) if self.count(e.ty) == 1 => smallvec![word(value)],
            ExpKind::Const(value) => self.in_memory_order(word(value >> self.target.word.bits()), word(value)),
            _ => unreachable!("an illegal operand is a variable or a constant"),
        }
    }

    pub fn high(&self, e: Exp<'a>) -> Exp<'a> {
        let words = self.of(e);
        words[if self.target.big_endian { 0 } else { words.len() - 1 }]
    }

    pub fn low(&self, e: Exp<'a>) -> Exp<'a> {
        let words = self.of(e);
        words[if self.target.big_endian { words.len() - 1 } else { 0 }]
    }
}

struct Splitter<'a, 'c, 'g> {
    builder: Builder<'a, 'c>,
    parts: &'c mut Parts<'a, 'g>,
    expected: Option<bool>,
}

impl<'a> Splitter<'a, '_, '_> {
    fn statement(&mut self, statement: Stmt<'a>) {
        let trees = self.parts.trees;
        let legal = match statement {
            _ if !self.parts.needs_work(&statement) => statement,
            Stmt::Set(var, e) => return self.set(var, e),
            Stmt::Store(address, value, access) => {
                let (address, words) = (self.word(address), self.words(value));
                // A pair of words is computed before either is stored.
                let words: Words<Exp> = words.into_iter().map(|word| self.builder.computed(word)).collect();
                let addresses = self.addresses(address, words.len());
                return addresses.into_iter().zip(words).for_each(|(to, word)| {
                    self.builder.statement(Stmt::Store(to, word, access));
                });
            }
            Stmt::Discard(e) => {
                return self.words(e).into_iter().for_each(|word| self.builder.statement(Stmt::Discard(word)));
            }
            Stmt::Branch(test, yes, no) if !self.parts.is_legal(test.ty) => {
                Stmt::Branch(self.word(trees.test(Relation::Ne, test, 0)), yes, no)
            }
            Stmt::Return(values) => {
                Stmt::Return(trees.list(&Words::from_iter(values.iter().flat_map(|e| self.words(e)))))
            }
            Stmt::Call(call) => self.call(call),
            Stmt::Assembly(assembly) => self.assembly(assembly),
            _ => statement.map_operands(trees, |operand| self.word(operand)),
        };
        match legal {
            Stmt::Branch(test, yes, no) => self.builder.branch(test, yes, no, self.expected),
            _ => self.builder.statement(legal),
        }
    }

    fn set(&mut self, var: Var, e: Exp<'a>) {
        let (vars, mut words) = (self.parts.vars(var), self.words(e));
        if words.len() == 2 && words[1].any(|node| node.as_var() == Some(vars[0])) {
            words[1] = self.builder.temporary(words[1]);
        }
        vars.into_iter().zip(words).for_each(|(var, word)| self.builder.statement(Stmt::Set(var, word)));
    }

    fn call(&mut self, call: &CallSite<'a>) -> Stmt<'a> {
        let mut arguments = Vec::new();
        for &argument in call.arguments {
            match argument {
                Argument::Scalar(e) => arguments.extend(self.words(e).into_iter().map(Argument::Scalar)),
                Argument::Aggregate(address, extent) => arguments.push(Argument::Aggregate(self.word(address), extent)),
                Argument::ResultAddress(address) => arguments.push(Argument::ResultAddress(self.word(address))),
            }
        }
        let results: Words<Var> = call.results.iter().flat_map(|&var| self.parts.vars(var)).collect();
        let (trees, callee) = (self.parts.trees, self.word(call.callee));
        let (arguments, results) = (trees.list(&arguments), trees.list(&results));
        Stmt::Call(trees.one(CallSite { callee, arguments, results, ..*call }))
    }

    /// An operand of two words becomes two operands. The second words follow all the others.
    fn assembly(&mut self, assembly: &InlineAssembly<'a>) -> Stmt<'a> {
        let (mut firsts, mut seconds) = (Vec::new(), Vec::<AssemblyOperand>::new());
        let trees = self.parts.trees;
        for (number, &operand) in assembly.operands.iter().enumerate() {
            let roles: Words<Role> = match operand.role {
                Role::Input(e) => self.words(e).into_iter().map(Role::Input).collect(),
                Role::InMemory(address) => smallvec![Role::InMemory(self.word(address))],
                Role::Output(var) => self.parts.vars(var).into_iter().map(Role::Output).collect(),
                Role::Updated(e, var) => {
                    self.words(e).into_iter().zip(self.parts.vars(var)).map(|(e, var)| Role::Updated(e, var)).collect()
                }
            };
            let shared = assembly.output_shared_by(&operand);
            let partner = shared.map(|output| seconds.iter().position(|it| it.second_word_of == Some(output)));
            let second = |role, constraint| AssemblyOperand {
                name: None,
                constraint,
                role,
                second_word_of: Some(number),
                ..operand
            };
            let low_word = roles[if self.parts.target.big_endian { roles.len() - 1 } else { 0 }];
            firsts.push(AssemblyOperand { role: if partner == Some(None) { low_word } else { roles[0] }, ..operand });
            seconds.extend(roles.get(1).and_then(|&role| match partner {
                None => Some(second(role, operand.constraint)),
                Some(index) => Some(second(role, trees.0.alloc_str(&(assembly.operands.len() + index?).to_string()))),
            }));
        }
        Stmt::Assembly(trees.one(InlineAssembly { operands: trees.list(&[firsts, seconds].concat()), ..*assembly }))
    }

    fn addresses(&mut self, first: Exp<'a>, count: usize) -> Words<Exp<'a>> {
        if count == 1 {
            return smallvec![first];
        }
        let (trees, (base, offset)) = (self.parts.trees, first.base_and_offset());
        let base = self.builder.computed(base);
        smallvec![trees.plus(base, offset), trees.plus(base, offset + i64::from(self.parts.target.word.bytes()))]
    }

    fn word(&mut self, e: Exp<'a>) -> Exp<'a> {
        self.words(e)[0]
    }

    fn words(&mut self, e: Exp<'a>) -> Words<Exp<'a>> {
        let trees = self.parts.trees;
        let mut is_legal = self.parts.is_legal(e.ty) && !lacks_instruction(e);
        e.kind.children(|child| is_legal &= self.parts.is_legal(child.ty));
        match e.kind {
            _ if e.is_leaf() => self.parts.of(e),
            _ if is_legal => smallvec![trees.map_children(e, |child| self.word(child))],
            ExpKind::Compare(..) if !self.parts.is_legal(e.ty) => {
                let word = self.parts.target.word;
                let truth = self.word(trees.exp(word, e.kind));
                self.parts.in_memory_order(trees.constant(word, 0), truth)
            }
            ExpKind::Load(address, access) => self.load(e.ty, address, access),
            _ => {
                let node = trees.map_children(e, |child| self.leaf(child));
                let how = Legaliser::new(trees, self.parts, self.parts.target).legal(node);
                self.carry_out(how, e.ty)
            }
        }
    }

    fn load(&mut self, ty: Ty, address: Exp<'a>, access: Access) -> Words<Exp<'a>> {
        let (address, trees, word) = (self.word(address), self.parts.trees, self.parts.target.word);
        self.addresses(address, self.parts.count(ty)).into_iter().map(|from| trees.load(word, from, access)).collect()
    }

    /// A leaf of `e`'s type with its value, whose words are leaves too.
    fn leaf(&mut self, e: Exp<'a>) -> Exp<'a> {
        if e.is_leaf() {
            return e;
        }
        let words: Words<Exp> = self.words(e).into_iter().map(|word| self.builder.computed(word)).collect();
        if self.parts.is_legal(e.ty) {
            return words[0];
        }
        let var = self.builder.code.vars.push(self.parts.target.word);
        self.parts.words.insert(var, words);
        self.parts.trees.var(e.ty, var)
    }

    fn carry_out(&mut self, how: Legal<'a>, ty: Ty) -> Words<Exp<'a>> {
        let trees = self.parts.trees;
        match how {
            Legal::Word(e) => smallvec![e],
            Legal::Halves(high, low) => self.parts.in_memory_order(high, low),
            Legal::Instead(e) => self.words(e),
            Legal::Library(name, first, second) => self.library(name, ty, first, second),
            Legal::Counted(name, operand) => {
                let count = self.library(name, self.parts.target.int, operand, None)[0];
                self.words(trees.resize(count, ty))
            }
            Legal::Ordered(name, left, right, relation) => {
                let order = self.library(name, self.parts.target.word, left, Some(right))[0];
                smallvec![trees.exp(ty, ExpKind::Compare(relation, order, trees.constant(order.ty, 0)))]
            }
        }
    }

    fn library(&mut self, name: Name, ty: Ty, first: Exp<'a>, second: Option<Exp<'a>>) -> Words<Exp<'a>> {
        let (trees, target) = (self.parts.trees, self.parts.target);
        let word = if self.parts.is_legal(ty) { ty } else { target.word };
        let results: Words<Var> = (0..self.parts.count(ty)).map(|_| self.builder.code.vars.push(word)).collect();
        let arguments: Words<Argument> = [first].into_iter().chain(second).map(Argument::Scalar).collect();
        let callee = trees.exp(target.pointer, ExpKind::Global(name, 0));
        let arguments = trees.list(&arguments);
        let call = self.call(&CallSite { callee, arguments, results: trees.list(&results), registers: &[] });
        self.builder.statement(call);
        results.into_iter().map(|var| trees.var(word, var)).collect()
    }
}
