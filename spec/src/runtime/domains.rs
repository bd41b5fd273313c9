// Copied into every grammar that has powerset or function domains.

pub trait Finite: Copy {
    fn number(self) -> u32;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set<T>(u64, std::marker::PhantomData<T>);

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<T> Set<T> {
    pub const EMPTY: Self = Set(0, std::marker::PhantomData);
}

impl<T: Finite> Set<T> {
    pub fn of<const N: usize>(members: [T; N]) -> Self {
        members.into_iter().fold(Self::EMPTY, Self::with)
    }

    pub fn has(self, member: T) -> bool {
        self.0 >> member.number() & 1 != 0
    }

    pub fn with(self, member: T) -> Self {
        Set(self.0 | 1 << member.number(), self.1)
    }

    pub fn without(self, member: T) -> Self {
        Set(self.0 & !(1 << member.number()), self.1)
    }

    pub fn union(self, other: Self) -> Self {
        Set(self.0 | other.0, self.1)
    }

    pub fn intersection(self, other: Self) -> Self {
        Set(self.0 & other.0, self.1)
    }

    pub fn minus(self, other: Self) -> Self {
        Set(self.0 & !other.0, self.1)
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// A function whose value is the default wherever none was given.
#[derive(Clone, Debug)]
pub struct Map<K, V>(std::collections::BTreeMap<K, V>);

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Map(Default::default())
    }
}

impl<K: Ord + Clone, V: Clone> Map<K, V> {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn at(&self, key: K) -> V
    where
        V: Default,
    {
        self.0.get(&key).cloned().unwrap_or_default()
    }

    /// A copy. The step of a thread, `=: map = map.with(…)`, calls `set` instead.
    pub fn with(&self, key: K, value: V) -> Self {
        let mut copy = self.clone();
        copy.set(key, value);
        copy
    }

    pub fn set(&mut self, key: K, value: V) {
        self.0.insert(key, value);
    }
}

impl<K, V> std::ops::Deref for Map<K, V> {
    type Target = std::collections::BTreeMap<K, V>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<K, V> std::ops::DerefMut for Map<K, V> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
