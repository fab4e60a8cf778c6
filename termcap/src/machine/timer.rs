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
    /// The least time that any round took to bring its first reply.
    latency: Option<Duration>,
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
        if activity >= Activity::Bytes {
            self.last_byte = self.now;
        }
        if activity >= Activity::Answer {
            let delay = self.now - self.sent;
            self.latency = Some(self.latency.map_or(delay, |least| least.min(delay)));
            self.answered = Some(self.now);
        }
        self.slow |= activity == Activity::SlowAnswer;
    }

    /// How long a round trip takes, if anything was answered.
    ///
    /// The first reply measures the link, where the last would also measure the terminal's work. On a
    /// line that cuts replies in pieces, though, the time goes into carrying them.
    pub(super) fn round_trip(&self) -> Option<Duration> {
        if self.slow { self.answered.map(|at| at - self.sent) } else { self.latency }
    }

    /// Starts a round, unless its replies would come after the timeout and land in the shell.
    pub(super) fn start(&mut self, timeout: Timeout) -> bool {
        let last_trip = self.answered.map(|at| at - self.sent);
        let trip = last_trip.unwrap_or_default();
        let in_time = timeout.length.saturating_sub(self.now) > trip.saturating_add(trip / 4);
        if in_time {
            self.sent = self.now;
            self.last_byte = self.now;
            self.answered = None;
            self.last_trip = last_trip;
        }
        in_time
    }

    /// How much longer to wait for the round.
    pub(super) fn remaining(&self, timeout: Timeout) -> Duration {
        let trip = self.answered.map(|at| at - self.sent).max(self.last_trip).unwrap_or_default();
        let least = if self.slow { SLOW_QUIET } else { QUIET };
        let quiet = least.max(timeout.usual / 10).max(trip.saturating_mul(2));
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
        let limit = match self.answered {
            Some(at) if !timeout.is_set => {
                timeout.length.max(at.saturating_add(stretch).min(HARD_LIMIT))
            }
            _ => timeout.length,
        };
        due.min(limit).saturating_sub(self.now)
    }
}
