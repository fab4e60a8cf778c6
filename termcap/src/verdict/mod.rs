//! Evidence, table and variables into facts: override, then reply, then table, then variables.

mod color;
mod features;
mod size;

use termcap_db::{Features, Kind, Quirk};

pub(crate) use self::color::theme_of;
pub(crate) use self::size::{cell_within, sides};
use crate::evidence::{Evidence, Identity};
use crate::profile::{
    Answers, Fact, Facts, Input, Outcome, Profile, Source, Status, apply_overrides, summarize,
};
use crate::setup::{Endpoint, Setup};

pub(crate) struct Verdict<'a> {
    setup: &'a Setup,
    evidence: &'a Evidence,
    pub(crate) identity: Identity,
    /// What the table says that the terminal has, and lacks.
    listed: (Features, Features),
    /// What the variables claim, where they can be believed.
    claimed: Features,
}

impl<'a> Verdict<'a> {
    pub(crate) fn new(setup: &'a Setup, evidence: &'a Evidence) -> Self {
        let identity = Identity::of(setup, evidence);
        let listed = identity.row.map(|row| row.features_of(identity.release)).unwrap_or_default();
        Self {
            setup,
            evidence,
            identity,
            listed,
            claimed: features::claimed(setup, evidence, &identity),
        }
    }

    pub(crate) fn has_quirk(&self, quirk: Quirk) -> bool {
        self.identity.row.is_some_and(|row| row.has_quirk(quirk, self.identity.release))
    }

    fn answers(&self) -> Fact<Answers> {
        let Evidence { answered, settled, .. } = *self.evidence;
        let (yes, no) =
            self.identity.row.map(|row| row.answers_of(self.identity.release)).unwrap_or_default();
        let answers = Answers {
            yes: yes.without(settled).and(answered),
            no: no.and(settled).without(answered),
        };
        let source = if self.evidence.is_empty() { Source::Table } else { Source::Query };
        Fact::maybe(Some(answers).filter(|&answers| answers != Answers::default()), source)
    }
}

pub(crate) fn profile(
    setup: &Setup,
    evidence: &Evidence,
    outcome: Outcome,
    input: Input,
) -> Profile {
    let facts = facts(setup, evidence, outcome.status);
    let mut profile = Profile { facts, before_overrides: None, outcome, input };
    profile.set_overrides(setup.force, setup.suppress);
    profile
}

pub(crate) fn unprobed(setup: &Setup) -> Profile {
    let outcome = Outcome { status: Status::Disabled, rounds: 0, micros: 0, input_bytes: 0 };
    profile(setup, &Evidence::default(), outcome, Input::default())
}

fn facts(setup: &Setup, evidence: &Evidence, status: Status) -> Facts {
    let verdict = Verdict::new(setup, evidence);
    let (env, identity, outer) = (&setup.env, &verdict.identity, evidence.outer.as_deref());
    let (tty, dumb) = (setup.endpoint != Endpoint::Pipe, env.is_dumb());
    let is_multiplexer = identity.row.is_some_and(|row| row.kind() == Kind::Multiplexer);
    let mut facts = Facts {
        terminal: identity.name,
        version: identity.version,
        multiplexer: if is_multiplexer { identity.name } else { Fact::UNKNOWN },
        tty: Fact::new(tty, Source::System),
        dumb: Fact::new(dumb, Source::Env),
        interactive: Fact::new(
            tty && !dumb,
            if tty && dumb { Source::Env } else { Source::System },
        ),
        ssh: Fact::new(env.is_ssh(), Source::Env),
        ci: Fact::new(env.is_ci(), Source::Env),
        charset: Fact::maybe(env.charset(), Source::Env),
        sixel_registers: Fact::maybe(evidence.sixel_registers, Source::Query),
        outer_terminal: Fact::maybe(outer.and_then(|outer| outer.terminal), Source::Query),
        outer_version: Fact::maybe(outer.and_then(|outer| outer.version), Source::Query),
        outer_features: Fact::maybe(outer.map(|outer| outer.features), Source::Query),
        passthrough: Fact::maybe(outer.map(|outer| outer.passthrough), Source::Query),
        answers: verdict.answers(),
        ..Facts::default()
    };
    verdict.fill_features(&mut facts);
    verdict.fill_colors(&mut facts);
    verdict.fill_sizes(&mut facts);
    summarize(
        &mut facts,
        (status == Status::Complete && !evidence.is_empty()).then_some(setup.need),
    );
    let (force, suppress) = (env.forced(), env.suppressed());
    if !(force | suppress).is_empty() {
        apply_overrides(&mut facts, force, suppress);
    }
    facts
}
