//! The terminal that a verdict is about.

use termcap_db::{Corrections, Entry, Kind, Release};

use crate::{Basis, Hint};

#[derive(Clone, Copy, Debug, Default)]
pub struct Identified {
    pub entry: Option<&'static Entry>,
    pub release: Release,
    pub has_replied: bool,
    /// Whether it has told a version, even one that makes no sense.
    pub tells_version: bool,
    /// Whether it has answered XTVERSION.
    pub tells_name: bool,
    /// Whether its replies are beyond any physical terminal, whatever `TERM` says.
    pub is_emulated: bool,
    /// The proxy that answers DA1 in the terminal's place, and its version.
    pub proxy: Option<(&'static Entry, Release)>,
    /// The corrections that go with its replies.
    pub corrections: Corrections,
}

impl From<&Hint> for Identified {
    fn from(hint: &Hint) -> Self {
        Self {
            entry: Some(hint.row()),
            release: hint.release(),
            tells_version: hint.version().is_some(),
            ..Self::default()
        }
    }
}

impl Identified {
    /// The version by which to read the database's features: where none is told, the oldest in use.
    pub fn release_in_use(&self) -> Release {
        match (self.release, self.entry.and_then(Entry::oldest)) {
            (Release::Unknown, Some(oldest)) if !self.tells_version => Release::AtLeast(oldest),
            _ => self.release,
        }
    }

    /// Whether it is a multiplexer. If it has no entry, the environment has to tell.
    pub fn is_multiplexer(&self, hints: &[Hint]) -> bool {
        let suspected = |hint: &Hint| {
            hint.row().kind() == Kind::Multiplexer
                && (hint.basis() != Basis::Marker || !self.tells_name)
        };
        match self.entry {
            Some(entry) => entry.kind() == Kind::Multiplexer,
            None => hints.iter().any(suspected),
        }
    }
}
