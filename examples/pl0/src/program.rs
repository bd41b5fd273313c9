//! The domain of the one thread: the open scopes, and the unit that grows.
//!
//! Every variable is a static object. A procedure saves its own on entry and restores them on exit, which gives each
//! inner procedure the latest activation of the outer ones, as PL/0 wants, with no static links.

use cc68k_middle::Pos;
use cc68k_middle::tree::{Access, Argument, CallSite, Exp, ExpKind, Stmt, Trees, Ty};
use cc68k_middle::unit::{Function, Label, Linkage, Name, Object, Symbol, Unit};

const READING: &str = "format.read";
const WRITING: &str = "format.write";

#[derive(Clone, Copy)]
pub enum Meaning {
    Constant(i32),
    Variable(Name),
    Procedure(Name),
}

struct Scope<'a> {
    procedure: Name,
    names: Vec<(&'a str, Meaning)>,
    labels: usize,
}

pub struct Program<'a> {
    trees: Trees<'a>,
    scopes: Vec<Scope<'a>>,
    pub unit: Unit<Stmt<'a>>,
}

fn symbol(name: Name) -> Symbol {
    let linkage = if name == "main" { Linkage::External } else { Linkage::Internal };
    Symbol { name, linkage, section: None, align: 2, used: false, at: Pos(0) }
}

fn object(name: Name, bytes: &[u8]) -> Object {
    Object { symbol: symbol(name), size: 4, read_only: !bytes.is_empty(), bytes: bytes.into(), addresses: Vec::new() }
}

impl<'a> Program<'a> {
    pub fn new(trees: Trees<'a>) -> Self {
        let unit =
            Unit { objects: vec![object(READING.into(), b"%d"), object(WRITING.into(), b"%d\n")], ..Unit::default() };
        Program { trees, scopes: vec![Scope { procedure: "main".into(), names: Vec::new(), labels: 0 }], unit }
    }

    fn scope(&mut self) -> &mut Scope<'a> {
        self.scopes.last_mut().expect("the program's own block is the last to close")
    }

    pub fn meaning(&self, name: &str) -> Option<Meaning> {
        self.scopes
            .iter()
            .flat_map(|scope| &scope.names)
            .rfind(|(known, _)| *known == name)
            .map(|&(_, meaning)| meaning)
    }

    pub fn is_declared_here(&self, name: &str) -> bool {
        self.scopes.last().is_some_and(|scope| scope.names.iter().any(|(known, _)| *known == name))
    }

    fn qualified(&self, name: &str) -> Name {
        format!("{}.{name}", self.scopes.last().map_or("", |scope| scope.procedure.as_str())).into()
    }

    pub fn new_variable(&self, name: &str) -> Meaning {
        Meaning::Variable(self.qualified(name))
    }

    pub fn new_procedure(&self, name: &str) -> Meaning {
        Meaning::Procedure(self.qualified(name))
    }

    pub fn declare(&mut self, name: &'a str, meaning: Meaning) {
        self.scope().names.push((name, meaning));
    }

    pub fn labels(&mut self) -> (Label, Label, Label) {
        let first = self.scope().labels;
        self.scope().labels += 3;
        (first.into(), (first + 1).into(), (first + 2).into())
    }

    pub fn enter(&mut self, name: &str) {
        self.scopes.push(Scope { procedure: self.qualified(name), names: Vec::new(), labels: 0 });
    }

    pub fn leave(&mut self, body: Stmt<'a>) {
        let Some(Scope { procedure, names, .. }) = self.scopes.pop() else { return };
        let mut function = Function::new(symbol(procedure), body);
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for (_, meaning) in names {
            let Meaning::Variable(name) = meaning else { continue };
            let (address, saved) = (self.address(name), function.vars.push(Ty::I32));
            self.unit.objects.push(object(name, &[]));
            before.push(Stmt::Set(saved, self.trees.exp(Ty::I32, ExpKind::Load(address, Access::PLAIN))));
            after.push(Stmt::Store(address, self.trees.exp(Ty::I32, ExpKind::Var(saved)), Access::PLAIN));
        }
        let status = self.scopes.is_empty().then(|| self.trees.exp(Ty::I32, ExpKind::Const(0)));
        after.push(Stmt::Return(self.trees.list(status.as_slice())));
        function.body = Stmt::Block(self.trees.list(&[before, vec![body], after].concat()));
        self.unit.functions.push(function);
    }

    fn address(&self, name: Name) -> Exp<'a> {
        self.trees.exp(Ty::I32, ExpKind::Global(name, 0))
    }

    pub fn call(&self, name: Name, arguments: &[Argument<'a>]) -> Stmt<'a> {
        Stmt::Call(self.trees.one(CallSite {
            callee: self.address(name),
            arguments: self.trees.list(arguments),
            results: &[],
            registers: &[],
        }))
    }

    pub fn read(&self, address: Exp<'a>) -> Stmt<'a> {
        self.call("scanf".into(), &[self.address(READING.into()), address].map(Argument::Scalar))
    }

    pub fn write(&self, value: Exp<'a>) -> Stmt<'a> {
        self.call("printf".into(), &[self.address(WRITING.into()), value].map(Argument::Scalar))
    }
}
