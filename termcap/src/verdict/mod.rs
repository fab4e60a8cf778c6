//! Turns evidence into facts. An override outranks a reply, a reply the terminal database, and the
//! database the environment.

mod color;
mod doubt;
mod features;
mod finding;
mod identity;
mod made_up;
mod outer;
mod size;
mod unicode;
mod width;

use termcap_db::{Entry, Kind, Question, Quirk};
use termcap_env::verdict::Verdict as EnvVerdict;
use termcap_parse::evidence::{Evidence, Placeholder};

pub(crate) use self::color::{follow_colors, theme_of};
use self::doubt::Doubt;
pub(crate) use self::identity::Identity;
pub(crate) use self::outer::outer_terminal;
pub(crate) use self::size::follow_window;
use crate::profile::{
    Answers, Fact, Facts, Input, Need, Outcome, Profile, Source, Status, Visitor, apply_overrides,
    summarize,
};
use crate::setup::{Destination, Setup};

pub(crate) struct Verdict<'a> {
    setup: &'a Setup,
    evidence: &'a Evidence,
    pub(crate) identity: Identity,
    /// The rules that need no reply, which termcap-env applies by itself too.
    by_env: EnvVerdict<'a>,
}

impl<'a> Verdict<'a> {
    pub(crate) fn new(setup: &'a Setup, evidence: &'a Evidence) -> Self {
        Self::of(setup, evidence, Identity::of(setup, evidence))
    }

    fn of(setup: &'a Setup, evidence: &'a Evidence, identity: Identity) -> Self {
        let by_env = EnvVerdict::new(&setup.env, &setup.hints, identity.terminal(evidence));
        Self { setup, evidence, identity, by_env }
    }

    pub(crate) fn has_quirk(&self, quirk: Quirk) -> bool {
        let markers = self.identity.entry.map_or(&[][..], Entry::markers);
        self.identity.has_quirk(quirk)
            || markers
                .iter()
                .any(|marker| marker.quirks().contains(&quirk) && self.setup.env.shows(marker))
    }

    /// The rules by which some of the replies are not believed.
    pub(crate) fn doubts(&self) -> impl Iterator<Item = &'static Doubt> {
        let on_colors = self.evidence.colors.placeholder(self.identity.entry).map(|it| match it {
            Placeholder::EqualColors => &doubt::EQUAL_COLORS,
            Placeholder::BlackBackground => &doubt::BLACK_BACKGROUND,
        });
        let on_pixels = self.doubts_area().then_some(&doubt::PIXELS_DISAGREE);
        on_colors.into_iter().chain(on_pixels)
    }

    fn answers(&self) -> Fact<Answers> {
        let Evidence { answered, settled, .. } = *self.evidence;
        let nearest = self.identity.layers().next();
        let (yes, no) =
            nearest.map(|(entry, release)| entry.answers_of(release)).unwrap_or_default();
        let answers = Answers {
            yes: yes.without(settled).union(answered),
            no: no.union(settled).without(answered),
        };
        let source = if self.evidence.is_empty() { Source::Table } else { Source::Query };
        if answers == Answers::default() { Fact::UNKNOWN } else { Fact::new(answers, source) }
    }
}

/// `fresh` is the part of `evidence` that did not come from the disk cache, if any did.
pub(crate) fn profile(
    setup: &Setup,
    evidence: &Evidence,
    fresh: Option<&Evidence>,
    outcome: Outcome,
) -> Profile {
    struct Remembered;

    impl Visitor for Remembered {
        fn visit<T: Copy + PartialEq>(&self, fact: &mut Fact<T>, fresh: Fact<T>) {
            if fact.source() == Source::Query && *fact != fresh {
                *fact = Fact::maybe(fact.value(), Source::Remembered);
            }
        }
    }
    let mut facts = Verdict::new(setup, evidence).facts(outcome.status);
    if let Some(fresh) = fresh {
        facts.zip(&Verdict::new(setup, fresh).facts(outcome.status), &Remembered);
    }
    overridden(facts, setup, outcome)
}

/// It names no code that reads replies, so a program that only reads the environment links none.
pub(crate) fn unprobed(setup: &Setup) -> Profile {
    let evidence = Evidence::default();
    let facts = Verdict::of(setup, &evidence, Identity::unasked(setup)).facts(Status::Disabled);
    overridden(facts, setup, Outcome::without_probe(Status::Disabled))
}

fn overridden(facts: Facts, setup: &Setup, mut outcome: Outcome) -> Profile {
    outcome.to_file = setup.destination == Destination::File;
    let mut profile = Profile { facts, before_overrides: None, outcome, input: Input::default() };
    profile.set_overrides(setup.force, setup.suppress);
    profile
}

impl Verdict<'_> {
    fn facts(&self, status: Status) -> Facts {
        let Self { setup, evidence, identity, .. } = self;
        let env = &setup.env;
        let tty = setup.is_direct();
        let dumb = env.is_dumb();
        let explored = (status == Status::Complete && !evidence.is_empty()).then_some(setup.need);
        let is_multiplexer = identity.entry.is_some_and(|entry| entry.kind() == Kind::Multiplexer);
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
            switched_on: Fact::maybe(
                evidence.answered.has(Question::Modes).then_some(evidence.switched_on),
                Source::Query,
            ),
            answers: self.answers(),
            unicode: self.unicode(),
            // DA2 goes out with any other query.
            asked: Fact::maybe(
                explored.map(|need| need | Need::asking(&[Question::Model])),
                Source::System,
            ),
            ..Facts::default()
        };
        if let Some(outer) = &evidence.outer {
            outer::fill_outer(&mut facts, outer);
        }
        self.fill_features(&mut facts);
        self.fill_colors(&mut facts);
        self.fill_sizes(&mut facts);
        self.fill_widths(&mut facts);
        // In a multiplexer, what the probe has not found may work all the same.
        let settled = if is_multiplexer { None } else { explored };
        summarize(&mut facts, settled.unwrap_or(Need::NOTHING));
        let force = env.forced();
        let suppress = env.suppressed();
        if !(force | suppress).is_empty() {
            apply_overrides(&mut facts, force, suppress);
        }
        facts
    }
}
