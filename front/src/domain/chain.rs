//! A list in the arena that grows at its front, and shares its rest with older lists.

use std::hash::{Hash, Hasher};

use cc68k_middle::tree::Trees;

/// Two chains are equal only if they are the same one.
#[derive(Clone, Copy, Debug)]
pub struct Chain<'a, T> {
    pub item: T,
    pub rest: Option<&'a Chain<'a, T>>,
}

impl<'a, T: Copy> Chain<'a, T> {
    pub fn with(rest: Option<&'a Self>, item: T, trees: Trees<'a>) -> Option<&'a Self> {
        Some(trees.one(Chain { item, rest }))
    }

    pub fn items(chain: Option<&'a Self>) -> impl Iterator<Item = T> {
        Self::links(chain).map(|link| link.item)
    }

    pub fn ends_with(chain: Option<&'a Self>, end: Option<&'a Self>) -> bool {
        end.is_none_or(|end| Self::links(chain).any(|link| link == end))
    }

    /// `chain` with the items of `other` that it lacks, in their order.
    pub fn joined(chain: Option<&'a Self>, other: Option<&'a Self>, trees: Trees<'a>) -> Option<&'a Self>
    where
        T: PartialEq,
    {
        let lacking: Vec<T> = Self::items(other).filter(|item| !Self::items(chain).any(|own| own == *item)).collect();
        lacking.into_iter().rfold(chain, |rest, item| Self::with(rest, item, trees))
    }

    fn links(chain: Option<&'a Self>) -> impl Iterator<Item = &'a Self> {
        std::iter::successors(chain, |link| link.rest)
    }
}

impl<T> PartialEq for Chain<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl<T> Eq for Chain<'_, T> {}

impl<T> Hash for Chain<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self, state);
    }
}
