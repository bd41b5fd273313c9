//! A translation unit: functions and static objects.
//!
//! The type of a function's body is a parameter. A front end hands over a statement, and the back end gets a flow graph.

use crate::Pos;
use crate::tree::Ty;
use index_vec::{IndexVec, define_index_type};

pub type Name = ustr::Ustr;

define_index_type! {
    /// A variable of one function.
    pub struct Var = u32;
    DISPLAY_FORMAT = "v{}";
}

define_index_type! {
    /// An object in one function's frame.
    pub struct Slot = u32;
    DISPLAY_FORMAT = "s{}";
}

define_index_type! {
    /// A place in one function's code. In a flow graph, the number of a block.
    pub struct Label = u32;
    DISPLAY_FORMAT = "L{}";
}

/// A variable or none, in the room of one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Home(u32);

impl Home {
    pub(crate) fn of(var: Var) -> Home {
        Home(var.raw() + 1)
    }

    pub(crate) fn var(self) -> Option<Var> {
        self.0.checked_sub(1).map(Var::from_raw)
    }
}

#[derive(Clone, Debug)]
pub struct Unit<Body> {
    pub functions: Vec<Function<Body>>,
    pub objects: Vec<Object>,
    /// Second names, each with the name of the definition that it stands for.
    pub aliases: Vec<(Symbol, Name)>,
    /// What is known of names that the unit uses, where that differs from the default.
    pub declarations: Vec<(Name, Traits)>,
    /// Assembly text outside any function.
    pub assembly: Vec<(String, Pos)>,
    /// The registers that hold global variables. Only inline assembly may touch them.
    pub reserved_registers: Vec<(Name, Pos)>,
    pub warnings: Vec<Shortfall>,
}

/// Where the partial evaluator could not do what it was asked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shortfall {
    /// The name and place of the function that `at` lies in. In a whole program they tell which file that is.
    pub function: (Name, Pos),
    pub at: Pos,
    pub message: String,
}

impl<Body> Default for Unit<Body> {
    fn default() -> Self {
        let (functions, objects, aliases, declarations, assembly, reserved_registers, warnings) = Default::default();
        Unit { functions, objects, aliases, declarations, assembly, reserved_registers, warnings }
    }
}

/// What the linker sees of a definition.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: Name,
    pub linkage: Linkage,
    pub section: Option<Name>,
    pub align: u32,
    /// Kept even if nothing in the unit refers to it.
    pub used: bool,
    pub at: Pos,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linkage {
    Internal,
    External,
    /// Another definition may take its place, so nothing may rest on this one's contents.
    Weak,
    /// A tentative object that the linker merges with others of its name.
    Common,
    /// A body for inlining only. Calls that remain go to a definition elsewhere.
    InlineOnly,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Traits {
    /// The address may be null.
    pub weak: bool,
    /// Like `setjmp`.
    pub returns_twice: bool,
    pub effects: Effects,
    /// It does what the C library's function of its name does.
    pub is_standard: bool,
    /// A bit for each parameter of the source that calls are to be specialised for.
    pub known_parameters: u32,
}

/// What a call may do to memory.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effects {
    None,
    Reads,
    #[default]
    Writes,
}

#[derive(Clone, Debug)]
pub struct Function<Body> {
    pub symbol: Symbol,
    pub parameters: Vec<Parameter>,
    /// Like those of a `CallSite`.
    pub registers: Vec<Option<Name>>,
    pub variadic: bool,
    pub inlining: Inlining,
    /// Entered by the processor, not by a call.
    pub interrupt: bool,
    /// The priority with which it runs before `main`.
    pub constructor: Option<u16>,
    pub destructor: Option<u16>,
    pub vars: IndexVec<Var, Ty>,
    pub slots: IndexVec<Slot, SlotInfo>,
    /// Labels whose address is taken, each with the name that `Global` and static objects know it by.
    pub named_labels: Vec<(Name, Label)>,
    pub body: Body,
}

impl<Body> Function<Body> {
    /// A plain function that has no parameters or variables yet.
    pub fn new(symbol: Symbol, body: Body) -> Self {
        let (parameters, variadic, interrupt, constructor, destructor, vars, slots, named_labels) = Default::default();
        Function {
            symbol,
            parameters,
            registers: Vec::new(),
            variadic,
            inlining: Inlining::Default,
            interrupt,
            constructor,
            destructor,
            vars,
            slots,
            named_labels,
            body,
        }
    }

    /// Whether the partial evaluator made it.
    pub fn is_residual(&self) -> bool {
        self.symbol.name.contains(crate::partial::INFIX)
    }

    /// Also returns the old body.
    pub(crate) fn with_body<New>(self, new: New) -> (Body, Function<New>) {
        let Function { symbol, parameters, variadic, inlining, interrupt, constructor, destructor, .. } = self;
        let Function { registers, vars, slots, named_labels, body, .. } = self;
        let function = Function {
            symbol,
            parameters,
            registers,
            variadic,
            inlining,
            interrupt,
            constructor,
            destructor,
            vars,
            slots,
            named_labels,
            body: new,
        };
        (body, function)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    /// It may be narrower than the argument, and is then the argument's low part.
    Scalar(Var),
    Aggregate(Slot),
    /// Where the result goes. The function also returns this address.
    ResultAddress(Var),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inlining {
    Never,
    Default,
    Hinted,
    Always,
}

#[derive(Clone, Copy, Debug)]
pub struct SlotInfo {
    pub name: Option<Name>,
    pub size: u32,
    /// At most the target's `stack_align`; a front end aligns further by hand.
    pub align: u32,
    pub at: Pos,
}

#[derive(Clone, Debug)]
pub struct Object {
    pub symbol: Symbol,
    pub size: u32,
    pub read_only: bool,
    /// The first bytes. The rest are zero.
    pub bytes: Vec<u8>,
    /// In order of offset.
    pub addresses: Vec<StoredAddress>,
}

/// A pointer in an object, which only the linker can compute.
#[derive(Clone, Copy, Debug)]
pub struct StoredAddress {
    pub offset: u32,
    pub target: Name,
    pub addend: i32,
}
