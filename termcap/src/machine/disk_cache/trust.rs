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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trust {
    /// Only once the terminal's own replies agree with it.
    IfConfirmed,
    /// Also where the terminal cannot be asked.
    IfUnasked,
    /// It has been confirmed, or it answers everything that is needed.
    Now,
    /// Even for what can change, since asking again would cost too much.
    Wholly,
}

impl Cached {
    /// Checks the entry against the replies so far. A reply that contradicts the entry drops it.
    pub(crate) fn confirmed_by(self, evidence: &Evidence) -> Option<Self> {
        self.entry.agrees(evidence).then_some(Self { trust: Trust::Now, ..self })
    }

    /// The questions for which the entry's answers count.
    pub(crate) fn trusted(&self) -> Option<Questions> {
        match self.trust {
            Trust::Now => Some(self.entry.lasting()),
            Trust::Wholly => Some(self.entry.asked()),
            Trust::IfUnasked | Trust::IfConfirmed => None,
        }
    }

    /// The same, for a probe that has given up without sending anything.
    pub(crate) fn as_fallback(&self) -> Option<Questions> {
        if self.trust == Trust::IfUnasked { Some(self.entry.asked()) } else { self.trusted() }
    }
}
