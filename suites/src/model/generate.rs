//! Makes a random case. It leans to narrow types, values at the edges of a width, and the loops that people write.

use fastrand::Rng;

use super::evaluate::{checksum, is_defined_constant};
use super::syntax::*;

const ARITHMETIC: &[Operator] = &["+", "+", "+", "-", "-", "*", "*", "/", "%", "&", "&", "|", "^", "<<", ">>", ">>"];
const RELATIONS: &[Operator] = &["==", "!=", "<", "<=", ">", ">="];
/// How often a statement is drawn again because it is undefined.
const ATTEMPTS: usize = 200;

pub fn case(seed: u64) -> Case {
    let case = Case { seed, variables: Vec::new(), arrays: Vec::new(), pointers: Vec::new(), body: Vec::new() };
    let mut generator = Generator { rng: Rng::with_seed(seed), case, counters: Vec::new(), is_constant: false };
    generator.declare_objects();
    for _ in 0..generator.rng.usize(1..=6) {
        // The kind is drawn once, or else the simplest would crowd out the others.
        let kind = generator.rng.u8(..10);
        for _ in 0..ATTEMPTS {
            let statement = generator.statement(kind, 2);
            generator.case.body.push(statement);
            if checksum(&generator.case).is_some() {
                break;
            }
            generator.case.body.pop();
        }
    }
    generator.case
}

struct Generator {
    rng: Rng,
    case: Case,
    /// Of the enclosing loops.
    counters: Vec<usize>,
    /// Inside `Exp::Folded`.
    is_constant: bool,
}

fn int(value: i128) -> Exp {
    Exp::Constant(INT, value)
}

fn binary(operator: Operator, left: Exp, right: Exp) -> Exp {
    Exp::Binary(operator, Box::new([left, right]))
}

impl Generator {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn one_in(&mut self, odds: u8) -> bool {
        self.rng.u8(..odds) == 0
    }

    fn ty(&mut self) -> Type {
        Type { bits: self.pick(&[8, 8, 8, 16, 16, 16, 32, 32, 32, 64]), is_signed: self.rng.bool() }
    }

    fn number(&mut self, ty: Type) -> i128 {
        let magnitude = match self.rng.u8(..8) {
            0..3 => self.rng.i128(0..=10),
            3 | 4 => (1 << self.pick(&[7, 8, 15, 16, 31, 32, ty.bits - 1])) + self.rng.i128(-2..=1),
            5 => (1 << self.rng.u32(..ty.bits)) - self.rng.i128(0..=1),
            6 => self.rng.i128(0..300),
            _ => i128::from(self.rng.u64(..) >> self.rng.u32(..64)),
        };
        ty.wrap(if self.one_in(4) { -magnitude } else { magnitude })
    }

    fn declare_objects(&mut self) {
        use Storage::*;
        for number in 0..self.pick(&[3, 4, 6, 8, 14]) {
            let storage = if number < 2 {
                Local
            } else {
                self.pick(&[Parameter, Parameter, Parameter, Local, Global, Volatile, BitField])
            };
            let ty = if storage == BitField { Type { bits: self.rng.u32(1..32), ..self.ty() } } else { self.ty() };
            let values = [(); CALLS].map(|()| self.number(ty));
            self.case.variables.push(Variable { ty, storage, values, is_observed: self.rng.u8(..4) > 0 });
        }
        for _ in 0..self.rng.usize(1..=3) {
            let ty = self.ty();
            let values = (0..self.pick(&[16, 33, 40, 300])).map(|_| self.number(ty)).collect();
            self.case.arrays.push(Array { ty, values });
        }
        for _ in 0..self.rng.usize(1..=3) {
            let array = self.rng.usize(..self.case.arrays.len());
            let start = self.pick(&[0, 0, 1, 2, self.case.arrays[array].values.len() as i128 / 2]);
            self.case.pointers.push(Pointer { array, start });
        }
    }

    fn variable(&mut self) -> usize {
        self.rng.usize(..self.case.variables.len())
    }

