//! The evaluators that are generated from `spec/opt`.

use crate::tree::{Exp, ExpNode, Trees};

macro_rules! grammars {
    ($($name:ident),*) => {
        $(pub(crate) mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        })*
    };
}

grammars!(demand, finish, fold, formats, induction, legalise, partial, simplify);

impl<'a> Trees<'a> {
    /// Builds a node from children that are folded already, and folds it.
    pub fn folded(self, node: ExpNode<'a>) -> Exp<'a> {
        fold::Folder::new(self).folded(node)
    }
}
