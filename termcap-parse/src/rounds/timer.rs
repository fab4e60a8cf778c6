//! How long to wait. The replies to one write travel together, so a terminal that has begun to
//! answer and then falls quiet has finished.

use core::time::Duration;

/// The least quiet that ends a round which did not go as asked.
const QUIET: Duration = Duration::from_millis(150);

/// The same on a line that is slow enough to cut replies in pieces: 240 bytes at 2400 baud.
const SLOW_QUIET: Duration = Duration::from_secs(1);

/// How far replies that keep coming can stretch a timeout that is not a hard one.
const HARD_LIMIT: Duration = Duration::from_secs(5);

/// How much time a probe has.
#[derive(Clone, Copy, Debug)]
pub struct Timeout {
    pub length: Duration,
    /// The length without a command's allowance for a slow link. Shorter waits are parts of this.
    pub usual: Duration,
    /// Whether nothing may stretch the length, as when somebody has chosen it.
    pub is_hard: bool,
    /// How long the first reply may take.
    pub first_answer: Duration,
    /// How long any pause may last.
    pub silence: Duration,
}

impl Timeout {
    /// How long a terminal that says nothing is waited for.
    pub fn of_silence(&self) -> Duration {
        self.length.min(self.first_answer).min(self.silence)
    }

    pub fn shorten_to(&mut self, length: Duration) {
        self.length = self.length.min(length);
        self.usual = self.usual.min(length);
    }
}

/// Every time in it is counted from the start of detection.
#[derive(Debug, Default)]
pub struct Timer {
    pub now: Duration,
    /// When the present round was sent.
    sent: Duration,
    /// When a reply that the present round awaited last came.
    answered: Option<Duration>,
    last_byte: Duration,
    /// How long the round before took, if there was one.
    last_trip: Option<Duration>,
    /// Whether the line has cut a reply in pieces.
    is_slow: bool,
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

    pub fn advance(&mut self, now: Duration) {
        self.now = self.now.max(now);
        let activity = core::mem::take(&mut self.activity);
        if activity >= Activity::Bytes {
            self.last_byte = self.now;
        }
        if activity >= Activity::Answer {
            let delay = self.now - self.sent;
            self.latency = Some(self.latency.map_or(delay, |least| least.min(delay)));
            self.answered = Some(self.now);
        }
        self.is_slow |= activity == Activity::SlowAnswer;
    }

    /// How long a round trip takes, if anything was answered.
    ///
    /// The first reply measures the link, where the last would also measure the terminal's work. On a
    /// line that cuts replies in pieces, though, the time goes into carrying them.
    pub fn round_trip(&self) -> Option<Duration> {
        if self.is_slow { self.present_trip() } else { self.latency }
    }

    /// Whether the replies to another round would come in time. Later ones would land in the shell.
    pub fn has_time_for_round(&self, timeout: Timeout) -> bool {
        let trip = self.present_trip().unwrap_or_default();
        timeout.length.saturating_sub(self.now) > trip.saturating_add(trip / 4)
    }

    pub(super) fn start_round(&mut self) {
        self.last_trip = self.present_trip();
        self.sent = self.now;
        self.last_byte = self.now;
        self.answered = None;
    }

    /// How much longer to wait for the round.
    pub(super) fn remaining(&self, timeout: Timeout) -> Duration {
        let trip = self.present_trip().max(self.last_trip).unwrap_or_default();
        let least = if self.is_slow { SLOW_QUIET } else { QUIET };
        let quiet = least.max(timeout.usual / 10).max(trip.saturating_mul(2));
        let due = match (self.answered, self.last_trip) {
            (Some(at), _) => at.saturating_add(quiet),
            (None, Some(_)) => self.sent.saturating_add(quiet.saturating_mul(2)),
            (None, None) => self.sent.saturating_add(timeout.first_answer),
        };
        self.until(due.min(self.last_byte.saturating_add(timeout.silence)), timeout)
    }

    /// How much longer to wait for a reply that may trail the others by `lag`.
    pub fn linger(&self, lag: Duration, timeout: Timeout) -> Duration {
        self.until(self.answered.unwrap_or(self.sent).saturating_add(lag), timeout)
    }

    /// How long the present round has taken up to its latest reply.
    fn present_trip(&self) -> Option<Duration> {
        self.answered.map(|at| at - self.sent)
    }

    /// The time until `due`, or until the timeout if that comes first.
    fn until(&self, due: Duration, timeout: Timeout) -> Duration {
        let stretch = if self.is_slow { SLOW_QUIET } else { QUIET * 2 };
        let limit = match self.answered {
            Some(at) if !timeout.is_hard => {
                timeout.length.max(at.saturating_add(stretch).min(HARD_LIMIT))
            }
            _ => timeout.length,
        };
        due.min(limit).saturating_sub(self.now)
    }
}
