//! A point in time that no timeout, however large, can overflow.

use std::time::{Duration, Instant};

/// A timeout that has begun to run.
#[derive(Clone, Copy, Debug)]
pub struct Deadline {
    start: Instant,
    timeout: Duration,
}

impl Deadline {
    /// Starts the timeout now. `Duration::MAX` never runs out.
    pub fn after(timeout: Duration) -> Self {
        Self { start: Instant::now(), timeout }
    }

    /// The time used.
    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    /// The time left.
    pub fn remaining(&self) -> Duration {
        self.timeout.saturating_sub(self.elapsed())
    }

    /// Whether no time is left.
    pub fn has_passed(&self) -> bool {
        self.remaining().is_zero()
    }
}
