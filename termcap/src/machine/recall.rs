//! How a probe uses what an earlier one left.

use std::borrow::Cow;
use std::time::Duration;

use termcap_db::Questions;

use super::batch::Batch;
use super::memory::{self, Memory};
use super::probe::Phase;
use super::{Plan, Probe};
use crate::evidence::Evidence;
use crate::profile::Status;

/// With less room than this on its line, a terminal with no row was not asked everything.
const FULL_ROOM: usize = 40;

/// An entry, and the questions that it is trusted to answer.
#[derive(Debug)]
pub(super) struct Recalled {
    memory: Memory,
    trust: Trust,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trust {
    /// Only once the terminal's own replies agree with it.
    IfConfirmed,
    /// Also where the terminal cannot be asked.
    IfUnasked,
    /// It has been confirmed, or it answers everything that is needed.
    Now,
}

impl Probe {
    /// Starts over with memory on. `entry` is what an earlier process kept, and its age.
    pub(crate) fn recall(&mut self, entry: Option<(&[u8], Duration)>, trust: Trust) {
        let memory = entry.and_then(|(bytes, age)| Memory::read(bytes, age, &self.setup));
        self.recalled = memory.map(|memory| Recalled { memory, trust });
        match (&mut self.recalled, &self.phase) {
            (_, Phase::Done) => {}
            (Some(Recalled { memory, trust: Trust::IfUnasked }), _)
                if memory.is_silent(&self.setup) =>
            {
                self.stop(Status::Timeout)
            }
            (Some(Recalled { memory, trust: trust @ Trust::IfUnasked }), _)
                if memory.answers(&self.setup) =>
            {
                (*trust, self.phase) = (Trust::Now, Phase::Done)
            }
            _ => {
                self.setup.need = memory::widened(&self.setup);
                self.phase = Batch::of(&Plan::new(&self.setup, &self.evidence))
                    .map_or(Phase::Done, Phase::Ready);
            }
        }
    }

    /// Reads an entry as a probe would, for the fuzzer.
    #[cfg(fuzzing)]
    #[doc(hidden)]
    pub fn recall_for_fuzzing(&mut self, entry: &[u8]) {
        self.recall(Some((entry, Duration::ZERO)), Trust::IfUnasked);
    }

    /// Holds the entry against the replies so far. A reply that contradicts it drops it.
    pub(super) fn confirm(&mut self) {
        self.recalled.take_if(|recalled| !recalled.memory.agrees(&self.evidence));
        self.recalled.iter_mut().for_each(|recalled| recalled.trust = Trust::Now);
    }

    /// What the terminal has said, to this probe or to one whose entry is trusted.
    pub(super) fn known(&self) -> Cow<'_, Evidence> {
        let (memory, questions): (_, Questions) = match &self.recalled {
            Some(Recalled { memory, trust: Trust::Now }) => (memory, memory.lasting()),
            Some(Recalled { memory, trust: Trust::IfUnasked })
                if self.rounds == 0 && self.status != Status::Complete =>
            {
                (memory, memory.all())
            }
            _ => return Cow::Borrowed(&self.evidence),
        };
        let mut known = self.evidence.clone();
        memory.teach(&mut known, questions);
        Cow::Owned(known)
    }

    /// What to put in the entry's place, if the terminal was asked. No bytes mean no entry.
    pub(crate) fn to_remember(&self) -> Option<Vec<u8>> {
        let older = self.recalled.as_ref();
        let confirmed = older.filter(|older| older.trust == Trust::Now).map(|older| &older.memory);
        let entry =
            |silence| Memory::entry(&self.setup, &self.evidence, &self.log, confirmed, silence);
        let plan = Plan::new(&self.setup, &self.evidence);
        let was_cramped =
            plan.row().is_none() && self.evidence.cursor.is_some() && plan.room() < FULL_ROOM;
        match self.status {
            _ if self.rounds == 0 || confirmed.is_some_and(|_| self.status != Status::Complete) => {
                None
            }
            Status::Complete if !was_cramped => Some(entry(None)),
            // A terminal that has answered before, or whose user types, is more likely slow.
            Status::Timeout
                if self.was_unheard() && older.is_none_or(|older| older.memory.is_silence()) =>
            {
                Some(entry(Some(older.map_or(Duration::ZERO, |_| self.setup.budget.length))))
            }
            _ => Some(Vec::new()),
        }
    }
}
