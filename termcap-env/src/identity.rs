//! Which terminals the environment names.

use termcap_db::{Entry, Kind, Marker, Name, Naming, Release};

use crate::Env;
use crate::variables::TERM;

/// A terminal that the environment names. It may be wrong: variables outlive their terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hint {
    entry: &'static Entry,
    basis: Basis,
    version: Option<Name>,
    release: Release,
    /// Lower is likelier.
    rank: u8,
}

/// What a [`Hint`] rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// `TERM`, which each terminal sets anew and ssh carries.
    Term,
    /// A variable of the terminal's own, which other terminals inherit.
    Marker,
    /// Both.
    TermAndMarker,
}

impl Hint {
    /// The terminal.
    pub fn row(&self) -> &'static Entry {
        self.entry
    }

    /// What the hint rests on.
    pub fn basis(&self) -> Basis {
        self.basis
    }

    /// The version that the terminal's variables give, as written.
    pub fn version(&self) -> Option<Name> {
        self.version
    }

    /// That version, as the database counts.
    pub fn release(&self) -> Release {
        self.release
    }
}

impl Env {
    /// Every terminal that the environment names, the likeliest first.
    ///
    /// A multiplexer or an editor comes before the outer terminal, whose variables it inherits.
    pub fn hints(&self) -> Vec<Hint> {
        let term = self.value(TERM);
        let hint = |entry: &'static Entry| {
            let marker = entry.markers().iter().find(|marker| self.shows(marker));
            self.hint(entry, term.and_then(|term| entry.sets_term(term)), marker)
        };
        let mut hints: Vec<Hint> = Vec::new();
        for hint in Entry::all().iter().filter_map(hint) {
            hints.insert(hints.partition_point(|earlier| earlier.rank <= hint.rank), hint);
        }
        hints
    }

    /// The one of its `hints` to go by when the terminal is not asked. For the termcap crates only.
    #[doc(hidden)]
    pub fn likeliest<'a>(&self, hints: &'a [Hint]) -> Option<&'a Hint> {
        if self.forbids_table() {
            return None;
        }
        // Inside Emacs, say, the environment variables are those of the terminal that started it.
        hints.iter().find(|hint| !self.is_primitive() || hint.basis() != Basis::Marker)
    }

    fn hint(
        &self,
        entry: &'static Entry,
        term: Option<Naming>,
        marker: Option<&Marker>,
    ) -> Option<Hint> {
        let basis = match (term, marker) {
            (Some(_), Some(_)) => Basis::TermAndMarker,
            (Some(Naming::Own), None) => Basis::Term,
            (None, Some(_)) => Basis::Marker,
            _ => return None,
        };
        let rank = match (entry.kind(), basis, marker.map(Marker::variable)) {
            (Kind::Multiplexer, Basis::TermAndMarker, _) => 0,
            (Kind::Multiplexer | Kind::Hardware | Kind::PreAnsi, Basis::Term, _) => 1,
            (Kind::Embedded, ..) => 2,
            (Kind::Multiplexer, ..) => 3,
            (_, Basis::Term | Basis::TermAndMarker, _) => 4,
            // Terminals overwrite each other's value of this one, so it is the least often stale.
            (.., Some("TERM_PROGRAM")) => 5,
            // This one crosses ssh, and so outlives the most.
            (.., Some("LC_TERMINAL")) => 7,
            _ => 6,
        };
        let version = marker.and_then(|marker| self.get(marker.version_variable()?));
        // xterm writes `XTerm(379)`, and Emacs `28.2,term:0.96`.
        let version =
            version.and_then(|text| Name::new(text.split([')', ',']).next()?.rsplit('(').next()?));
        let version = version.filter(|version| !entry.is_forks_version(version));
        let release = version.map_or(Release::Unknown, |version| entry.release(&version));
        Some(Hint { entry, basis, version, release, rank })
    }

    /// Whether `marker` is set. For the termcap crates only.
    #[doc(hidden)]
    pub fn shows(&self, marker: &Marker) -> bool {
        self.get(marker.variable()).is_some_and(|own| marker.is_shown_by(own))
    }
}
