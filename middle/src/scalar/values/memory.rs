//! Loads and stores: their addresses, and the values that they make needless.

use super::Walk;
use crate::analysis::alias::{Origin, Place, Touch};
use crate::analysis::facts::Facts;
use crate::program::direct;
use crate::scalar::available::Available;
use crate::tree::{Access, Argument, CallSite, Class, Conversion, Exp, ExpKind, ExpNode, Extent, Relation, Stmt, Ty};
use crate::unit::{Label, Var};

impl<'a> Walk<'_, 'a, '_> {
    pub(super) fn memory_before(&self, label: Label) -> Available<'a> {
        let mut ways = self.arrivals[label].iter().filter_map(|&from| self.memory_after[from].as_ref());
        let mut memory = ways.next().cloned().unwrap_or_default();
        ways.for_each(|other| memory.keep_common(other));
        for statement in self.nest.headed_by(label).into_iter().flat_map(|around| around.statements(&self.code.body)) {
            if memory.is_empty() {
                break;
            }
            self.aliases.written(statement).into_iter().for_each(|touch| memory.overwrite(touch, &self.aliases));
        }
        memory
    }

    /// The statement that does the work of a call of the library.
    pub(super) fn without_call(&self, call: &CallSite<'a>) -> Option<Stmt<'a>> {
        let name = direct(call.callee).filter(|&name| self.context.program.traits(name).is_standard)?;
        let constant = |e: Exp<'a>| self.value_of(e.as_var()?).filter(|value| value.as_constant().is_some());
        let [Argument::Scalar(to), Argument::Scalar(second), Argument::Scalar(size)] = *call.arguments else {
            return None;
        };
        let is_as_declared = call.results.len() <= 1
            && call.results.iter().all(|&var| self.code.vars[var] == to.ty)
            && to.ty == self.context.target.pointer;
        let arguments = [to, second, size].map(|e| constant(e).unwrap_or(e));
        self.known.simplifier(self.phase).without_call(&name, &arguments).filter(|_| is_as_declared)
    }

    /// The one access that moves so many bytes.
    pub(super) fn as_scalar(&self, extent: Extent) -> Option<(Ty, Access)> {
        let target = self.context.target;
        let ty = Ty::integer(extent.size)
            .filter(|&ty| ty.bits() <= target.word.bits() && target.align_of(ty) <= extent.align)?;
        Some((ty, Access { volatile: extent.volatile, class: Class::ANY }))
    }

    pub(super) fn aligned(&self, extent: Extent, addresses: [Exp<'a>; 2]) -> Extent {
        let [a, b] = addresses.map(|address| self.known.facts(address).zeros().min(8));
        Extent { align: extent.align.max((1 << a.min(b)).min(self.context.target.max_align)), ..extent }
    }

    /// A leaf, or a leaf plus a constant.
    fn address(&mut self, e: Exp<'a>) -> Exp<'a> {
        let address = self.expanded(e);
        let (base, offset) = self.known.simplifier(self.phase).address(address).base_and_offset();
        let base = self.named(base, None);
        self.trees.plus(self.atom(base), offset)
    }

    pub(super) fn load(&mut self, ty: Ty, old_address: Exp<'a>, access: Access, name: Option<Var>) -> Exp<'a> {
        let address = self.address(old_address);
        let place = self.place(old_address, address, ty, access);
        if !access.volatile {
            if let Some(constant) = self.context.program.constant_at(address, ty, self.context) {
                return constant;
            }
            if let Some(value) = self.memory.get(place) {
                value.holder().into_iter().for_each(|var| self.known.add_uses(var, 1));
                let same_bits = ExpNode::new(ty, ExpKind::Convert(Conversion::Reinterpret, value));
                let value =
                    if value.ty == ty { value } else { self.known.simplifier(self.phase).simplified(same_bits) };
                return self.named(value, name);
            }
        }
        let load = self.trees.load(ty, address, access);
        let value = self.trees.var(ty, self.define(name, load, self.known.facts(load)));
        if !access.volatile {
            self.memory.insert(place, value);
        }
        value
    }

    fn place(&mut self, old_address: Exp<'a>, address: Exp<'a>, ty: Ty, access: Access) -> Place {
        let origin = self.aliases.origin(old_address);
        let origin = if origin == Origin::Unknown && address.as_var().is_none() && address.is_leaf() {
            self.aliases.origin(address)
        } else {
            origin
        };
        // No object lies at address zero, though a device may.
        if let (Origin::Static(_) | Origin::Frame(_), Some((base, 0..256))) = (origin, address.var_and_offset()) {
            let (base, any) = (self.trees.var(address.ty, base), Facts::any(address.ty));
            self.known.assume(base, any.given(Relation::Ne, Facts::exactly(address.ty, 0)));
        }
        if let Some((base, offset)) = address.var_and_offset().filter(|_| ty != Ty::I8) {
            let alignment = Facts::multiple_of(address.ty, offset | i64::from(self.context.target.align_of(ty)));
            self.known.assume(self.trees.var(address.ty, base), alignment);
        }
        Place::new(origin, address, ty.bytes(), access.class)
    }

    pub(super) fn store(&mut self, old_address: Exp<'a>, value: Exp<'a>, access: Access) {
        let (value, address) = (self.expanded(value), self.address(old_address));
        let (value, place) = (self.named(value, None), self.place(old_address, address, value.ty, access));
        if access.volatile || !self.memory.holds(place, value) {
            self.emit(Stmt::Store(address, self.atom(value), access));
            self.memory.overwrite(Touch::Place(place), &self.aliases);
        }
        if !access.volatile {
            self.memory.insert(place, value);
        }
    }
}