    fn index(&mut self, depth: u32) -> Box<Exp> {
        let counter = self.rng.choice(&self.counters).map(|&counter| Exp::Read(Place::Variable(counter)));
        Box::new(match (self.rng.u8(..8), counter) {
            (0..4, Some(counter)) => counter,
            (4 | 5, Some(counter)) => binary(self.pick(&["+", "-", "*", ">>"]), counter, int(self.rng.i128(1..4))),
            (0 | 6, _) => binary("&", self.exp(depth.saturating_sub(1)), int(15)),
            (1, _) => Exp::Read(Place::Variable(self.variable())),
            _ => int(self.pick(&[0, 0, 0, 1, 2, 3, 7])),
        })
    }

    fn place(&mut self, depth: u32) -> Place {
        match self.rng.u8(..if self.counters.is_empty() { 10 } else { 6 }) {
            0 => Place::Element(self.rng.usize(..self.case.arrays.len()), self.index(depth)),
            1 => Place::Pointee(self.rng.usize(..self.case.pointers.len()), self.index(depth)),
            2 => Place::Pointee(self.rng.usize(..self.case.pointers.len()), Box::new(int(0))),
            _ => Place::Variable(self.variable()),
        }
    }

    fn constant(&mut self) -> Exp {
        let ty = if self.one_in(3) { self.ty() } else { INT };
        Exp::Constant(ty, self.number(ty))
    }

    fn right_operand(&mut self, operator: Operator, depth: u32) -> Exp {
        match (operator, self.rng.u8(..5)) {
            ("<<" | ">>", 0) => binary("&", self.exp(depth), int(self.pick(&[7, 15, 31, 63]))),
            ("<<" | ">>", 1 | 2) => int(self.pick(&[1, 2, 7, 8, 9, 15, 16, 17, 24, 31, 32, 33, 48, 63])),
            ("<<" | ">>", _) => int(self.rng.i128(0..32)),
            (_, 0 | 1) => self.constant(),
            _ => self.exp(depth),
        }
    }

    fn test(&mut self, depth: u32) -> Exp {
        match self.rng.u8(..8) {
            0 if depth > 0 => binary(self.pick(&["&&", "||"]), self.test(depth - 1), self.test(depth - 1)),
            1 => self.exp(depth),
            2 => binary("&", self.exp(depth), self.constant()),
            _ => binary(self.pick(RELATIONS), self.exp(depth), self.right_operand("<", depth)),
        }
    }

    fn exp(&mut self, depth: u32) -> Exp {
        let Some(below) = depth.checked_sub(1).filter(|_| !self.one_in(6)) else {
            return if self.is_constant || self.one_in(10) { self.constant() } else { Exp::Read(self.place(depth)) };
        };
        match self.rng.u8(..20) {
            0..4 => Exp::Cast(self.ty(), Box::new(self.exp(below))),
            4 | 5 => Exp::Unary(self.pick(&["-", "~", "!"]), Box::new(self.exp(below))),
            6 | 7 => self.test(below),
            8 => Exp::Choice(Box::new([self.test(below), self.exp(below), self.exp(below)])),
            9 if !self.is_constant => {
                self.is_constant = true;
                let operand = self.exp(depth);
                self.is_constant = false;
                match is_defined_constant(&self.case, &operand) {
                    true => Exp::Folded(self.ty(), Box::new(operand)),
                    false => self.constant(),
                }
            }
            11 if !self.is_constant => Exp::Called(self.ty(), Box::new(self.exp(depth))),
            10 => self.twice(below),
            _ => {
                let operator = self.pick(ARITHMETIC);
                binary(operator, self.exp(below), self.right_operand(operator, below))
            }
        }
    }

    /// Idioms that use an operand twice, which chance would rarely write.
    fn twice(&mut self, depth: u32) -> Exp {
        let (x, y) = (self.exp(depth), self.right_operand("/", depth));
        match self.rng.u8(..5) {
            0 => {
                let ty = Type { is_signed: false, ..self.ty() };
                let (x, count) = (Exp::Cast(ty, Box::new(x)), self.rng.i128(1..ty.bits.into()));
                binary("|", binary("<<", x.clone(), int(count)), binary(">>", x, int(i128::from(ty.bits) - count)))
            }
            1 => Exp::Choice(Box::new([binary(self.pick(RELATIONS), x.clone(), y.clone()), x, y])),
            2 => binary("^", binary("/", x.clone(), y.clone()), binary("%", x, y)),
            3 => {
                let [low, high] = [(); 2].map(|()| binary(self.pick(RELATIONS), x.clone(), self.constant()));
                binary(self.pick(&["&&", "||"]), low, high)
            }
            _ => binary(self.pick(ARITHMETIC), binary(self.pick(ARITHMETIC), x.clone(), y), x),
        }
    }

