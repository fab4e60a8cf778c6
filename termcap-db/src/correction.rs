//! Features about which a terminal's own replies cannot be believed.

use crate::{Feature, Features};

/// What holds for a feature, whatever the terminal replies. For the termcap crates only.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Correction {
    Has,
    Lacks,
    Unknown,
}

/// Where a terminal runs, as far as its entry cares. For the termcap crates only.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    Windows,
    MacOs,
    /// Beyond ssh, on any system.
    Remote,
    /// In a web page that code-server serves.
    Browser,
}

/// A correction for each of some features. For the termcap crates only.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Corrections {
    has: Features,
    lacks: Features,
    unknown: Features,
}

impl Corrections {
    pub(crate) const NONE: Self =
        Self { has: Features::NONE, lacks: Features::NONE, unknown: Features::NONE };

    pub const fn union(self, other: Self) -> Self {
        Self {
            has: self.has.union(other.has),
            lacks: self.lacks.union(other.lacks),
            unknown: self.unknown.union(other.unknown),
        }
    }

    pub fn of(&self, feature: Feature) -> Option<Correction> {
        let sets = [
            (self.lacks, Correction::Lacks),
            (self.unknown, Correction::Unknown),
            (self.has, Correction::Has),
        ];
        sets.into_iter().find(|(set, _)| set.contains(feature)).map(|(_, correction)| correction)
    }
}

pub(crate) const fn really_has(features: &[Feature]) -> Corrections {
    Corrections { has: Features::of(features), ..Corrections::NONE }
}

pub(crate) const fn really_lacks(features: &[Feature]) -> Corrections {
    Corrections { lacks: Features::of(features), ..Corrections::NONE }
}

/// It claims them, but whether they work depends on a setting or on another program.
pub(crate) const fn may_lack(features: &[Feature]) -> Corrections {
    Corrections { unknown: Features::of(features), ..Corrections::NONE }
}
