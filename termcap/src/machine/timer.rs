//! How long to wait. The replies to one write travel together, so a terminal that has begun to
//! answer and then falls quiet has finished.

use std::time::Duration;

use crate::setup::Timeout;

/// The least quiet that ends a round which did not go as asked.
const QUIET: Duration = Duration::from_millis(150);

/// The same on a line that is slow enough to cut replies in pieces: 240 bytes at 2400 baud.
const SLOW_QUIET: Duration = Duration::from_secs(1);

/// How far replies that keep coming can stretch a timeout that nobody set.
const HARD_LIMIT: Duration = Duration::from_secs(5);

#[derive(Debug, Default)]
pub(super) struct Timer {
    pub(super) now: Duration,
    /// When the present round was sent.
    sent: Duration,
    /// When a reply that it awaited last came, and when any byte did.
    answered: Option<Duration>,
    last_byte: Duration,
    /// How long the round before took, if there was one.
    last_trip: Option<Duration>,
    slow: bool,
    /// What has come since the clock was last read.
    activity: Activity,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Activity {
    #[default]
    Nothing,
    Bytes,
    Answer,
    /// An answer that took several reads.
    SlowAnswer,
}

impl Timer {
    pub(super) fn on_activity(&mut self, activity: Activity) {
        self.activity = self.activity.max(activity);
    }

    pub(super) fn advance(&mut self, now: Duration) {
        self.now = self.now.max(now);
        let activity = std::mem::take(&mut self.activity);
        self.last_byte = if activity >= Activity::Bytes { self.now } else { self.last_byte };
        self.answered = if activity >= Activity::Answer { Some(self.now) } else { self.answered };
        self.slow |= activity == Activity::SlowAnswer;
    }

    /// Starts a round, unless its replies would come after the timeout and land in the shell.
    pub(super) fn start(&mut self, timeout: Timeout) -> bool {
        let last_trip = self.answered.map(|at| at - self.sent);
        let trip = last_trip.unwrap_or_default();
        let in_time = timeout.length.saturating_sub(self.now) > trip.saturating_add(trip / 4);
        if in_time {
            (self.sent, self.last_byte, self.answered, self.last_trip) =
                (self.now, self.now, None, last_trip);
        }
        in_time
    }

    /// How much longer to wait for the round.
    pub(super) fn remaining(&self, timeout: Timeout) -> Duration {
        let trip = self.answered.map(|at| at - self.sent).max(self.last_trip).unwrap_or_default();
        let least = if self.slow { SLOW_QUIET } else { QUIET };
        let quiet = least.max(timeout.length / 10).max(trip.saturating_mul(2));
        let due = match (self.answered, self.last_trip) {
            (Some(at), _) => at.saturating_add(quiet),
            (None, Some(_)) => self.sent.saturating_add(quiet.saturating_mul(2)),
            (None, None) => self.sent.saturating_add(timeout.first_answer),
        };
        self.until(due.min(self.last_byte.saturating_add(timeout.silence)), timeout)
    }

    /// How much longer to wait for a reply that may trail the others by `lag`.
    pub(super) fn linger(&self, lag: Duration, timeout: Timeout) -> Duration {
        self.until(self.answered.unwrap_or(self.sent).saturating_add(lag), timeout)
    }

    fn until(&self, due: Duration, timeout: Timeout) -> Duration {
        let stretch = if self.slow { SLOW_QUIET } else { QUIET * 2 };
        let stretched =
            self.answered.filter(|_| !timeout.is_set).map(|at| at.saturating_add(stretch));
        let limit = timeout.length.max(stretched.unwrap_or_default().min(HARD_LIMIT));
        due.min(limit).saturating_sub(self.now)
    }
}
