//! What a caller knows of the unit's functions. One is private if its callers are all in the unit and agree with it, and
//! then takes its arguments in registers.

use super::assembly::Motorola;
use super::registers::{SCRATCH, set_of};
use super::runtime::Entry;
use crate::Options;
use crate::assembly::Dialect;
use cc68k_asm::Reg;
use cc68k_middle::Level;
use cc68k_middle::flow::Graph;
use cc68k_middle::tree::{Argument, Exp, ExpKind, Stmt, Ty};
use cc68k_middle::unit::{Function, Linkage, Name, Parameter, Symbol, Unit, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// A parameter's register and type, unless it is on the stack or is the address for the result.
pub(crate) type Passing = Option<(Reg, Ty)>;

/// In the order of choice. The callee keeps those that are not scratch registers, as always.
const FOR_NUMBERS: [Reg; 8] = [Reg::D0, Reg::D1, Reg::A1, Reg::A0, Reg::D2, Reg::D3, Reg::A2, Reg::A3];
const FOR_POINTERS: [Reg; 8] = [Reg::A0, Reg::A1, Reg::D1, Reg::D0, Reg::A2, Reg::A3, Reg::D2, Reg::D3];

/// Calls for each run of the caller.
const SELDOM: f32 = 0.3;

pub(crate) struct Signatures {
    passing: FxHashMap<Name, Vec<Passing>>,
    /// The library's, by their standard names.
    entries: FxHashMap<Name, Entry>,
    returns_twice: FxHashSet<Name>,
    neighbours: FxHashSet<Name>,
    /// The private functions that some caller calls too seldom to save registers for.
    seldom_called: FxHashSet<Name>,
    /// For the functions compiled so far.
    clobbers: FxHashMap<Name, u16>,
    call_used: u16,
    pub fixed: u16,
}

fn statements<'f, 'a>(function: &'f Function<Graph<'a>>) -> impl Iterator<Item = &'f Stmt<'a>> {
    function.body.blocks.iter().flat_map(|block| block.statements.iter().chain([&block.exit])).map(|it| &it.statement)
}

/// Each direct call, with how often it runs.
pub(super) fn calls(function: &Function<Graph>) -> impl Iterator<Item = (Name, f32)> {
    let located = function.body.blocks.iter().flat_map(|block| block.statements.iter().map(|it| (it, block.frequency)));
    located.filter_map(|(located, frequency)| match located.statement {
        Stmt::Call(site) if let ExpKind::Global(name, _) = site.callee.kind => Some((name, frequency)),
        _ => None,
    })
}

fn seldom_called(unit: &Unit<Graph>) -> FxHashSet<Name> {
    let mut seldom = FxHashSet::default();
    for function in &unit.functions {
        let mut frequencies: FxHashMap<Name, f32> = FxHashMap::default();
        calls(function).for_each(|(name, frequency)| *frequencies.entry(name).or_default() += frequency);
        seldom.extend(frequencies.into_iter().filter(|&(_, frequency)| frequency < SELDOM).map(|(name, _)| name));
    }
    seldom
}

impl Signatures {
    pub fn new(unit: &Unit<Graph>, options: &Options) -> Signatures {
        let (level, fixed) = (options.level, set_of(&options.fixed_registers));
        let returns_twice =
            unit.declarations.iter().filter(|(_, traits)| traits.returns_twice).map(|it| it.0).collect();
        let is_private = |it: &&Function<Graph>| {
            let is_called_from_outside =
                it.interrupt || it.constructor.is_some() || it.destructor.is_some() || it.symbol.used;
            let is_plain = !it.variadic && it.registers.is_empty();
            level != Level::O0 && it.symbol.linkage == Linkage::Internal && is_plain && !is_called_from_outside
        };
        let mut private: FxHashMap<_, _> =
            unit.functions.iter().filter(is_private).map(|it| (it.symbol.name, it)).collect();
        let stored = unit.objects.iter().flat_map(|object| &object.addresses).map(|address| address.target);
        stored.chain(unit.aliases.iter().map(|alias| alias.1)).for_each(|name| _ = private.remove(&name));
        let mut texts: Vec<&str> = unit.assembly.iter().map(|(text, _)| text.as_str()).collect();
        for statement in unit.functions.iter().filter(|_| level != Level::O0).flat_map(statements) {
            let mut callee = None;
            match statement {
                Stmt::Call(site) if let ExpKind::Global(name, 0) = site.callee.kind => {
                    callee = private.get(&name).filter(|function| agree(function, site.arguments)).map(|_| name);
                }
                Stmt::Assembly(code) => texts.push(code.template),
                _ => {}
            }
            statement.nodes(|node| {
                if let ExpKind::Global(name, _) = node.kind
                    && callee.take_if(|callee| *callee == name).is_none()
                {
                    private.remove(&name);
                }
            });
        }
        private.retain(|name, _| !texts.iter().any(|text| text.contains(name.as_str())));
        let is_neighbour =
            |it: &&Symbol| matches!(it.linkage, Linkage::Internal | Linkage::External) && it.section.is_none();
        // Each entry in use costs the object a stand-in.
        let mut entries: FxHashMap<_, _> = Entry::of_functions()
            .filter(|entry| !matches!(level, Level::O0 | Level::Os) || !entry.is_in_every_library())
            .map(|entry| (entry.standard, entry))
            .collect();
        let defined = unit.functions.iter().map(|it| &it.symbol).chain(unit.aliases.iter().map(|alias| &alias.0));
        defined.for_each(|symbol| _ = entries.remove(&symbol.name));
        let of_library = entries.values().map(|entry| (entry.name, entry.passing.to_vec()));
        Signatures {
            neighbours: unit.functions.iter().map(|it| &it.symbol).filter(is_neighbour).map(|it| it.name).collect(),
            passing: private
                .into_iter()
                .map(|(name, function)| (name, choose(function, fixed)))
                .chain(of_library)
                .collect(),
            entries,
            returns_twice,
            seldom_called: if level == Level::O0 { FxHashSet::default() } else { seldom_called(unit) },
            clobbers: FxHashMap::default(),
            fixed,
            call_used: SCRATCH | set_of(&options.call_used_registers),
        }
    }

    pub fn of(&self, name: Name) -> &[Passing] {
        self.passing.get(&name).map_or(&[], Vec::as_slice)
    }

    /// How values of these types are passed in the registers that the program names for them.
    pub fn bound(&self, names: &[Option<Name>], types: impl Iterator<Item = Ty>) -> Result<Vec<Passing>, String> {
        let mut taken = self.fixed | 1 << Reg::SP.0;
        let mut bind = |name: Name, ty| match Motorola::register(&name)? {
            register if taken >> register.0 & 1 != 0 => Err(format!("`{name}` is not free to hold a parameter")),
            register if ty == Ty::I8 && !register.is_data() => Err(format!("`{name}` cannot hold a byte")),
            register => {
                taken |= 1 << register.0;
                Ok((register, ty))
            }
        };
        names.iter().zip(types).map(|(name, ty)| name.map(|name| bind(name, ty)).transpose()).collect()
    }

    /// The entry that takes these arguments of a library function in registers.
    pub fn register_entry(&self, name: Name, arguments: &[Argument]) -> Option<Name> {
        let entry = self.entries.get(&name).filter(|entry| entry.passing.len() == arguments.len())?;
        let fits = |pair| matches!(pair, (&Some((_, ty)), &Argument::Scalar(value)) if Ty::bits(ty) <= value.ty.bits());
        entry.passing.iter().zip(arguments).all(fits).then_some(entry.name)
    }

    pub fn of_callee(&self, callee: Exp) -> &[Passing] {
        if let ExpKind::Global(name, _) = callee.kind { self.of(name) } else { &[] }
    }

    /// Whether the function is this unit's, so that a branch may reach it.
    pub fn is_neighbour(&self, callee: Exp) -> bool {
        matches!(callee.kind, ExpKind::Global(name, 0) if self.neighbours.contains(&name))
    }

    /// Whether its callers are all known, and would not save registers in vain for it.
    pub fn is_often_called_in_private(&self, name: Name) -> bool {
        self.passing.contains_key(&name) && !self.seldom_called.contains(&name)
    }

    pub fn note_clobbers(&mut self, name: Name, clobbers: u16) {
        if self.neighbours.contains(&name) || self.passing.contains_key(&name) {
            self.clobbers.insert(name, clobbers);
        }
    }

    pub fn clobbers(&self, callee: Exp) -> u16 {
        let ExpKind::Global(name, 0) = callee.kind else { return self.call_used };
        self.clobbers.get(&name).copied().unwrap_or(self.call_used)
    }

    pub fn returns_twice(&self, callee: Exp) -> bool {
        matches!(callee.kind, ExpKind::Global(name, _) if self.returns_twice.contains(&name))
    }

    pub fn needs_only_scratch_registers(&self, callee: Exp, arguments: &[Argument]) -> bool {
        let passing = self.of_callee(callee);
        passing.len() == arguments.len()
            && self.clobbers(callee) & !SCRATCH == 0
            && passing.iter().all(|it| it.is_some_and(|(register, _)| SCRATCH >> register.0 & 1 != 0))
    }
}

fn agree(function: &Function<Graph>, arguments: &[Argument]) -> bool {
    function.parameters.len() == arguments.len()
        && function.parameters.iter().zip(arguments).all(|pair| match pair {
            (&Parameter::Scalar(var), Argument::Scalar(value)) => function.vars[var].bits() <= value.ty.bits(),
            (Parameter::Aggregate(_), Argument::Aggregate(..))
            | (Parameter::ResultAddress(_), Argument::ResultAddress(_)) => true,
            _ => false,
        })
}

fn choose(function: &Function<Graph>, fixed: u16) -> Vec<Passing> {
    let mut pointers = FxHashSet::default();
    for statement in statements(function) {
        match *statement {
            Stmt::Store(address, ..) | Stmt::ClearBytes(address, _) => pointers.extend(base_of(address)),
            Stmt::CopyBytes(to, from, _) => pointers.extend([to, from].into_iter().filter_map(base_of)),
            _ => {}
        }
        statement.nodes(|node| {
            pointers.extend(if let ExpKind::Load(address, _) = node.kind { base_of(address) } else { None })
        });
    }
    let mut taken = fixed
        | if matches!(function.parameters.first(), Some(Parameter::ResultAddress(_))) { 1 << Reg::A0.0 } else { 0 };
    let mut passing = vec![None; function.parameters.len()];
    // Each bank's own go first, so that they are not crowded out.
    for choices in [2, FOR_NUMBERS.len()] {
        for (parameter, passing) in
            function.parameters.iter().zip(&mut passing).filter(|(_, passing)| passing.is_none())
        {
            let &Parameter::Scalar(var) = parameter else { continue };
            let (ty, order) = (function.vars[var], if pointers.contains(&var) { FOR_POINTERS } else { FOR_NUMBERS });
            let register =
                order.into_iter().take(choices).find(|it| taken >> it.0 & 1 == 0 && (it.is_data() || ty != Ty::I8));
            taken |= register.map_or(0, |register| 1 << register.0);
            *passing = register.map(|register| (register, ty));
        }
    }
    passing
}

fn base_of(address: Exp) -> Option<Var> {
    match address.kind {
        ExpKind::Var(var) => Some(var),
        ExpKind::Binary(cc68k_middle::tree::BinaryOp::Add, base, _) => base_of(base),
        _ => None,
    }
}
