//! Which terminal this is. What it says about itself outranks the environment, which only chooses
//! among the entries that fit its replies.

use termcap_db::{Corrections, Entry, Fit, Kind, Name, Naming, Question, Quirk, Release};
use termcap_env::verdict::Identified;
use termcap_env::{Basis, Hint};
use termcap_parse::evidence::Evidence;
use termcap_parse::{Attribute, PrimaryAttributes};

use crate::profile::{Fact, Source};
use crate::setup::Setup;

/// DEC's firmware never reached this number, at which xterm's DA2 began.
const FIRST_EMULATED_VERSION: u32 = 95;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Identity {
    pub(crate) entry: Option<&'static Entry>,
    pub(crate) release: Release,
    pub(crate) name: Fact<Name>,
    pub(crate) version: Fact<Name>,
    /// The name and the reason of the rule that found it.
    pub(crate) rule: Option<(&'static str, &'static str)>,
    /// The proxy that answers DA1 in the terminal's place, and its version.
    pub(crate) proxy: Option<(&'static Entry, Release)>,
    /// Whether the replies are beyond any physical terminal, whatever `TERM` says.
    pub(crate) is_emulated: bool,
    /// The quirk and the corrections that go with these replies.
    quirk: Option<Quirk>,
    pub(crate) corrections: Corrections,
}

/// A terminal that has only now begun to answer XTVERSION is found by its id.
pub(super) fn entries_called(name: Name) -> impl Iterator<Item = &'static Entry> {
    let name = String::from(name.as_str());
    Entry::all().iter().filter(move |entry| entry.calls_itself(&name) || name == entry.id())
}

/// How the DA1 and DA2 replies fit `entry`.
fn fit(evidence: &Evidence, entry: &Entry, hinted: Release) -> Option<Fit> {
    let secondary = evidence.secondary.as_ref().map_or(&[][..], |numbers| numbers);
    entry.fit(evidence.primary?.parameters(), secondary, hinted)
}

/// The entry to which the DA1 and DA2 replies belong alone. Beside a name from XTVERSION, only a
/// proxy's counts.
fn owner(evidence: &Evidence) -> Option<(&'static Entry, Fit)> {
    let own = |entry| fit(evidence, entry, Release::Unknown).filter(|it| it.naming == Naming::Own);
    let counts = |entry: &&Entry| evidence.name.is_none() || entry.kind() == Kind::Relay;
    Entry::all().iter().filter(counts).find_map(|entry| Some((entry, own(entry)?)))
}

/// What the rules go by.
struct Signs<'a> {
    setup: &'a Setup,
    evidence: &'a Evidence,
    /// The terminals that the environment names and the replies do not rule out, the likeliest first.
    hints: Vec<&'a Hint>,
    owner: Option<(&'static Entry, Fit)>,
    is_behind_proxy: bool,
}

impl Signs<'_> {
    fn fitting(&self, hint: &Hint) -> Option<Identity> {
        Some(Identity::hinted(hint).fitted(fit(self.evidence, hint.row(), hint.release())?))
    }

    /// With DA1 alone to go on, or less, `TERM` stands unless that contradicts it. So does a
    /// terminal-specific variable, if the terminal was never given the chance to say more.
    fn is_uncontradicted(&self, hint: &Hint) -> bool {
        let entry = hint.row();
        let evidence = self.evidence;
        let had_no_chance = !evidence.asked.has(Question::Model)
            || entry.has_quirk(Quirk::NoAttributes, hint.release());
        let agrees = |primary: PrimaryAttributes| {
            evidence.secondary.is_none() && entry.sends_primary(primary.parameters())
        };
        (hint.basis() != Basis::Marker || had_no_chance) && evidence.primary.is_none_or(agrees)
    }
}

