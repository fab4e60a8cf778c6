//! Who the terminal is. Replies decide; variables only choose among the rows that fit them.

use termcap_db::{Fit, Kind, Name, Naming, Question, Quirk, Release, Row};
use termcap_env::{Basis, Hint};
use termcap_parse::Attribute;

use super::Evidence;
use crate::profile::{Fact, Source};
use crate::setup::Setup;

/// DEC's firmware never reached this number, at which xterm's DA2 began.
const FIRST_EMULATED_VERSION: u32 = 95;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Identity {
    pub(crate) row: Option<&'static Row>,
    pub(crate) release: Release,
    pub(crate) name: Fact<Name>,
    pub(crate) version: Fact<Name>,
    /// The layer that answers DA1 in the terminal's place, and its version.
    pub(crate) relay: Option<(&'static Row, Release)>,
    /// Whether the replies are beyond any physical terminal, whatever `TERM` says.
    pub(crate) is_emulated: bool,
    /// A quirk that goes with these replies.
    quirk: Option<Quirk>,
}

/// A terminal that has only now begun to answer XTVERSION is found by its id.
pub(super) fn rows_called(name: Name) -> impl Iterator<Item = &'static Row> {
    let name = String::from(name.as_str());
    Row::all().iter().filter(move |row| row.calls_itself(&name) || name == row.id())
}

impl Evidence {
    fn fit(&self, row: &Row, hinted: Release) -> Option<Fit> {
        let secondary = self.secondary.as_ref().map_or(&[][..], |numbers| numbers);
        row.fit(self.primary?.parameters(), secondary, hinted)
    }

    /// The row whose own shape DA1 and DA2 have. Beside a name, only a relay's counts.
    fn owner(&self) -> Option<(&'static Row, Fit)> {
        let own = |row| self.fit(row, Release::Unknown).filter(|fit| fit.naming == Naming::Own);
        let counts = |row: &&Row| self.name.is_none() || row.kind() == Kind::Relay;
        Row::all().iter().filter(counts).find_map(|row| Some((row, own(row)?)))
    }
}

impl Identity {
    /// What the variables and the system say, before any reply.
    pub(crate) fn unasked(setup: &Setup) -> Self {
        // Inside Emacs, say, the markers are those of the terminal that started it.
        let mut hints = setup
            .suspects()
            .iter()
            .filter(|hint| !setup.is_primitive() || hint.basis() != Basis::Marker);
        match setup.console() {
            Some(row) => Self::new(row, Source::System, None),
            None => hints.next().map(Self::hinted).unwrap_or_default(),
        }
    }

    pub(crate) fn of(setup: &Setup, evidence: &Evidence) -> Self {
        if evidence.is_empty() {
            return Self::unasked(setup);
        }
        let owner = evidence.owner().filter(|_| setup.uses_table);
        let is_emulated = owner.is_some()
            || evidence.name.is_some()
            || evidence.primary.is_some_and(|primary| primary.has(Attribute::COLOR))
            || evidence.secondary.is_some_and(|[_, version, _]| version >= FIRST_EMULATED_VERSION);
        let relay = owner.filter(|(row, _)| row.kind() == Kind::Relay && setup.console().is_none());
        let credible = |hint: &&Hint| !(is_emulated && hint.row().kind() == Kind::Hardware);
        let hints = || setup.suspects().iter().filter(credible);
        let fitting = |hint: &Hint| {
            Some(Self::hinted(hint).fitted(evidence.fit(hint.row(), hint.release())?))
        };

        let by_name = || Some(Self::named(setup, evidence, evidence.name?));
        let by_console = || {
            let own = Self::new(setup.console()?, Source::System, None);
            Some(evidence.fit(own.row?, Release::Unknown).map_or(own, |fit| own.fitted(fit)))
        };
        // Behind a relay DA1 and DA2 say nothing of the terminal, so its variables stand.
        let by_relay = || {
            hints()
                .next()
                .filter(|_| relay.is_some())
                .map(|hint| fitting(hint).unwrap_or(Self::hinted(hint)))
        };
        let by_shape = || owner.map(|(row, fit)| Self::new(row, Source::Query, None).fitted(fit));
        // With DA1 alone to go on, or less, `TERM` stands unless that contradicts it. So does a
        // marker, if the terminal was never given the chance to say more.
        let unopposed = || {
            let agrees = |hint: &&Hint| {
                let row = hint.row();
                let had_no_chance = !evidence.asked.has(Question::Model)
                    || row.has_quirk(Quirk::NoAttributes, hint.release());
                (hint.basis() != Basis::Marker || had_no_chance)
                    && evidence.primary.is_none_or(|primary| {
                        evidence.secondary.is_none() && row.sends_primary(primary.parameters())
                    })
            };
            hints().find(agrees).map(Self::hinted)
        };
        let found = by_name()
            .or_else(by_console)
            .or_else(by_relay)
            .or_else(|| hints().find_map(fitting))
            .or_else(by_shape)
            .or_else(unopposed);
        Self {
            relay: relay.map(|(row, fit)| (row, fit.release)),
            is_emulated,
            ..found.unwrap_or_default()
        }
    }

