//! What every pass may consult.

use crate::program::Program;
use crate::tree::Trees;
use crate::{Level, Target};

#[derive(Clone, Copy)]
pub(crate) struct Context<'a, 'g> {
    pub trees: Trees<'a>,
    pub target: &'g Target,
    pub level: Level,
    pub program: &'g Program,
}

impl Context<'_, '_> {
    pub fn wants_speed(self) -> bool {
        self.level != Level::Os
    }

    /// Chooses by the level how far a pass may let the code grow.
    pub fn budget<T>(self, for_size: T, usual: T, generous: T) -> T {
        match self.level {
            Level::O0 | Level::O1 | Level::Os => for_size,
            Level::O2 => usual,
            Level::O3 => generous,
        }
    }
}
