//! Random units, built as a front end builds them: locals are slots, and control flow is labels and jumps.

use crate::expressions::{INTEGERS, edge_value};
use cc68k_middle::Pos;
use cc68k_middle::tree::BinaryOp::{Add, And, Mul, Sub, Xor};
use cc68k_middle::tree::{Access, Argument, CallSite, Case, Class, Exp, ExpKind, Extent, Relation, Stmt, Trees, Ty};
use cc68k_middle::unit::{
    Function, Inlining, Label, Linkage, Name, Object, Parameter, SlotInfo, Symbol, Traits, Unit, Var,
};
use fastrand::Rng;
use index_vec::IndexVec;

const PLAIN: Access = Access::PLAIN;
/// The function that is specialised for its first argument.
const MARKED: &str = "f1";
/// The bytes of an array. A pointer to it points to its middle.
const ARRAY: u32 = 4096;
const RECORD: Extent = Extent { size: 8, align: 2, volatile: false };

pub struct Generator<'a> {
    pub rng: Rng,
    pub trees: Trees<'a>,
    pub folds: bool,
    /// Subtrees of the current statement.
    pub recent: Vec<Exp<'a>>,
    unit: Unit<Stmt<'a>>,
    body: Body<'a>,
}

#[derive(Default)]
struct Body<'a> {
    vars: IndexVec<Var, Ty>,
    slots: IndexVec<cc68k_middle::unit::Slot, SlotInfo>,
    statements: Vec<Stmt<'a>>,
    labels: usize,
    /// The address and the type of each local, of each field of a local record, and of some static scalars.
    scalars: Vec<(Exp<'a>, Ty)>,
    records: Vec<Exp<'a>>,
    /// The locals that hold a pointer into an array.
    pointers: Vec<Exp<'a>>,
    /// For each loop that is open: its counter as an `int`, where it goes on, and where it ends.
    loops: Vec<(Exp<'a>, Label, Label)>,
}

fn symbol(name: &str, linkage: Linkage) -> Symbol {
    Symbol { name: name.into(), linkage, section: None, align: 2, used: false, at: Pos(0) }
}

impl<'a> Generator<'a> {
    pub fn new(seed: u64, trees: Trees<'a>, folds: bool) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut object = |name: &str, linkage: Linkage, read_only: bool, size: u32| {
            let mask = if read_only { 0x3f } else { 0xff };
            let bytes = std::iter::repeat_with(|| rng.u8(..) & mask).take(size as usize).collect();
            Object { symbol: symbol(name, linkage), size, read_only, bytes, addresses: Vec::new() }
        };
        let objects = vec![
            object("shared", Linkage::External, false, ARRAY),
            object("own", Linkage::Internal, false, ARRAY),
            object("table", Linkage::Internal, true, ARRAY),
            object("state", Linkage::Internal, false, 8),
            object("port", Linkage::External, false, 4),
        ];
        let unit = Unit { objects, ..Unit::default() };
        Generator { rng, trees, folds, recent: Vec::new(), unit, body: Body::default() }
    }

    /// A function that tests its arguments, so that something is known of them, and then shows some expressions.
    pub fn expression_unit(mut self) -> Unit<Stmt<'a>> {
        self.function("main", Linkage::External, |this| {
            let end = this.label();
            for _ in 0..this.rng.u8(..3) {
                let (test, inside) = (this.test(Ty::I32, 1), this.label());
                this.push([Stmt::Branch(test, inside, end), Stmt::Mark(inside)]);
            }
            for _ in 0..4 {
                let (ty, depth) = (this.pick(&INTEGERS), this.rng.u32(1..5));
                let value = this.integer(ty, depth);
                this.emit(value);
            }
            this.push([Stmt::Mark(end)]);
        });
        self.unit
    }

    /// A function that returns what `compute` makes of its first argument.
    pub fn returning(mut self, compute: impl FnOnce(&Self, Exp<'a>) -> Exp<'a>) -> Unit<Stmt<'a>> {
        self.function("main", Linkage::External, |this| {
            let value = compute(this, this.node(Ty::I32, ExpKind::Var(Var::new(0))));
            this.push([Stmt::Return(this.trees.list(&[value]))]);
        });
        self.unit
    }

    pub fn program_unit(mut self) -> Unit<Stmt<'a>> {
        for index in 0..self.rng.u8(..3) {
            self.function(&format!("f{index}"), Linkage::Internal, |this| this.statements(1 + u32::from(index == 1)));
        }
        self.function("main", Linkage::External, |this| {
            this.statements(3);
            for (address, ty) in this.body.scalars.clone() {
                if this.rng.bool() {
                    this.emit(this.load(ty, address));
                }
            }
        });
        self.unit
    }

    fn function(&mut self, name: &str, linkage: Linkage, fill: impl FnOnce(&mut Self)) {
        let parameters = [(); 3].map(|()| self.body.vars.push(Ty::I32));
        for index in 0..6 {
            let (ty, argument) = (self.pick(&INTEGERS), self.node(Ty::I32, ExpKind::Var(parameters[index % 3])));
            let address = self.local(ty.bytes());
            self.push([Stmt::Store(address, self.resized(argument, ty, true), PLAIN)]);
            self.body.scalars.push((address, ty));
        }
        for _ in 0..2 {
            let (record, pointer, array) = (self.local(RECORD.size), self.local(4), self.array(false));
            self.push([Stmt::ClearBytes(record, RECORD), Stmt::Store(pointer, array, PLAIN)]);
            let (offset, ty) = self.pick(&[(0, Ty::I32), (2, Ty::I16), (4, Ty::I16), (7, Ty::I8), (0, Ty::I64)]);
            self.body.scalars.extend([(self.with(Add, record, offset), ty), (self.with(Add, record, 4), Ty::I32)]);
            self.body.records.push(record);
            self.body.pointers.push(pointer);
        }
        self.body.scalars.extend([
            (self.global("state", 0), Ty::I32),
            (self.global("state", 4), Ty::I16),
            (self.global("shared", ARRAY / 2), Ty::I16),
        ]);
        fill(self);
        self.give_result();
        let Body { vars, slots, statements, .. } = std::mem::take(&mut self.body);
        let inlining = self.pick(&[Inlining::Default, Inlining::Default, Inlining::Never, Inlining::Always]);
        if name == MARKED {
            self.unit.declarations.push((name.into(), Traits { known_parameters: 1, ..Traits::default() }));
        }
        self.unit.functions.push(Function {
            symbol: symbol(name, linkage),
            parameters: parameters.map(Parameter::Scalar).to_vec(),
            registers: Vec::new(),
            variadic: false,
            inlining,
            interrupt: false,
            constructor: None,
            destructor: None,
            vars,
            slots,
            named_labels: Vec::new(),
            body: Stmt::Block(self.trees.list(&statements)),
        });
    }

    fn push<const N: usize>(&mut self, statements: [Stmt<'a>; N]) {
        self.body.statements.extend(statements);
        self.recent.clear();
    }

    fn label(&mut self) -> Label {
        self.body.labels += 1;
        Label::new(self.body.labels)
    }

    fn local(&mut self, size: u32) -> Exp<'a> {
        let slot = self.body.slots.push(SlotInfo { name: None, size, align: size.min(2), at: Pos(0) });
        self.node(Ty::I32, ExpKind::Local(slot, 0))
    }

    fn global(&self, name: &str, offset: u32) -> Exp<'a> {
        self.node(Ty::I32, ExpKind::Global(name.into(), offset as i32))
    }

    fn load(&self, ty: Ty, address: Exp<'a>) -> Exp<'a> {
        self.node(ty, ExpKind::Load(address, PLAIN))
    }

    fn array(&mut self, may_be_constant: bool) -> Exp<'a> {
        let name = self.pick(&["shared", "own", "table"][..2 + usize::from(may_be_constant)]);
        self.global(name, ARRAY / 2)
    }

    pub fn variable(&mut self, ty: Ty) -> Exp<'a> {
        let ((address, own), is_signed) = (self.pick(&self.body.scalars.clone()), self.rng.bool());
        let value = match self.body.loops.len() {
            open @ 1.. if self.rng.u8(..3) == 0 => self.body.loops[self.rng.usize(..open)].0,
            _ => self.load(own, address),
        };
        self.resized(value, ty, is_signed)
    }

    pub fn element(&mut self, ty: Ty, depth: u32) -> Exp<'a> {
        let address = self.element_address(ty, depth - 1, true);
        self.load(ty, address)
    }

    fn element_address(&mut self, ty: Ty, depth: u32, may_be_constant: bool) -> Exp<'a> {
        let pointer = self.rng.usize(..2);
        let base =
            if self.rng.bool() { self.array(may_be_constant) } else { self.load(Ty::I32, self.body.pointers[pointer]) };
        let index = match (self.rng.u8(..8), self.body.loops.len()) {
            (0..=4, open @ 1..) => self.body.loops[open - 1 - self.rng.usize(..open.min(2))].0,
            (5, _) => self.constant(Ty::I32, 0),
            _ => {
                let any = self.integer(Ty::I32, depth);
                self.with(And, any, 31)
            }
        };
        let (shift, scale) = (self.pick(&[0, 0, 0, 1, -1, 3]), self.pick(&[1, 1, 1, 2, 3, -1]));
        self.binary(Add, base, self.with(Mul, self.with(Add, index, shift), scale * i64::from(ty.bytes())))
    }

    fn call(&self, name: Name, arguments: &[Exp<'a>], results: &[Var]) -> Stmt<'a> {
        let arguments = self.trees.list(&arguments.iter().map(|&e| Argument::Scalar(e)).collect::<Vec<_>>());
        Stmt::Call(self.trees.one(CallSite {
            callee: self.global(&name, 0),
            arguments,
            results: self.trees.list(results),
            registers: &[],
        }))
    }

    fn emit(&mut self, value: Exp<'a>) {
        let high = (value.ty == Ty::I64).then(|| self.with(cc68k_middle::tree::BinaryOp::ShrU, value, 32));
        let words: Vec<Exp> = high.into_iter().chain([value]).map(|word| self.resized(word, Ty::I32, true)).collect();
        self.push([self.call("emit".into(), &words, &[])]);
    }

    fn give_result(&mut self) {
        let value = self.integer(Ty::I32, 2);
        self.push([Stmt::Return(self.trees.list(&[value]))]);
    }

    fn statements(&mut self, depth: u32) {
        (0..self.rng.u32(1..=3 + depth)).for_each(|_| self.statement(depth));
    }

    fn statement(&mut self, depth: u32) {
        let ((scalar, ty), element) = (self.pick(&self.body.scalars.clone()), self.pick(&INTEGERS[..8]));
        match self.rng.u8(if depth == 0 { 0..15 } else { 0..25 }) {
            0..=3 => {
                let (value, op) = (self.integer(ty, 2), self.pick(&[None, None, Some(Add), Some(Xor)]));
                self.push([Stmt::Store(
                    scalar,
                    op.map_or(value, |op| self.binary(op, self.load(ty, scalar), value)),
                    PLAIN,
                )]);
            }
            4..=6 => {
                let (address, value) = (self.element_address(element, 1, false), self.integer(element, 2));
                let value = if self.rng.bool() { value } else { self.binary(Add, self.load(element, address), value) };
                self.push([Stmt::Store(address, value, PLAIN)]);
            }
            7 | 8 => self.pointer_step(scalar, ty),
            9 => {
                let value = self.integer(element, 1);
                self.emit(value);
            }
            10 => {
                let (port, access) = (self.global("port", 0), Access { volatile: true, class: Class::ANY });
                let read = self.resized(self.node(element, ExpKind::Load(port, access)), ty, true);
                self.push([
                    Stmt::Store(scalar, read, PLAIN),
                    Stmt::Store(port, self.resized(self.load(ty, scalar), element, true), access),
                ]);
            }
            11 => {
                let places = [self.body.records[0], self.body.records[1], self.element_address(Ty::I64, 0, false)];
                let copy = Stmt::CopyBytes(self.pick(&places), self.pick(&places), RECORD);
                self.push([copy]);
            }
            12 | 13 if !self.unit.functions.is_empty() => {
                let (callee, result) = (self.rng.usize(..self.unit.functions.len()), self.body.vars.push(Ty::I32));
                let mut arguments = [(); 3].map(|()| self.integer(Ty::I32, 1));
                if self.unit.functions[callee].symbol.name == MARKED {
                    arguments[0] = self.constant(Ty::I32, self.body.labels as i64 % 8);
                }
                let value = self.resized(self.node(Ty::I32, ExpKind::Var(result)), ty, true);
                self.push([
                    self.call(self.unit.functions[callee].symbol.name, &arguments, &[result]),
                    Stmt::Store(scalar, value, PLAIN),
                ]);
            }
            12..=14 => self.early_exit(),
            15..=17 => self.choice(depth - 1),
            18 => self.switch(depth - 1),
            _ => self.repetition(depth - 1),
        }
    }

    /// Like `x = *p++` or `*--p = x`.
    fn pointer_step(&mut self, scalar: Exp<'a>, ty: Ty) {
        let (pointer, element) = (self.pick(&self.body.pointers.clone()), self.pick(&[Ty::I16, Ty::I32]));
        let (now, size) = (self.load(Ty::I32, pointer), i64::from(element.bytes()));
        let read = Stmt::Store(scalar, self.resized(self.load(element, now), ty, false), PLAIN);
        let access = self.pick(&[read, Stmt::Store(now, self.resized(self.load(ty, scalar), element, true), PLAIN)]);
        if self.rng.u8(..3) > 0 {
            self.push([access, Stmt::Store(pointer, self.with(Add, now, size), PLAIN)]);
        } else {
            self.push([Stmt::Store(pointer, self.with(Sub, now, size), PLAIN), access]);
        }
    }

    fn early_exit(&mut self) {
        let (test, taken, rest) = (self.test(Ty::I32, 1), self.label(), self.label());
        self.push([Stmt::Branch(test, taken, rest), Stmt::Mark(taken)]);
        if let Some(&(_, next, end)) = self.body.loops.get(self.rng.usize(..=self.body.loops.len())) {
            let target = self.pick(&[next, end]);
            self.push([Stmt::Jump(target)]);
        } else if self.rng.u8(..4) == 0 {
            self.give_result();
        }
        self.push([Stmt::Mark(rest)]);
    }

    fn choice(&mut self, depth: u32) {
        let (test, [yes, no, end]) = (self.test(Ty::I32, 2), [(); 3].map(|()| self.label()));
        self.push([Stmt::Branch(test, yes, no), Stmt::Mark(yes)]);
        self.statements(depth);
        self.push([Stmt::Jump(end), Stmt::Mark(no)]);
        if self.rng.bool() {
            self.statement(depth);
        }
        self.push([Stmt::Mark(end)]);
    }

    fn switch(&mut self, depth: u32) {
        let (ty, end, mut low) = (self.pick(&[Ty::I32, Ty::I32, Ty::I64]), self.label(), self.rng.i64(-3..3));
        let (value, mask) = (self.integer(ty, 1), self.pick(&[-1, 7, 15, 63]));
        let cases = std::iter::repeat_with(|| {
            let case = Case { low, high: low + self.pick(&[0, 0, 0, 2]), target: self.label() };
            low = case.high + self.pick(&[1, 1, 1, 2, 30]);
            case
        });
        let cases: Vec<Case> = cases.take(9).collect();
        let cases = &cases[..self.rng.usize(1..=9)];
        self.push([Stmt::Switch(self.with(And, value, mask), self.trees.list(cases), end)]);
        for case in cases {
            self.push([Stmt::Mark(case.target)]);
            self.statement(depth.min(1) * u32::from(case.low == 0));
            if self.rng.bool() {
                self.push([Stmt::Jump(end)]);
            }
        }
        self.push([Stmt::Mark(end)]);
    }

    fn repetition(&mut self, depth: u32) {
        use Relation::{GeS, GeU, GtS, GtU, LeS, LeU, LtS, LtU, Ne};
        let (ty, is_signed) = (self.pick(&[Ty::I8, Ty::I16, Ty::I32, Ty::I32, Ty::I32]), self.rng.bool());
        let (step, address) = (self.pick(&[1_i64, 1, 1, 1, -1, -1, 2, -2, 3, 4]), self.local(ty.bytes()));
        let (low, high) = (self.bound(ty, 0..3, 3), self.bound(ty, 3..20, 15));
        // Near the edge of the type a counter may wrap. It then indexes nothing, but by its distance from there.
        let origin = if self.rng.u8(..6) == 0 { edge_value(&mut self.rng, ty) } else { 0 };
        let (low, high) = (self.with(Add, low, origin), self.with(Add, high, origin));
        let (first, limit) = if step > 0 { (low, high) } else { (high, low) };
        let relation = match (step > 0, is_signed) {
            _ if step.abs() == 1 && self.rng.u8(..8) == 0 => Ne,
            (true, true) => self.pick(&[LtS, LtS, LeS]),
            (true, false) => self.pick(&[LtU, LtU, LeU]),
            (false, true) => self.pick(&[GtS, GeS]),
            (false, false) => self.pick(&[GtU, GtU, GtU, GeU]),
        };
        let (counter, end_value) = (self.load(ty, address), self.local(ty.bytes()));
        let test = self.node(Ty::I32, ExpKind::Compare(relation, counter, self.load(ty, end_value)));
        let [top, body, next, end] = [(); 4].map(|()| self.label());
        self.push([Stmt::Store(address, first, PLAIN), Stmt::Store(end_value, limit, PLAIN)]);
        let entry = match self.rng.u8(..12) {
            0 => Stmt::Branch(self.test(Ty::I32, 0), top, next),
            1 | 2 => Stmt::Jump(body),
            _ => Stmt::Jump(top),
        };
        self.push([entry, Stmt::Mark(top), Stmt::Branch(test, body, end), Stmt::Mark(body)]);
        self.body.loops.push((self.resized(self.with(Sub, counter, origin), Ty::I32, is_signed), next, end));
        if self.rng.bool() {
            self.statement(depth)
        } else {
            self.statements(depth)
        }
        self.body.loops.pop();
        self.push([
            Stmt::Mark(next),
            Stmt::Store(address, self.with(Add, counter, step), PLAIN),
            Stmt::Jump(top),
            Stmt::Mark(end),
        ]);
        if self.rng.u8(..4) == 0 {
            self.emit(counter);
        }
    }

    fn bound(&mut self, ty: Ty, constants: std::ops::Range<i64>, mask: i64) -> Exp<'a> {
        let (constant, any) = (self.rng.i64(constants), self.variable(ty));
        if self.rng.bool() { self.constant(ty, constant) } else { self.with(And, any, mask) }
    }
}