    fn block(&mut self, depth: u32) -> Block {
        let mut block = Vec::new();
        for _ in 0..self.rng.usize(1..=3) {
            let kind = if depth > 0 && self.one_in(3) { self.rng.u8(..10) } else { 0 };
            block.push(self.statement(kind, depth.saturating_sub(1)));
        }
        if !self.counters.is_empty() && self.one_in(3) {
            block.push(Statement::Advance(self.rng.usize(..self.case.pointers.len()), self.pick(&[1, 1, 1, -1, 2])));
        }
        block
    }

    fn statement(&mut self, kind: u8, depth: u32) -> Statement {
        match kind {
            0..3 => {
                let (operator, size) =
                    (if self.rng.bool() { "" } else { self.pick(ARITHMETIC) }, self.rng.u32(..=depth + 2));
                Statement::Assign(self.place(1), operator, self.right_operand(operator, size))
            }
            4 if self.one_in(4) => Statement::If(self.test(1), vec![Statement::Return], Vec::new()),
            3 if !self.counters.is_empty() => {
                let jump = if self.rng.bool() { Statement::Break } else { Statement::Continue };
                Statement::If(self.test(1), vec![jump], Vec::new())
            }
            3 | 4 => Statement::If(
                self.test(1),
                self.block(depth),
                if self.rng.bool() { self.block(depth) } else { Vec::new() },
            ),
            5 => self.switch(),
            _ => self.repetition(depth),
        }
    }

    fn switch(&mut self) -> Statement {
        let (mut label, gap) = (self.pick(&[0, 0, 1, -3, 125, 254, 32765]), self.pick(&[1, 1, 2, 100]));
        let mut cases = Vec::new();
        for _ in 0..self.rng.usize(1..9) {
            let mut block = vec![self.statement(0, 0), Statement::Break];
            block.truncate(self.pick(&[0, 1, 2, 2, 2]));
            cases.push((label, block));
            label += self.rng.i128(1..=gap);
        }
        let selector = if self.rng.bool() { self.exp(1) } else { binary("%", self.exp(0), int(8)) };
        Statement::Switch(selector, cases, self.block(0))
    }

    fn repetition(&mut self, depth: u32) -> Statement {
        let counter = if self.one_in(5) { self.variable() } else { self.counters.len() % 2 };
        let form = self.pick(&[LoopForm::For, LoopForm::For, LoopForm::For, LoopForm::Do, LoopForm::While]);
        let stride = if form == LoopForm::While { 1 } else { self.pick(&[1, 1, 1, 1, 2, 3, 4]) };
        let base = self.pick(&[0, 0, 0, 0, 0, 0, 1, 1, -5, 120, 250, 32760, 65530]);
        let far = match self.rng.u8(..5) {
            0 | 1 => int(base + self.pick(&[1, 2, 3, 4, 7, 8, 12, 15, 16, 32, 33, 256])),
            2 => Exp::Read(Place::Variable(self.variable())),
            _ => binary("+", binary("&", self.exp(0), int(self.pick(&[3, 7, 15, 31]))), int(base)),
        };
        let (first, relation, mut bound, step) = match self.one_in(3) {
            true => (far, self.pick(&[">", ">=", "!="]), int(base), -stride),
            false => (int(base), self.pick(&["<", "<", "<=", "!="]), far, stride),
        };
        // The test of these forms changes the counter, so C forbids it to read the counter too.
        if form != LoopForm::For && bound.reads(counter) {
            bound = int(base + 9);
        }
        self.counters.push(counter);
        let body = self.block(depth);
        self.counters.pop();
        Statement::Loop(Loop { form, counter, first, relation, bound, step, body })
    }
}
