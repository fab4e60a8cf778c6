//! How far an entry of the disk cache is believed.

use std::time::Duration;

use termcap_db::Questions;
use termcap_parse::evidence::Evidence;
use termcap_query::disk_cache::CacheEntry;

#[derive(Debug)]
pub(crate) struct Cached {
    pub(crate) entry: CacheEntry,
    pub(super) age: Duration,
    pub(super) trust: Trust,
    pub(super) belief: Belief,
}

/// When an entry may be believed. This depends on the file, and does not change during a probe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trust {
    /// Only once the terminal's own replies agree with it.
    IfConfirmed,
    /// Also where the terminal is not asked.
    IfUnasked,
}

/// Which of an entry's answers count so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Belief {
    Nothing,
    /// Those that cannot change, since the entry has been confirmed or answers all that is needed.
    Lasting,
    /// Even those that can change, since asking again would cost too much.
    Everything,
}

impl Cached {
    /// Checks the entry against the replies so far. A reply that contradicts the entry drops it.
    pub(crate) fn confirmed_by(self, evidence: &Evidence) -> Option<Self> {
        self.entry.agrees(evidence).then_some(Self { belief: Belief::Lasting, ..self })
    }

    /// The questions for which the entry's answers count.
    pub(crate) fn believed(&self) -> Option<Questions> {
        match self.belief {
            Belief::Nothing => None,
            Belief::Lasting => Some(self.entry.lasting()),
            Belief::Everything => Some(self.entry.asked()),
        }
    }

    /// The same, for a probe that has given up without sending anything.
    pub(crate) fn as_fallback(&self) -> Option<Questions> {
        (self.trust == Trust::IfUnasked).then(|| self.entry.asked())
    }
}
