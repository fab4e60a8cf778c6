//! How a probe uses an entry of the disk cache, and what it leaves there.

use std::time::Duration;

use termcap_db::Question;
use termcap_query::disk_cache::{CacheEntry, Ending, Pace};

use super::coverage::{self, scope_of};
use super::trust::{Belief, Cached, Trust};
use crate::machine::probe::Phase;
use crate::machine::{Plan, Probe};
use crate::profile::{Need, Status};
use crate::setup::{Cadence, Setup};

/// With less room than this on its line, an unknown terminal was not asked everything.
const FULL_ROOM: usize = 40;

/// What becomes of the file after a probe.
pub(crate) enum CacheUpdate {
    Keep,
    Replace(Vec<u8>),
    Clear,
}

impl Probe {
    /// Starts over with the disk cache on. `file` is what an earlier process kept, and its age.
    pub(crate) fn use_cache(&mut self, file: Option<(&[u8], Duration)>, trust: Trust) {
        self.cached = file.and_then(|(bytes, age)| {
            let mut entry = CacheEntry::from_bytes(bytes)?;
            entry.on_window(self.setup.window());
            let fits =
                entry.is_fresh_at(age) && entry.variables == coverage::variables(&self.setup);
            fits.then_some(Cached { entry, age, trust, belief: Belief::Nothing })
        });
        if self.is_done() {
            return;
        }
        if let Some(cached) = &mut self.cached {
            if let Some((belief, status)) = in_place_of_asking(cached, &self.setup) {
                cached.belief = belief;
                return self.stop(status);
            }
        }
        self.setup.need = coverage::widened(&self.setup);
        self.phase = self.next_round().map_or(Phase::Done, Phase::Ready);
    }

    /// Whether the disk cache would give answers if the terminal could not be asked.
    pub(crate) fn has_fallback(&self) -> bool {
        let is_usable = |it: &Cached| it.trust == Trust::IfUnasked && !is_of_silence(it);
        self.cached.as_ref().is_some_and(is_usable)
    }

    /// Reads an entry as a probe would, for the fuzzer.
    #[cfg(fuzzing)]
    #[doc(hidden)]
    pub fn recall_for_fuzzing(&mut self, entry: &[u8]) {
        self.use_cache(Some((entry, Duration::ZERO)), Trust::IfUnasked);
    }

    pub(crate) fn cache_update(&self) -> CacheUpdate {
        let confirmed = self.cached.as_ref().filter(|older| older.belief == Belief::Lasting);
        if self.rounds == 0 || (confirmed.is_some() && self.status != Status::Complete) {
            return CacheUpdate::Keep;
        }
        let Self { setup, dialogue, .. } = self;
        let mut entry = CacheEntry::of_replies(&dialogue.evidence, &dialogue.log);
        let mut covered = coverage::lasting(setup.need);
        let round_trip = dialogue.timer.round_trip();
        entry.pace = match confirmed {
            Some(older) => older.entry.pace.after(older.age, round_trip),
            None => Pace::default().after(Duration::MAX, round_trip),
        };
        if let Some(older) = confirmed {
            entry.inherit(&older.entry, older.still_useful(setup).without(dialogue.evidence.asked));
            covered |= older.covered().unwrap_or(covered);
        }
        if !entry.has_widths() {
            covered -= Need::asking(&[Question::Widths]);
        }
        let Some(ending) = self.ending(covered) else { return CacheUpdate::Clear };
        entry.ending = ending;
        entry.variables = coverage::variables(setup);
        entry.window = setup.window();
        entry.tried = scope_of(setup.need);
        CacheUpdate::Replace(entry.to_bytes())
    }

    /// How the probe ended. `None` means that the file is to be emptied, so that the next run asks afresh.
    fn ending(&self, covered: Need) -> Option<Ending> {
        let plan = Plan::new(&self.setup, &self.dialogue.evidence);
        let was_cramped = plan.entry().is_none()
            && self.dialogue.evidence.cursor.is_some()
            && plan.room().is_some_and(|room| room.cells < FULL_ROOM);
        if self.status == Status::Complete && !was_cramped {
            return Some(Ending::Complete(scope_of(covered)));
        }
        if matches!(self.status, Status::Complete | Status::Partial) {
            // A command's next run would get no further, and would risk the user's keys again.
            return (self.setup.cadence == Cadence::Rarely).then_some(Ending::Partial);
        }
        // A terminal that has answered before, or whose user types, is more likely slow than silent.
        let has_answered = self.cached.as_ref().is_some_and(|older| !is_of_silence(older));
        if has_answered || !self.was_silent() {
            return None;
        }
        let is_first = self.cached.is_none();
        Some(Ending::Silence(if is_first {
            Duration::ZERO
        } else {
            self.setup.timeout.of_silence()
        }))
    }
}

/// If the entry makes asking needless, how far to believe it, and the status that the probe ends with.
fn in_place_of_asking(cached: &Cached, setup: &Setup) -> Option<(Belief, Status)> {
    if cached.trust == Trust::IfConfirmed {
        None
    } else if cached.shows_waiting_is_futile(setup) {
        Some((Belief::Nothing, Status::Timeout))
    } else if cached.answers(setup) {
        Some((Belief::Lasting, Status::Complete))
    } else if setup.cadence == Cadence::Rarely && cached.is_recent(setup) {
        let status = if cached.covered().is_some() { Status::Complete } else { Status::Partial };
        Some((Belief::Everything, status))
    } else {
        None
    }
}

fn is_of_silence(cached: &Cached) -> bool {
    matches!(cached.entry.ending, Ending::Silence(_))
}
