//! The part of C that the model covers. Expressions have no effects, so their order of evaluation cannot matter.

/// An integer type or a bit-field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Type {
    pub bits: u32,
    pub is_signed: bool,
}

pub const INT: Type = Type { bits: 32, is_signed: true };

impl Type {
    pub fn wrap(self, value: i128) -> i128 {
        let spare = 128 - self.bits;
        if self.is_signed { value << spare >> spare } else { ((value as u128) << spare >> spare) as i128 }
    }

    pub fn promoted(self) -> Type {
        if self.bits < INT.bits { INT } else { self }
    }

    /// The usual arithmetic conversions.
    pub fn common(self, other: Type) -> Type {
        std::cmp::max_by_key(self.promoted(), other.promoted(), |ty| (ty.bits, !ty.is_signed))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Parameter,
    Local,
    Global,
    Volatile,
    BitField,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub ty: Type,
    pub storage: Storage,
    /// A parameter has one value for each call, and any other variable starts with the first.
    pub values: [i128; CALLS],
    /// Whether its last value counts. One that does not leaves the optimiser free to narrow or drop it.
    pub is_observed: bool,
}

#[derive(Clone, Debug)]
pub struct Array {
    pub ty: Type,
    pub values: Vec<i128>,
}

/// A parameter that points into an array.
#[derive(Clone, Copy, Debug)]
pub struct Pointer {
    pub array: usize,
    pub start: i128,
}

#[derive(Clone, Debug)]
pub enum Place {
    Variable(usize),
    Element(usize, Box<Exp>),
    Pointee(usize, Box<Exp>),
}

/// An operator is its spelling.
pub type Operator = &'static str;

#[derive(Clone, Debug)]
pub enum Exp {
    Constant(Type, i128),
    Read(Place),
    Cast(Type, Box<Exp>),
    Unary(Operator, Box<Exp>),
    Binary(Operator, Box<[Exp; 2]>),
    Choice(Box<[Exp; 3]>),
    /// A constant expression that initializes a static object, so that the compiler has to fold it.
    Folded(Type, Box<Exp>),
    /// An expression that has a function of its own, to which all the locals are passed.
    Called(Type, Box<Exp>),
}

#[derive(Clone, Debug)]
pub enum Statement {
    /// The operator is what stands before the `=`, and may be empty.
    Assign(Place, Operator, Exp),
    Advance(usize, i128),
    If(Exp, Block, Block),
    Loop(Loop),
    /// Control falls through from one case to the next. The last block is the default.
    Switch(Exp, Vec<(i128, Block)>, Block),
    Break,
    Continue,
    /// Leaves the observed variables as the last call left them.
    Return,
}

pub type Block = Vec<Statement>;

#[derive(Clone, Debug)]
pub struct Loop {
    pub form: LoopForm,
    pub counter: usize,
    pub first: Exp,
    pub relation: Operator,
    pub bound: Exp,
    pub step: i128,
    pub body: Block,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoopForm {
    /// `for (i = first; i < bound; i += step)`
    For,
    /// `i = first; do ... while ((i += step) < bound)`
    Do,
    /// `i = first; while (i-- > bound)`, where the step is 1 or -1.
    While,
}

pub const CALLS: usize = 3;

/// A function with the objects that it works on. It is called `CALLS` times.
#[derive(Clone, Debug)]
pub struct Case {
    pub seed: u64,
    pub variables: Vec<Variable>,
    pub arrays: Vec<Array>,
    pub pointers: Vec<Pointer>,
    pub body: Block,
}

impl Exp {
    pub fn operands(&mut self) -> &mut [Exp] {
        match self {
            Exp::Constant(..) | Exp::Read(Place::Variable(_)) => &mut [],
            Exp::Read(Place::Element(_, operand) | Place::Pointee(_, operand))
            | Exp::Cast(_, operand)
            | Exp::Unary(_, operand)
            | Exp::Folded(_, operand)
            | Exp::Called(_, operand) => std::slice::from_mut(operand),
            Exp::Binary(_, operands) => &mut operands[..],
            Exp::Choice(operands) => &mut operands[..],
        }
    }

    pub fn reads(&mut self, variable: usize) -> bool {
        matches!(self, Exp::Read(Place::Variable(own)) if *own == variable)
            || self.operands().iter_mut().any(|operand| operand.reads(variable))
    }
}

/// Calls `visit` on each expression, after those inside it.
pub fn visit_block(block: &mut Block, visit: &mut impl FnMut(&Exp)) {
    fn visit_exp(exp: &mut Exp, visit: &mut impl FnMut(&Exp)) {
        exp.operands().iter_mut().for_each(|operand| visit_exp(operand, visit));
        visit(exp);
    }
    for statement in block {
        let (exps, blocks) = statement.parts();
        exps.into_iter().for_each(|exp| visit_exp(exp, visit));
        blocks.into_iter().for_each(|inner| visit_block(inner, visit));
    }
}

impl Statement {
    pub fn parts(&mut self) -> (Vec<&mut Exp>, Vec<&mut Block>) {
        match self {
            Statement::Assign(Place::Element(_, index) | Place::Pointee(_, index), _, exp) => {
                (vec![exp, index], Vec::new())
            }
            Statement::Assign(_, _, exp) => (vec![exp], Vec::new()),
            Statement::If(test, yes, no) => (vec![test], vec![yes, no]),
            Statement::Loop(Loop { first, bound, body, .. }) => (vec![first, bound], vec![body]),
            Statement::Switch(exp, cases, default) => {
                (vec![exp], cases.iter_mut().map(|case| &mut case.1).chain([default]).collect())
            }
            Statement::Advance(..) | Statement::Break | Statement::Continue | Statement::Return => Default::default(),
        }
    }
}