type Rule = (&'static str, &'static str, fn(&Signs<'_>) -> Option<Identity>);

/// Each rule's name, its reason, and the terminal that it finds. The first to find one decides.
const RULES: &[Rule] = &[
    ("xtversion", "It gave its name in reply to XTVERSION.", |signs| {
        Some(Identity::named(signs.setup, signs.evidence, signs.evidence.name?))
    }),
    ("system_console", "The system says that this is its own console.", |signs| {
        let own = Identity::new(signs.setup.console()?, Source::System, None);
        Some(fit(signs.evidence, own.entry?, Release::Unknown).map_or(own, |fit| own.fitted(fit)))
    }),
    ("behind_proxy", "A proxy answers DA1 and DA2, so the environment names it.", |signs| {
        if !signs.is_behind_proxy {
            return None;
        }
        let hint = signs.hints.first()?;
        signs.fitting(hint).or(Some(Identity::hinted(hint)))
    }),
    ("confirmed_environment", "The environment names it, and DA1 and DA2 fit.", |signs| {
        signs.hints.iter().find_map(|hint| signs.fitting(hint))
    }),
    (
        "desktop",
        "DA1 and DA2 fit the desktop's own terminal, and no variable names another.",
        |signs| {
            let desktop = signs.setup.env.get("XDG_CURRENT_DESKTOP")?;
            let entry = Entry::all().iter().find(|entry| entry.comes_with(desktop))?;
            let fit = fit(signs.evidence, entry, Release::Unknown)?;
            signs.setup.uses_database.then(|| Identity::new(entry, Source::Env, None).fitted(fit))
        },
    ),
    ("device_attributes", "No other terminal gives these replies to DA1 and DA2.", |signs| {
        signs.owner.map(|(entry, fit)| Identity::new(entry, Source::Query, None).fitted(fit))
    }),
    ("environment", "The environment names it, and no reply says otherwise.", |signs| {
        signs.hints.iter().copied().find(|hint| signs.is_uncontradicted(hint)).map(Identity::hinted)
    }),
];

impl Identity {
    /// What the environment and the system say, before any reply.
    pub(crate) fn unasked(setup: &Setup) -> Self {
        let found = setup.console().map(|entry| Self::new(entry, Source::System, None));
        let rule =
            Some(("unasked", "There are no replies, so the system or the environment names it."));
        found
            .or_else(|| setup.env.likeliest(&setup.hints).map(Self::hinted))
            .map(|it| Self { rule, ..it })
            .unwrap_or_default()
    }

    pub(crate) fn of(setup: &Setup, evidence: &Evidence) -> Self {
        if evidence.is_empty() {
            return Self::unasked(setup);
        }
        let owner = if setup.uses_database { owner(evidence) } else { None };
        let is_emulated = owner.is_some()
            || evidence.name.is_some()
            || evidence.primary.is_some_and(|primary| primary.has(Attribute::COLOR))
            || evidence.secondary.is_some_and(|[_, version, _]| version >= FIRST_EMULATED_VERSION);
        let proxy =
            owner.filter(|(entry, _)| entry.kind() == Kind::Relay && setup.console().is_none());
        let is_credible = |hint: &&Hint| !(is_emulated && hint.row().kind() == Kind::Hardware);
        let hints = setup.candidates().iter().filter(is_credible).collect();
        let signs = Signs { setup, evidence, hints, owner, is_behind_proxy: proxy.is_some() };
        let found = RULES.iter().find_map(|&(name, reason, find)| {
            Some(Self { rule: Some((name, reason)), ..find(&signs)? })
        });
        Self {
            proxy: proxy.map(|(entry, fit)| (entry, fit.release)),
            is_emulated,
            ..found.unwrap_or_default()
        }
    }

    /// What the rules in termcap-env need to know of it.
    pub(crate) fn terminal(&self, evidence: &Evidence) -> Identified {
        Identified {
            entry: self.entry,
            release: self.release,
            has_replied: !evidence.is_empty(),
            tells_version: self.version.value().is_some(),
            tells_name: evidence.name.is_some(),
            is_emulated: self.is_emulated,
            proxy: self.proxy,
            corrections: self.corrections,
        }
    }

    /// The proxy, if there is one, and the terminal: all that a query passes through.
    pub(crate) fn layers(&self) -> impl Iterator<Item = (&'static Entry, Release)> + use<> {
        self.proxy.into_iter().chain(self.entry.map(|entry| (entry, self.release)))
    }

    pub(crate) fn has_quirk(&self, quirk: Quirk) -> bool {
        self.quirk == Some(quirk)
            || self.entry.is_some_and(|entry| entry.has_quirk(quirk, self.release))
    }

    /// Whether a multiplexer answers. If the terminal has no entry, the environment has to tell.
    pub(crate) fn is_multiplexer(&self, setup: &Setup, evidence: &Evidence) -> bool {
        self.terminal(evidence).is_multiplexer(&setup.hints)
    }

    fn new(entry: &'static Entry, source: Source, hint: Option<&Hint>) -> Self {
        Self {
            entry: Some(entry),
            release: hint.map_or(Release::Unknown, Hint::release),
            name: Fact::maybe(Name::new(entry.id()), source),
            version: Fact::maybe(hint.and_then(Hint::version), Source::Env),
            ..Self::default()
        }
    }

    fn hinted(hint: &Hint) -> Self {
        Self::new(hint.row(), Source::Env, Some(hint))
    }

    fn named(setup: &Setup, evidence: &Evidence, name: Name) -> Self {
        let hint_for = |entry| setup.candidates().iter().find(|hint| hint.row() == entry);
        let version = Fact::maybe(evidence.version, Source::Query);
        let unlisted = Self { name: Fact::new(name, Source::Query), version, ..Self::default() };
        if !setup.uses_database {
            return unlisted;
        }
        let rows = || entries_called(name);
        // The hosts of one engine give its name, and differ only in their variables or in DA2.
        let naming = |entry| fit(evidence, entry, Release::Unknown).map(|fit| fit.naming);
        let found = rows()
            .find(|&entry| hint_for(entry).is_some() && naming(entry).is_some())
            .or_else(|| rows().find(|&entry| hint_for(entry).is_some()))
            .or_else(|| rows().find(|&entry| naming(entry) == Some(Naming::Own)))
            .or_else(|| rows().next());
        let Some(entry) = found else { return unlisted };
        let mut identity = Self::new(entry, Source::Query, hint_for(entry));
        if let Some(fit) = fit(evidence, entry, identity.release) {
            identity.quirk = fit.quirk;
            identity.corrections = fit.corrections;
        }
        let is_engine_checked = |text: Name| {
            let engine =
                rows().next().and_then(|engine| Some((engine.release(&text), engine.checked()?)));
            engine.is_some_and(|(release, checked)| !release.is_beyond(checked))
        };
        match (evidence.version, entry.oldest()) {
            // What a host lacks is what its engine lacks, however often the host is released.
            (Some(text), _) if entry.hosts_engine() && is_engine_checked(text) => {
                identity.release = entry.checked().map_or(Release::Unknown, Release::AtLeast)
            }
            // An engine that tells its name is recent, however a fork numbers the product.
            (_, Some(oldest))
                if entry.hosts_engine() && identity.release.reaches(oldest) != Some(true) =>
            {
                identity.release = Release::AtLeast(oldest)
            }
            (Some(text), _) if !entry.hosts_engine() => {
                identity.release = entry.release(&text);
                identity.version = version;
            }
            _ => {}
        }
        identity
    }

    fn fitted(mut self, fit: Fit) -> Self {
        if fit.naming == Naming::Own && self.name.source() == Source::Env {
            self.name = Fact::maybe(self.name.value(), Source::Query);
        }
        if fit.version.is_some() || self.release == Release::Unknown {
            self.release = fit.release;
        }
        let version = fit.version.and_then(|number| Name::new(&number.to_string()));
        self.version = Fact::maybe(version, Source::Query).or_fact(self.version);
        Self { quirk: fit.quirk, corrections: fit.corrections, ..self }
    }
}
