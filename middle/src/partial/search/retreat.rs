//! What is left to run time when a search has run out of its budget.

use super::{Cause, Search, Trial, Version};
use crate::partial::state::Location;
use crate::partial::{as_written, blame};

/// How often the search goes on with fewer tests, once deciding them all has taken too many copies.
const TRIALS: u32 = 4;

impl Search<'_, '_> {
    fn culprits(&self, is_suspect: impl Fn(&Location) -> bool) -> Vec<Location> {
        blame::culprits(self.versions.iter().map(|version| &version.key), &self.control, is_suspect)
    }

    /// Leaves more to run time. Returns false if there is nothing to leave.
    pub(super) fn retreat(&mut self) -> bool {
        if let Trial::Running { size, failures } = self.trial {
            let culprits = self.culprits(|location| self.control.roles.tentative.contains(location));
            self.control.tests_control = failures < TRIALS && !culprits.is_empty();
            self.trial =
                if self.control.tests_control { Trial::Running { size, failures: failures + 1 } } else { Trial::Over };
            self.control.left_to_test.extend(culprits);
            self.control.learn();
            return true;
        }
        // An address may run away only because the count that ends its loop was not kept.
        if !std::mem::replace(&mut self.control.tests_control, true) && self.control.learn() {
            return true;
        }
        self.restrain_recursion() || self.give_up_growing()
    }

    fn restrain_recursion(&mut self) -> bool {
        let recursion = |version: &Version| {
            let activation = self.frames.activation(version.point.frame);
            (activation.depth > 0).then_some((activation.source.code.symbol.name, version.point.frame))
        };
        let name = self.frames.runaway.or_else(|| blame::growing(self.versions.iter().map(recursion)));
        let Some(name) = name.filter(|&name| self.frames.restrain(name)) else { return false };
        let hides_data = self.frames.is_abandoned(name) && !self.frames.data.is_empty();
        let what = format!("the recursion of `{}` goes too far", as_written(&name));
        self.blame(Cause { what, place: None, hides_data });
        self.control.give_up([]);
        true
    }

    fn give_up_growing(&mut self) -> bool {
        let culprits = self.culprits(|_| true);
        let tests: Vec<_> = culprits.iter().copied().filter(|it| self.control.roles.tentative.contains(it)).collect();
        if !tests.is_empty() {
            self.control.left_to_test.extend(tests);
            return self.control.learn();
        }
        let named = culprits.iter().find_map(|&location| Some((location, self.frames.describe(location)?)));
        let Some((worst, name)) = named.or_else(|| Some((*culprits.first()?, "the value computed here".into()))) else {
            return false;
        };
        self.blame(Cause {
            what: format!("{name} takes too many values"),
            place: self.control.places.get(&worst).copied(),
            hides_data: self.control.is_reader(worst),
        });
        self.control.give_up(culprits);
        true
    }

    fn blame(&mut self, cause: Cause) {
        if cause.hides_data || self.cause.as_ref().is_none_or(|earlier| !earlier.hides_data) {
            self.cause = Some(cause);
        }
    }
}
