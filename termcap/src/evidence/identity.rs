//! Who the terminal is. Replies decide; variables only choose among the rows that fit them.

use termcap_db::{Fit, Kind, Name, Naming, Question, Release, Row};
use termcap_env::{Basis, Hint};

use super::Evidence;
use crate::profile::{Fact, Source};
use crate::setup::Setup;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Identity {
    pub(crate) row: Option<&'static Row>,
    pub(crate) release: Release,
    pub(crate) name: Fact<Name>,
    pub(crate) version: Fact<Name>,
}

/// A terminal that has only now begun to answer XTVERSION is found by its id.
pub(crate) fn rows_called(name: Name) -> impl Iterator<Item = &'static Row> {
    Row::all().iter().filter(move |row| row.calls_itself(&name) || name == row.id())
}

impl Identity {
    pub(crate) fn of(setup: &Setup, evidence: &Evidence) -> Self {
        let hints = setup.suspects();
        let hint_for = |row| hints.iter().find(|hint| hint.row() == row);
        if let Some(name) = evidence.name {
            let rows = || rows_called(name).filter(|_| !setup.env.forbids_table());
            return match rows().find(|row| hint_for(*row).is_some()).or_else(|| rows().next()) {
                Some(row) => Self::named(row, evidence.version, hint_for(row)),
                None => Self {
                    name: Fact::new(name, Source::Query),
                    version: Fact::maybe(evidence.version, Source::Query),
                    ..Self::default()
                },
            };
        }

        let secondary = evidence.secondary.as_ref().map_or(&[][..], |numbers| numbers);
        let fit = |row: &Row, hinted| row.fit(evidence.primary?.parameters(), secondary, hinted);
        if let Some(row) = setup.console() {
            return Self::new(row, Source::System, None).fitted(fit(row, Release::Unknown));
        }
        let by_hint = |hint: &Hint| Self::new(hint.row(), Source::Env, Some(hint));
        let Some(primary) = evidence.primary else {
            // Inside Emacs, say, the markers are those of the terminal that started it.
            let mut credible =
                hints.iter().filter(|hint| !setup.is_primitive() || hint.basis() != Basis::Marker);
            return credible.next().map(by_hint).unwrap_or_default();
        };

        let hinted_shape = || {
            hints
                .iter()
                .find_map(|hint| Some(by_hint(hint).fitted(Some(fit(hint.row(), hint.release())?))))
        };
        let own_shape = || {
            Row::all().iter().filter(|_| !setup.env.forbids_table()).find_map(|row| {
                let fit = fit(row, Release::Unknown).filter(|fit| fit.naming == Naming::Own)?;
                Some(Self::new(row, Source::Query, None).fitted(Some(fit)))
            })
        };
        // With DA1 alone to go on, `TERM` stands unless that contradicts it. So does a marker, if
        // the terminal was never given the chance to say more.
        let unopposed = || {
            let credible = |hint: &&Hint| {
                hint.basis() != Basis::Marker || !evidence.asked.has(Question::Model)
            };
            let mut hints = hints.iter().filter(credible).filter(|_| evidence.secondary.is_none());
            hints.find(|hint| hint.row().sends_primary(primary.parameters())).map(by_hint)
        };
        hinted_shape().or_else(own_shape).or_else(unopposed).unwrap_or_default()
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
        }
    }

    fn named(row: &'static Row, version: Option<Name>, hint: Option<&Hint>) -> Self {
        let mut identity = Self::new(row, Source::Query, hint);
        if let Some(version) = version {
            identity.release = row.release(&version);
            if !row.hosts_engine() {
                identity.version = Fact::new(version, Source::Query);
            }
        }
        identity
    }

    fn fitted(mut self, fit: Option<Fit>) -> Self {
        let Some(fit) = fit else { return self };
        if fit.naming == Naming::Own && self.name.source() == Source::Env {
            self.name = Fact::maybe(self.name.value(), Source::Query);
        }
        if fit.version.is_some() || self.release == Release::Unknown {
            self.release = fit.release;
        }
        let version = fit.version.and_then(|number| Name::new(&number.to_string()));
        self.version = Fact::maybe(version, Source::Query).or_fact(self.version);
        self
    }
}
