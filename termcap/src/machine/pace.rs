//! How long to wait. The replies to one write travel together, so a terminal that has begun to
//! answer and then falls quiet has finished.

use std::time::Duration;

use crate::setup::Budget;

/// The least quiet that ends a round which did not go as asked.
const QUIET: Duration = Duration::from_millis(150);

/// The same on a line that is slow enough to cut replies in pieces: 240 bytes at 2400 baud.
const SLOW_QUIET: Duration = Duration::from_secs(1);

/// How far replies that keep coming can stretch a budget that nobody set.
const HARD_LIMIT: Duration = Duration::from_secs(5);

#[derive(Debug, Default)]
pub(super) struct Pace {
    pub(super) now: Duration,
    /// When the present round was sent.
    sent: Duration,
    /// When a reply that it awaited last came, and when any byte did.
    answered: Option<Duration>,
    heard: Duration,
    /// How long the round before took, if there was one.
    last_trip: Option<Duration>,
    slow: bool,
    /// What has come since the clock was last read.
    news: News,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum News {
    #[default]
    Nothing,
    Bytes,
    Answer,
    /// An answer that took several reads.
    SlowAnswer,
}

impl Pace {
    pub(super) fn hear(&mut self, news: News) {
        self.news = self.news.max(news);
    }

    pub(super) fn advance(&mut self, now: Duration) {
        self.now = self.now.max(now);
        let news = std::mem::take(&mut self.news);
        self.heard = if news >= News::Bytes { self.now } else { self.heard };
        self.answered = if news >= News::Answer { Some(self.now) } else { self.answered };
        self.slow |= news == News::SlowAnswer;
    }

    /// Starts a round, unless its replies would come after the budget and land in the shell.
    pub(super) fn start(&mut self, budget: Budget) -> bool {
        let last_trip = self.answered.map(|at| at - self.sent);
        let trip = last_trip.unwrap_or_default();
        let in_time = budget.length.saturating_sub(self.now) > trip.saturating_add(trip / 4);
        if in_time {
            (self.sent, self.heard, self.answered, self.last_trip) =
                (self.now, self.now, None, last_trip);
        }
        in_time
    }

    /// How much longer to wait for the round.
    pub(super) fn patience(&self, budget: Budget) -> Duration {
        let trip = self.answered.map(|at| at - self.sent).max(self.last_trip).unwrap_or_default();
        let least = if self.slow { SLOW_QUIET } else { QUIET };
        let quiet = least.max(budget.length / 10).max(trip.saturating_mul(2));
        let due = match (self.answered, self.last_trip) {
            (Some(at), _) => at.saturating_add(quiet),
            (None, Some(_)) => self.sent.saturating_add(quiet.saturating_mul(2)),
            (None, None) => self.sent.saturating_add(budget.first_answer),
        };
        self.until(due.min(self.heard.saturating_add(budget.silence)), budget)
    }

    /// How much longer to wait for a reply that may trail the others by `lag`.
    pub(super) fn linger(&self, lag: Duration, budget: Budget) -> Duration {
        self.until(self.answered.unwrap_or(self.sent).saturating_add(lag), budget)
    }

    fn until(&self, due: Duration, budget: Budget) -> Duration {
        let stretch = if self.slow { SLOW_QUIET } else { QUIET * 2 };
        let stretched =
            self.answered.filter(|_| !budget.is_set).map(|at| at.saturating_add(stretch));
        let limit = budget.length.max(stretched.unwrap_or_default().min(HARD_LIMIT));
        due.min(limit).saturating_sub(self.now)
    }
}
