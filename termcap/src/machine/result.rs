//! What a probe leaves, for whoever carries on from it.

use termcap_db::Questions;
use termcap_parse::evidence::{Evidence, TABLE};
use termcap_parse::inbox::Handover;
use termcap_parse::rounds::Log;
use termcap_parse::{Batch, Parser, Sentinel};
use termcap_query::Conflict;

use super::Plan;
use crate::profile::{Profile, Status};
use crate::setup::Setup;
use crate::verdict;

#[derive(Debug)]
pub(crate) struct ProbeResult {
    pub(crate) profile: Profile,
    pub(crate) setup: Setup,
    pub(crate) evidence: Evidence,
    /// The part of the evidence that this probe gathered itself, if the rest came from the disk cache.
    pub(crate) fresh: Option<Box<Evidence>>,
    pub(crate) log: Log,
    pub(crate) notes: Notes,
    pub(super) parser: Parser,
    pub(super) unanswered: Option<Batch>,
}

/// What the driver has found out besides, for a trace.
#[derive(Debug, Default)]
pub(crate) struct Notes {
    /// What tmux said of its client.
    pub(crate) tmux: Option<String>,
    /// Why the terminal could not be asked.
    pub(crate) conflict: Option<Conflict>,
}

impl ProbeResult {
    /// The profile that the same replies give under another setup, such as that of another stream.
    pub(crate) fn profile_for(&self, setup: &Setup) -> Profile {
        verdict::profile(setup, &self.evidence, self.fresh.as_deref(), self.profile.outcome)
    }

    /// Takes what is needed in order to go on reading and asking.
    pub(crate) fn hand_over(&mut self) -> Handover {
        let plan = Plan::new(&self.setup, &self.evidence);
        let sentinel = plan.sentinel();
        let is_unsupported = self.profile.status() == Status::Unsupported;
        let mut harmful = Questions::default();
        for spec in TABLE.iter().filter(|spec| is_unsupported || plan.is_harmful(spec)) {
            harmful.add(spec.question);
        }
        // A DA1 reply that will never come is not owed.
        let is_owed = |it: &Batch| sentinel == Sentinel::PrimaryAttributes || it.reports_due() > 0;
        Handover {
            sentinel,
            harmful,
            ignored: Questions::those(|question| self.profile.answers(question) == Some(false)),
            parser: std::mem::take(&mut self.parser),
            unanswered: self.unanswered.take().filter(is_owed),
        }
    }
}
