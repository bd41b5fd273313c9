//! The calls that the evaluator follows. A followed call gets a frame, and its code becomes part of the residual function.

use super::source::{Source, Sources};
use super::state::{Known, Location, Object};
use super::{Arguments, Request, marked_arguments};
use crate::analysis::knowledge::Knowledge;
use crate::context::Context;
use crate::edit::Code;
use crate::unit::{Label, Name, Slot, Var};
use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;
use ustr::{UstrMap, UstrSet};

/// How deep a recursion is followed, if it walks constant data and if it only counts.
const DEEPEST_WALK: usize = 400;
const DEEPEST_COUNT: usize = 64;

define_index_type! {
    pub struct FrameId = u32;
}

/// A call, by its function and block.
type Site = (Name, Label);

/// Where one function's variables and slots are numbered from. The calls from one place share them, and so do
/// recursive calls at the same depth.
#[derive(Clone, Copy)]
pub(super) struct Activation<'a, 'g> {
    pub source: &'g Source<'a>,
    pub var: Var,
    pub slot: Slot,
    pub depth: usize,
}

impl Activation<'_, '_> {
    pub fn owns(self, location: Location) -> bool {
        match location {
            Location::Var(var) => (self.var..self.var + self.source.code.vars.len()).contains(&var),
            Location::Cell(Object::Frame(slot), _) => {
                (self.slot..self.slot + self.source.code.slots.len()).contains(&slot)
            }
            Location::Cell(..) => false,
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Frame {
    function: Name,
    /// The frame and block that wait for its result.
    caller: Option<(FrameId, Label)>,
    /// What they asked for. A tail call keeps it, and so comes back to a frame that it has seen.
    request: Request,
}

/// Which known arguments tell the levels of a recursion apart. One that does not end moves down this list.
#[derive(Clone, Copy, Default, PartialEq)]
enum Telling {
    #[default]
    All,
    MarkedOrData,
    None,
}

pub(super) struct Frames<'a, 'g> {
    pub context: Context<'a, 'g>,
    pub sources: &'g Sources<'a>,
    /// The constant objects that the known arguments lead to.
    pub data: UstrSet,
    /// The residual function, as yet without a body.
    pub code: Code<'a>,
    /// Its parameters come before this.
    pub first_local: Var,
    pub knowledge: Knowledge<'a, 'g>,
    activations: FxHashMap<(Name, usize, Option<Site>), Activation<'a, 'g>>,
    frames: IndexVec<FrameId, (Frame, Activation<'a, 'g>)>,
    numbers: FxHashMap<Frame, FrameId>,
    telling: UstrMap<Telling>,
    /// A function whose recursion has gone too deep.
    pub runaway: Option<Name>,
    /// The recursive calls that have come round to the same arguments. Each needs a residual function of its own.
    pub recurring: Vec<Request>,
}

impl<'a, 'g> Frames<'a, 'g> {
    /// The variables of `code` are its parameters.
    pub fn new(code: Code<'a>, data: UstrSet, sources: &'g Sources<'a>, context: Context<'a, 'g>) -> Self {
        let (first_local, knowledge) = (code.vars.next_idx(), Knowledge::new(&code, context));
        let (activations, frames, numbers, telling, runaway, recurring) = Default::default();
        Frames {
            context,
            sources,
            data,
            code,
            first_local,
            knowledge,
            activations,
            frames,
            numbers,
            telling,
            runaway,
            recurring,
        }
    }

    pub fn activation(&self, frame: FrameId) -> Activation<'a, 'g> {
        self.frames[frame].1
    }

    pub fn caller(&self, frame: FrameId) -> Option<(FrameId, Label)> {
        self.frames[frame].0.caller
    }

    fn waiting(&self, caller: Option<(FrameId, Label)>) -> impl Iterator<Item = &Frame> {
        let frame = |caller: Option<(FrameId, Label)>| caller.map(|(id, _)| &self.frames[id].0);
        std::iter::successors(frame(caller), move |inner| frame(inner.caller))
    }

    pub fn is_data(&self, known: Known) -> bool {
        matches!(known.object(), Some(Object::Static(name)) if self.data.contains(&name))
    }

    pub fn root(&mut self, source: &'g Source<'a>, request: &Request) -> FrameId {
        self.frame(source, Frame { function: request.0, caller: None, request: request.clone() })
    }

    pub fn after_tail_call(&mut self, from: FrameId, callee: &'g Source<'a>) -> FrameId {
        self.frame(callee, Frame { function: callee.code.symbol.name, ..self.frames[from].0.clone() })
    }

    /// `None` for a recursive call that is not to be followed.
    pub fn after_call(&mut self, site: (FrameId, Label), callee: &'g Source<'a>, known: Arguments) -> Option<FrameId> {
        let (name, caller) = (callee.code.symbol.name, Some(site));
        let is_same = |frame: &&Frame| frame.function == name || frame.request.0 == name;
        let depth = self.waiting(caller).filter(is_same).count();
        let deepest = if known.iter().flatten().any(|&it| self.is_data(it)) { DEEPEST_WALK } else { DEEPEST_COUNT };
        let request = (name, self.telling_arguments(callee, known));
        if depth > 0 && self.waiting(caller).any(|frame| frame.request == request) {
            let is_new = request.1.iter().any(Option::is_some) && !self.recurring.contains(&request);
            self.recurring.extend(is_new.then_some(request));
            return None;
        } else if depth > 0 && self.is_abandoned(name) {
            return None;
        } else if depth >= deepest {
            self.runaway = Some(name);
            return None;
        }
        Some(self.frame(callee, Frame { function: name, caller, request }))
    }

    fn telling_arguments(&self, callee: &Source, known: Arguments) -> Arguments {
        let telling = self.telling.get(&callee.code.symbol.name).copied().unwrap_or_default();
        let tells = |known: Known, is_marked: bool| match telling {
            Telling::All => true,
            Telling::MarkedOrData => is_marked || self.is_data(known),
            Telling::None => false,
        };
        let marks = marked_arguments(&callee.code, self.context.program);
        known.into_iter().zip(marks).map(|(known, is_marked)| known.filter(|&it| tells(it, is_marked))).collect()
    }

    /// Follows the function's recursion less far. Returns whether it was still followed.
    pub fn restrain(&mut self, name: Name) -> bool {
        let telling = self.telling.entry(name).or_default();
        let next = if *telling == Telling::All { Telling::MarkedOrData } else { Telling::None };
        std::mem::replace(telling, next) != next
    }

    pub fn is_abandoned(&self, name: Name) -> bool {
        self.telling.get(&name) == Some(&Telling::None)
    }

    pub fn abandoned(&self) -> UstrSet {
        self.telling.keys().copied().filter(|&name| self.is_abandoned(name)).collect()
    }

    fn frame(&mut self, source: &'g Source<'a>, frame: Frame) -> FrameId {
        if let Some(&id) = self.numbers.get(&frame) {
            return id;
        }
        let depth = self.waiting(frame.caller).filter(|outer| outer.function == frame.function).count();
        let site = frame.caller.filter(|_| depth == 0).map(|(id, label)| (self.frames[id].0.function, label));
        let activation = *self.activations.entry((frame.function, depth, site)).or_insert_with(|| {
            let (var, slot) = (self.code.vars.next_idx(), self.code.slots.next_idx());
            self.code.vars.extend(source.code.vars.iter().copied());
            self.code.slots.extend(source.code.slots.iter().copied());
            self.knowledge.extend_to(&self.code);
            Activation { source, var, slot, depth }
        });
        self.numbers.insert(frame.clone(), self.frames.next_idx());
        self.frames.push((frame, activation))
    }

    /// What the programmer calls the location.
    pub fn describe(&self, location: Location) -> Option<String> {
        let part_of = |name: Name, is_whole: bool| {
            format!("{}`{}`", if is_whole { "" } else { "a part of " }, super::as_written(&name))
        };
        let is_scalar = |size: u32| size <= self.context.target.word.bytes();
        match location {
            Location::Var(var) => {
                let activation = self.activations.values().find(|activation| activation.owns(location))?;
                Some(part_of(activation.source.var_names[var - activation.var]?, true))
            }
            Location::Cell(Object::Frame(slot), _) => {
                Some(part_of(self.code.slots[slot].name?, is_scalar(self.code.slots[slot].size)))
            }
            Location::Cell(Object::Static(name), _) => {
                Some(part_of(name, self.context.program.object(name).is_some_and(|object| is_scalar(object.size))))
            }
            Location::Cell(Object::Behind(_), _) => None,
        }
    }
}
