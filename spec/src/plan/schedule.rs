//! Orders the actions of an alternative. They keep their written order, but an action is moved up if an earlier one
//! needs its value. This is where missing and double equations, cycles and rules that are not L-attributed show.

use super::{Action, Arm, Body, BranchKind, Mobility, Scope};
use crate::error::{Log, Place};
use crate::grammar::{Grammar, Names};

#[derive(Clone, Copy)]
pub(super) struct Scheduler<'s> {
    pub grammar: &'s Grammar,
    /// Every variable of the rule.
    pub variables: &'s Names,
    pub log: &'s Log,
}

struct Sequence<'s, 'g> {
    scheduler: Scheduler<'s>,
    pending: Vec<Option<Action<'g>>>,
    /// What each action defines, also while it is being placed.
    definitions: Vec<Names>,
    placed: Vec<Action<'g>>,
    scope: Scope,
    /// Defined by this alternative itself, so that a second equation is a mistake and not a fold.
    own: Names,
    generated: Names,
    /// The chain of values that is being looked for, each with the action that defines it.
    path: Vec<(String, usize)>,
}

impl Scheduler<'_> {
    pub fn arm(self, arm: &mut Arm, scope: Scope, own: Names) {
        let guards = arm.guards.len();
        let pending: Vec<_> = arm.guards.drain(..).chain(arm.actions.drain(..)).map(Some).collect();
        let definitions = pending.iter().flatten().map(definitions).collect();
        let (placed, generated, path) = Default::default();
        let mut sequence = Sequence { scheduler: self, pending, definitions, placed, scope, own, generated, path };
        (0..guards).for_each(|index| sequence.place(index));
        arm.guards = std::mem::take(&mut sequence.placed);
        for guard in &arm.guards {
            if !matches!(guard.body, Body::Guard(_) | Body::Let { on_error: None, .. }) || !guard.after.is_empty() {
                self.log.error(
                    &guard.at,
                    "a `where` needs this value, which is known only after the alternative is chosen",
                );
            }
        }
        (guards..sequence.pending.len()).for_each(|index| sequence.place(index));
        (arm.actions, arm.scope) = (sequence.placed, sequence.scope);
    }

    fn may_be_imported(self, name: &str) -> bool {
        !self.variables.contains(name) && self.grammar.imports_name(name)
    }
}

fn definitions(action: &Action) -> Names {
    match &action.body {
        Body::Condition { binds, .. } => binds.clone(),
        _ => &action.defines | &action.gathers,
    }
}

