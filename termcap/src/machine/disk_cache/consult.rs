//! How a probe uses an entry of the disk cache, and what it leaves there.

use std::time::Duration;

use super::entry::{self, CacheEntry, Ending};
use super::trust::{Cached, Trust};
use crate::machine::probe::Phase;
use crate::machine::{Plan, Probe};
use crate::profile::Status;
use crate::setup::Cadence;

/// With less room than this on its line, an unknown terminal was not asked everything.
const FULL_ROOM: usize = 40;

impl Probe {
    pub(crate) fn uses_cache(&self) -> bool {
        self.setup.uses_cache()
    }

    /// Starts over with the disk cache on. `entry` is what an earlier process kept, and its age.
    pub(crate) fn use_cache(&mut self, entry: Option<(&[u8], Duration)>, trust: Trust) {
        let entry = entry.and_then(|(bytes, age)| CacheEntry::read(bytes, age, &self.setup));
        self.cached = entry.map(|entry| Cached { entry, trust });
        if self.is_done() {
            return;
        }
        if let Some(Cached { entry, trust: trust @ Trust::IfUnasked }) = &mut self.cached {
            if entry.is_silent(&self.setup) {
                return self.stop(Status::Timeout);
            }
            if entry.answers(&self.setup) {
                *trust = Trust::Now;
                return self.stop(Status::Complete);
            }
            if self.setup.cadence == Cadence::Rarely && entry.is_recent(&self.setup) {
                *trust = Trust::Wholly;
                let status = if entry.is_partial() { Status::Partial } else { Status::Complete };
                return self.stop(status);
            }
        }
        self.setup.need = entry::widened(&self.setup);
        self.phase = self.next_round().map_or(Phase::Done, Phase::Ready);
    }

    /// Whether the disk cache would give answers if the terminal could not be asked.
    pub(crate) fn has_fallback(&self) -> bool {
        let is_usable = |it: &Cached| it.trust == Trust::IfUnasked && !it.entry.is_silence();
        self.cached.as_ref().is_some_and(is_usable)
    }

    /// Reads an entry as a probe would, for the fuzzer.
    #[cfg(fuzzing)]
    #[doc(hidden)]
    pub fn recall_for_fuzzing(&mut self, entry: &[u8]) {
        self.use_cache(Some((entry, Duration::ZERO)), Trust::IfUnasked);
    }

    /// What to put in the entry's place, if the terminal was asked. No bytes mean no entry.
    pub(crate) fn to_cache(&self) -> Option<Vec<u8>> {
        let older = self.cached.as_ref();
        let confirmed = older.filter(|older| older.trust == Trust::Now).map(|older| &older.entry);
        if self.rounds == 0 || (confirmed.is_some() && self.status != Status::Complete) {
            return None;
        }
        let new_entry = |ending| {
            let Self { setup, evidence, log, timer, .. } = self;
            CacheEntry::write(setup, evidence, log, confirmed, ending, timer.round_trip())
        };
        let plan = Plan::new(&self.setup, &self.evidence);
        let was_cramped =
            plan.entry().is_none() && self.evidence.cursor.is_some() && plan.room() < FULL_ROOM;
        match self.status {
            Status::Complete if !was_cramped => Some(new_entry(Ending::Complete)),
            // The next run would get no further, and would risk the user's keys again.
            Status::Complete | Status::Partial if self.setup.cadence == Cadence::Rarely => {
                Some(new_entry(Ending::Partial))
            }
            // A terminal that has answered before, or whose user types, is more likely slow.
            Status::Timeout
                if self.was_silent() && older.is_none_or(|older| older.entry.is_silence()) =>
            {
                let silence = older.map_or(Duration::ZERO, |_| self.setup.timeout.of_silence());
                Some(new_entry(Ending::Silence(silence)))
            }
            _ => Some(Vec::new()),
        }
    }
}
