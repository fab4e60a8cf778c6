//! A point in time that no budget, however large, can overflow.

use std::time::{Duration, Instant};

/// A budget of time that has begun to run.
#[derive(Clone, Copy, Debug)]
pub struct Deadline {
    start: Instant,
    budget: Duration,
}

impl Deadline {
    /// Starts the budget now. `Duration::MAX` never runs out.
    pub fn after(budget: Duration) -> Self {
        Self { start: Instant::now(), budget }
    }

    /// The time used.
    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    /// The time left.
    pub fn remaining(&self) -> Duration {
        self.budget.saturating_sub(self.elapsed())
    }

    /// Whether no time is left.
    pub fn has_passed(&self) -> bool {
        self.remaining().is_zero()
    }
}