impl<'g> Sequence<'_, 'g> {
    fn place(&mut self, index: usize) {
        let Some(mut action) = self.pending[index].take() else { return };
        if matches!(action.body, Body::Condition { .. } | Body::Let { on_error: Some(_), .. }) {
            for earlier in 0..index {
                if matches!(self.pending[earlier], Some(Action { body: Body::Condition { .. }, .. })) {
                    self.place(earlier);
                }
            }
        }
        for name in &action.uses | &action.checked_uses {
            let is_own_sequence = action.gathers.contains(&name) && matches!(action.body, Body::Branch(_));
            if !is_own_sequence {
                self.provide(&name, &action, index);
            }
        }
        let checked = &action.checked_uses & &self.scope.checked;
        action.uses.extend(&action.checked_uses - &checked);
        action.checked_uses = checked;
        self.start_sequences(&action);
        self.define(&mut action);
        self.placed.push(action);
    }

    fn provide(&mut self, name: &str, user: &Action, user_index: usize) {
        let log = self.scheduler.log;
        let is_group = matches!(user.body, Body::Branch(_));
        let is_known = |scope: &Scope| {
            scope.bound.contains(name) || scope.checked.contains(name) && (is_group || !user.uses.contains(name))
        };
        if is_known(&self.scope) || self.scheduler.may_be_imported(name) {
            return;
        }
        let waiting =
            (0..self.pending.len()).find(|&it| self.pending[it].is_some() && self.definitions[it].contains(name));
        match waiting.map(|index| (index, self.pending[index].as_ref().map(|action| action.mobility))) {
            Some((_, Some(Mobility::ReadsTokens))) => {
                return log
                    .error(&user.at, format!("not L-attributed: `{name}` is needed before the input that gives it"));
            }
            Some((index, Some(Mobility::Equation | Mobility::Movable))) => {
                self.path.push((name.into(), user_index));
                self.place(index);
                self.path.pop();
            }
            _ => {}
        }
        if is_known(&self.scope) || is_group {
            return;
        }
        let users = self.path.iter().map(|(_, user)| *user).chain([user_index]);
        let cycle = users.enumerate().find(|(_, user)| self.definitions[*user].contains(name));
        let message = match cycle {
            _ if self.scope.checked.contains(name) => {
                format!("`{name}` is bound by a condition, so the value that uses it needs `on error`")
            }
            Some((start, _)) if user.mobility != Mobility::Fixed => {
                let through: String =
                    self.path[start..].iter().map(|(name, _)| format!("`{name}`, which needs ")).collect();
                format!("cycle: `{name}` needs {through}`{name}`")
            }
            _ => format!("missing equation for `{name}`"),
        };
        log.error(&user.at, message);
    }

    /// A gathered sequence starts empty before the outermost group that does not also use it.
    fn start_sequences(&mut self, action: &Action<'g>) {
        for name in &action.gathers - &self.scope.bound {
            let used_inside = matches!(&action.body, Body::Branch(branch)
                if branch.arms.iter().flat_map(Arm::all_actions).any(|it| it.uses.contains(&name) || it.checked_uses.contains(&name)));
            let used_later =
                self.pending.iter().flatten().any(|it| it.uses.contains(&name) || it.checked_uses.contains(&name));
            if !used_inside || used_later {
                self.scope.bound.insert(name.clone());
                let [uses, checked_uses, gathers] = Default::default();
                let (body, at) = (Body::Rust(format!("let mut {name} = Vec::new();")), action.at.clone());
                let (after, defines, mobility) = (String::new(), [name].into(), Mobility::Fixed);
                self.placed.push(Action {
                    at,
                    body,
                    after,
                    uses,
                    checked_uses,
                    defines,
                    gathers,
                    mobility,
                    terminal: None,
                });
            }
        }
    }

    fn double(&self, name: &str, at: &Place, hint: &str) {
        self.scheduler.log.error(at, format!("double equation for `{name}`{hint}"));
    }

    fn define(&mut self, action: &mut Action<'g>) {
        match &mut action.body {
            Body::Branch(branch) => {
                branch.scope = self.scope.clone();
                let mut inner = self.scope.clone();
                if let BranchKind::Each { binds, uses, .. } = &branch.kind {
                    for name in (uses - &inner.bound).iter().filter(|name| !self.scheduler.may_be_imported(name)) {
                        self.scheduler.log.error(&action.at, format!("missing equation for `{name}`"));
                    }
                    inner.bound.extend(binds.iter().cloned());
                }
                branch.arms.iter_mut().for_each(|arm| self.scheduler.arm(arm, inner.clone(), Names::new()));
                action.defines = branch.arms.iter().flat_map(Arm::defines).collect();
                if matches!(branch.kind, BranchKind::Repetition | BranchKind::Each { .. }) {
                    action.defines.retain(|name| self.scope.bound.contains(name));
                    return;
                }
                let skipped = matches!(branch.kind, BranchKind::Option).then_some(&branch.scope);
                let paths: Vec<_> = branch.arms.iter().map(|arm| &arm.scope).chain(skipped).collect();
                for name in &action.defines {
                    let always = paths.iter().all(|path| path.bound.contains(name) && !path.optional.contains(name));
                    _ = if always {
                        self.scope.optional.remove(name)
                    } else {
                        self.scope.optional.insert(name.clone())
                    };
                    self.scope.bound.insert(name.clone());
                }
                return;
            }
            Body::Condition { binds, .. } => return self.scope.checked.extend(binds.iter().cloned()),
            Body::Let { is_output: true, .. } => {
                action.defines.intersection(&self.generated).for_each(|name| self.double(name, &action.at, ""));
                self.generated.extend(action.defines.iter().cloned());
            }
            _ if action.mobility == Mobility::Equation => {
                let hint = "; a step, `=:`, gives a variable a new value";
                action.defines.intersection(&self.own).for_each(|name| self.double(name, &action.at, hint));
            }
            _ => {}
        }
        for name in &action.defines {
            // A step such as `=: x = x.or(y)` keeps its variable an `Option`.
            if !action.uses.contains(name) {
                self.scope.optional.remove(name);
            }
            self.scope.checked.remove(name);
            self.scope.bound.insert(name.clone());
            self.own.insert(name.clone());
        }
    }
}
