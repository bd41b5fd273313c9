// Copied into every evaluator: messages, updates in place, and the tables of choices by cost.

/// A failed condition or a syntax error.
#[derive(Clone, Debug)]
pub struct Report {
    pub at: ReportPlace,
    pub message: String,
    /// The name of the warning, if it is one.
    pub warning: Option<&'static str>,
}

#[derive(Default)]
struct Bookkeeping<'a, 'g> {
    reports: std::cell::RefCell<Vec<Report>>,
    lifetimes: std::marker::PhantomData<&'g &'a ()>,
}

impl<'a: 'g, 'g> Evaluator<'a, 'g> {
    /// Takes the messages so far, in the order of their making.
    pub fn reports(&self) -> Vec<Report> {
        self.bookkeeping.reports.take()
    }

    #[cold]
    fn report(&self, at: ReportPlace, message: String, warning: Option<&'static str>) {
        self.bookkeeping.reports.borrow_mut().push(Report { at, message, warning });
    }
}

/// For `build … with leak`: a node that lasts as long as the program.
fn leak<'a, T>(node: T) -> &'a T {
    Box::leak(Box::new(node))
}

/// What a thread's method returned: nothing if it worked in place, or else the thread's new value.
struct ThreadOutcome<T>(T);

impl ThreadOutcome<()> {
    fn store<T>(self, _: &mut T) {}
}

/// Rust prefers the inherent method above, so this one serves every other type.
trait NewValue<T> {
    fn store(self, thread: &mut T);
}

impl<T> NewValue<T> for ThreadOutcome<T> {
    fn store(self, thread: &mut T) {
        *thread = self.0;
    }
}

/// A set of terminals or of rules.
#[derive(Clone, Copy)]
struct MemberBits<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> MemberBits<WORDS> {
    #[inline]
    fn has(&self, member: usize) -> bool {
        self.0[member / 64] >> (member % 64) & 1 != 0
    }

    #[inline]
    fn add(&mut self, member: usize) {
        self.0[member / 64] |= 1 << (member % 64);
    }

    fn is_empty(&self) -> bool {
        self.0 == [0; WORDS]
    }

    fn members(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let (index, word) = self.0.iter_mut().enumerate().find(|(_, word)| **word != 0)?;
            let bit = word.trailing_zeros() as usize;
            *word &= *word - 1;
            Some(64 * index + bit)
        })
    }
}

/// The cheapest rule for some inherited attributes, and what it did when it was tried.
#[derive(Clone)]
struct RememberedChoice<Threads, Outputs> {
    rule_number: usize,
    cost: u32,
    outcome: Option<Outputs>,
    before: Threads,
    after: Threads,
}

type RememberedChoices<Key, RememberedChoice> =
    std::collections::HashMap<Key, RememberedChoice, std::hash::BuildHasherDefault<QuickHasher>>;

/// An evaluator depends on no crate, and the standard hasher is slow on small keys.
#[derive(Default)]
struct QuickHasher(u64);

impl std::hash::Hasher for QuickHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    fn finish(&self) -> u64 {
        self.0.rotate_left(26)
    }
}