    /// The version by which to read the table's features: where none is told, the oldest in use.
    pub(crate) fn release_in_use(&self) -> Release {
        match (self.release, self.version.value(), self.row.and_then(Row::oldest)) {
            (Release::Unknown, None, Some(oldest)) => Release::AtLeast(oldest),
            _ => self.release,
        }
    }

    /// The relay, if there is one, and the terminal: all that a query passes through.
    pub(crate) fn layers(&self) -> impl Iterator<Item = (&'static Row, Release)> + use<> {
        self.relay.into_iter().chain(self.row.map(|row| (row, self.release)))
    }

    pub(crate) fn has_quirk(&self, quirk: Quirk) -> bool {
        self.quirk == Some(quirk) || self.row.is_some_and(|row| row.has_quirk(quirk, self.release))
    }

    /// Whether a multiplexer answers. If the terminal has no row, the variables have to tell.
    pub(crate) fn is_multiplexer(&self, setup: &Setup, evidence: &Evidence) -> bool {
        let suspected = |hint: &Hint| {
            hint.row().kind() == Kind::Multiplexer
                && (hint.basis() != Basis::Marker || evidence.name.is_none())
        };
        self.row.map_or_else(
            || setup.hints.iter().any(suspected),
            |row| row.kind() == Kind::Multiplexer,
        )
    }

    fn new(row: &'static Row, source: Source, hint: Option<&Hint>) -> Self {
        Self {
            row: Some(row),
            release: hint.map_or(Release::Unknown, Hint::release),
            name: Fact::maybe(Name::new(row.id()), source),
            version: Fact::maybe(hint.and_then(Hint::version), Source::Env),
            ..Self::default()
        }
    }

    fn hinted(hint: &Hint) -> Self {
        Self::new(hint.row(), Source::Env, Some(hint))
    }

    fn named(setup: &Setup, evidence: &Evidence, name: Name) -> Self {
        let hint_for = |row| setup.suspects().iter().find(|hint| hint.row() == row);
        let rows = || rows_called(name).filter(|_| setup.uses_table);
        let version = Fact::maybe(evidence.version, Source::Query);
        let Some(row) = rows().find(|row| hint_for(*row).is_some()).or_else(|| rows().next())
        else {
            return Self { name: Fact::new(name, Source::Query), version, ..Self::default() };
        };
        let mut identity = Self::new(row, Source::Query, hint_for(row));
        identity.quirk = evidence.fit(row, identity.release).and_then(|fit| fit.quirk);
        let is_engine_checked = |text: Name| {
            let engine =
                rows().next().and_then(|engine| Some((engine.release(&text), engine.checked()?)));
            engine.is_some_and(|(release, checked)| !release.is_beyond(checked))
        };
        match (evidence.version, row.oldest()) {
            // What a host lacks is what its engine lacks, however often the host is released.
            (Some(text), _) if row.hosts_engine() && is_engine_checked(text) => {
                identity.release = row.checked().map_or(Release::Unknown, Release::AtLeast)
            }
            // An engine that tells its name is recent, however a fork numbers the product.
            (_, Some(oldest))
                if row.hosts_engine() && identity.release.reaches(oldest) != Some(true) =>
            {
                identity.release = Release::AtLeast(oldest)
            }
            (Some(text), _) if !row.hosts_engine() => {
                (identity.release, identity.version) = (row.release(&text), version)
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
        Self { quirk: fit.quirk, ..self }
    }
}
