//! Builds pruned SSA form (Cytron and others) for the variables that are not in it yet.

use crate::analysis::liveness::{Liveness, occurrences};
use crate::analysis::shape::Shape;
use crate::edit::{Code, Labels};
use crate::flow::Phi;
use crate::tree::{Exp, Stmt, Trees};
use crate::unit::{Label, Var};
use index_vec::{IndexVec, index_vec};

/// The graph has no phis. A variable that is read before it is set reads as zero.
pub(crate) fn enter<'a>(code: &mut Code<'a>, trees: Trees<'a>) {
    let shape = Shape::of(&mut code.body, trees);
    let (frontiers, mut liveness) = (frontiers(&shape), Liveness::new(&shape.predecessors));
    let mut is_renamed: IndexVec<Var, bool> = index_vec![false; code.vars.len()];
    for (var, found) in occurrences(code).iter_enumerated() {
        is_renamed[var] = match *found.definitions {
            [only] => found.exposed_uses.iter().any(|&label| label == only || !shape.dominates(only, label)),
            _ => true,
        };
        if is_renamed[var] && !found.exposed_uses.is_empty() {
            liveness.trace(found, |_| {});
            let mut pending = found.definitions.clone();
            while let Some(label) = pending.pop() {
                for &join in frontiers[label].iter().filter(|&&join| liveness.is_live(join)) {
                    let phis = &mut code.body.blocks[join].phis;
                    if phis.last().is_none_or(|phi| phi.var != var) {
                        phis.push(Phi { var, inputs: Vec::with_capacity(shape.predecessors[join].len()) });
                        pending.push(join);
                    }
                }
            }
        }
    }
    rename(code, trees, &shape, &is_renamed);
}

/// For each block, the joins where its dominance ends.
fn frontiers(shape: &Shape) -> IndexVec<Label, Labels> {
    let mut frontiers: IndexVec<Label, Labels> = index_vec![Labels::new(); shape.predecessors.len()];
    for (join, sources) in shape.predecessors.iter_enumerated().filter(|(_, sources)| sources.len() > 1) {
        for &source in sources {
            for above in shape.dominators(source).take_while(|&above| above != shape.dominator[join]) {
                if frontiers[above].last() == Some(&join) {
                    break;
                }
                frontiers[above].push(join);
            }
        }
    }
    frontiers
}

fn rename<'a>(code: &mut Code<'a>, trees: Trees<'a>, shape: &Shape, is_renamed: &IndexVec<Var, bool>) {
    let originals: IndexVec<Label, Vec<Var>> =
        code.body.blocks.iter().map(|block| block.phis.iter().map(|phi| phi.var).collect()).collect();
    let mut current: IndexVec<Var, Option<Exp>> = index_vec![None; code.vars.len()];
    code.parameter_vars().for_each(|var| current[var] = Some(trees.var(code.vars[var], var)));
    // Each entry holds a variable's value from before a definition in a dominator of the current block.
    let mut shadowed: Vec<(Label, Var, Option<Exp>)> = Vec::new();
    for &label in &shape.preorder {
        while let Some((_, var, before)) = shadowed.pop_if(|entry| !shape.dominates(entry.0, label)) {
            current[var] = before;
        }
        let (block, vars) = (&mut code.body.blocks[label], &mut code.vars);
        let mut define = |current: &mut IndexVec<Var, Option<Exp<'a>>>, var: Var, value: Option<Exp<'a>>| {
            let new = if value.is_some() { var } else { vars.push(vars[var]) };
            shadowed.push((label, var, current[var].replace(value.unwrap_or_else(|| trees.var(vars[var], new)))));
            new
        };
        block.phis.iter_mut().for_each(|phi| phi.var = define(&mut current, phi.var, None));
        let mut rewrite = |statement: &mut Stmt<'a>| {
            *statement = statement.substitute(trees, |node| {
                let var = node.as_var().filter(|&var| is_renamed[var])?;
                Some(current[var].unwrap_or_else(|| trees.constant(node.ty, 0)))
            });
            if let Stmt::Set(var, value) = *statement
                && is_renamed[var]
                && value.is_leaf()
            {
                define(&mut current, var, Some(value));
                return false;
            }
            *statement = statement
                .map_definitions(trees, |var| if is_renamed[var] { define(&mut current, var, None) } else { var });
            true
        };
        block.statements.retain_mut(|located| rewrite(&mut located.statement));
        rewrite(&mut block.exit.statement);
        for next in block.successors() {
            for (phi, &var) in code.body.blocks[next].phis.iter_mut().zip(&originals[next]) {
                phi.inputs.push((label, current[var].unwrap_or_else(|| trees.constant(code.vars[var], 0))));
            }
        }
    }
}
