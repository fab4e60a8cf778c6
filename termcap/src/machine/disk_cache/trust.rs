//! How far an entry of the disk cache is believed.

use termcap_db::Questions;

use super::entry::CacheEntry;
use crate::evidence::Evidence;

/// A cache entry, and how far it is trusted.
#[derive(Debug)]
pub(crate) struct Cached {
    pub(super) entry: CacheEntry,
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

    /// The questions for which the entry's answers count. `is_unasked` says that the probe has given
    /// up without sending anything.
    pub(crate) fn trusted(&self, is_unasked: bool) -> Option<Questions> {
        match self.trust {
            Trust::Now => Some(self.entry.lasting()),
            Trust::Wholly => Some(self.entry.all()),
            Trust::IfUnasked if is_unasked => Some(self.entry.all()),
            Trust::IfUnasked | Trust::IfConfirmed => None,
        }
    }

    /// Takes note of the client that tmux has now.
    pub(crate) fn on_client(&mut self, pid: u32) {
        self.entry.on_client(pid);
    }

    /// Adds the entry's answers to `questions`, where `evidence` has not asked them itself.
    pub(crate) fn merge_into(&self, evidence: &mut Evidence, questions: Questions) {
        self.entry.merge_into(evidence, questions);
    }
}
