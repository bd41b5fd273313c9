// Copied into every evaluator that has modules: a sequence with one change.

trait SequenceUpdates<T> {
    fn with(self, index: usize, element: T) -> Self;
    fn swapped(self, one: usize, other: usize) -> Self;
    fn appended(self, element: T) -> Self;
}

impl<T> SequenceUpdates<T> for Vec<T> {
    fn with(mut self, index: usize, element: T) -> Self {
        self[index] = element;
        self
    }

    fn swapped(mut self, one: usize, other: usize) -> Self {
        self.swap(one, other);
        self
    }

    fn appended(mut self, element: T) -> Self {
        self.push(element);
        self
    }
}
