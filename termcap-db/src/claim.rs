//! What an entry says of one feature.

use core::fmt;

use crate::short_version::{ShortVersion, literal};
use crate::{Feature, Features, Release, Version};

/// Which versions of a terminal have a feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Support {
    /// All versions in use.
    Always,
    /// None, up to the version that the entry was [checked](crate::Entry::checked) at.
    Never,
    /// This version brought it.
    Since(Version),
    /// This version has it; earlier ones may.
    By(Version),
    /// It is missing before this version; later ones may have it.
    NotBefore(Version),
    /// It is off by default, from the given version if that is known. Only a reply can show it on.
    OptIn(Option<Version>),
    /// The first version lacks it and the second has it. Those between may.
    Between(Version, Version),
}

/// In words, such as `since 1.4`.
impl fmt::Display for Support {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Always => f.write_str("yes"),
            Self::Never => f.write_str("no"),
            Self::Since(version) => write!(f, "since {version}"),
            Self::By(version) => write!(f, "since {version} or earlier"),
            Self::NotBefore(version) => write!(f, "no before {version}, then unknown"),
            Self::OptIn(Some(version)) => write!(f, "opt-in since {version}"),
            Self::OptIn(None) => f.write_str("opt-in"),
            Self::Between(lacking, having) => write!(f, "not in {lacking}, but in {having}"),
        }
    }
}

impl Support {
    pub(crate) fn in_release(self, release: Release) -> Option<bool> {
        match self {
            Self::Always => Some(true),
            Self::Never => Some(false),
            Self::Since(version) => release.reaches(version),
            Self::By(version) => release.reaches(version).filter(|&reached| reached),
            Self::NotBefore(version) | Self::OptIn(Some(version)) => {
                release.reaches(version).filter(|&reached| !reached)
            }
            Self::OptIn(None) => None,
            Self::Between(lacking, having) => match release {
                Release::Exactly(own) if own.series() <= lacking.series() => Some(false),
                _ => Self::By(having).in_release(release),
            },
        }
    }
}

/// A [`Support`] as an entry stores it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum History {
    Always,
    Never,
    Since(ShortVersion),
    By(ShortVersion),
    NotBefore(ShortVersion),
    OptIn(Option<ShortVersion>),
    Between(ShortVersion, ShortVersion),
}

impl History {
    pub(crate) fn support(self) -> Support {
        match self {
            Self::Always => Support::Always,
            Self::Never => Support::Never,
            Self::Since(version) => Support::Since(version.get()),
            Self::By(version) => Support::By(version.get()),
            Self::NotBefore(version) => Support::NotBefore(version.get()),
            Self::OptIn(version) => Support::OptIn(version.map(ShortVersion::get)),
            Self::Between(lacking, having) => Support::Between(lacking.get(), having.get()),
        }
    }
}

/// Features that share one history.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Claim(pub(crate) History, pub(crate) Features);

pub(crate) const fn has(features: &[Feature]) -> Claim {
    Claim(History::Always, Features::of(features))
}

pub(crate) const fn lacks(features: &[Feature]) -> Claim {
    Claim(History::Never, Features::of(features))
}

pub(crate) const fn since(version: &str, features: &[Feature]) -> Claim {
    Claim(History::Since(literal(version)), Features::of(features))
}

pub(crate) const fn by(version: &str, features: &[Feature]) -> Claim {
    Claim(History::By(literal(version)), Features::of(features))
}

pub(crate) const fn between(lacking: &str, having: &str, features: &[Feature]) -> Claim {
    Claim(History::Between(literal(lacking), literal(having)), Features::of(features))
}

pub(crate) const fn not_before(version: &str, features: &[Feature]) -> Claim {
    Claim(History::NotBefore(literal(version)), Features::of(features))
}

pub(crate) const fn opt_in(features: &[Feature]) -> Claim {
    Claim(History::OptIn(None), Features::of(features))
}

pub(crate) const fn opt_in_since(version: &str, features: &[Feature]) -> Claim {
    Claim(History::OptIn(Some(literal(version))), Features::of(features))
}
