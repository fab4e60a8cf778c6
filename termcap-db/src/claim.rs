//! What an entry says of one feature.

use crate::version::literal;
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

/// Features that share one history.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Claim(pub(crate) Support, pub(crate) Features);

pub(crate) const fn has(features: &[Feature]) -> Claim {
    Claim(Support::Always, Features::of(features))
}

pub(crate) const fn lacks(features: &[Feature]) -> Claim {
    Claim(Support::Never, Features::of(features))
}

pub(crate) const fn since(version: &str, features: &[Feature]) -> Claim {
    Claim(Support::Since(literal(version)), Features::of(features))
}

pub(crate) const fn by(version: &str, features: &[Feature]) -> Claim {
    Claim(Support::By(literal(version)), Features::of(features))
}

pub(crate) const fn between(lacking: &str, having: &str, features: &[Feature]) -> Claim {
    Claim(Support::Between(literal(lacking), literal(having)), Features::of(features))
}

pub(crate) const fn not_before(version: &str, features: &[Feature]) -> Claim {
    Claim(Support::NotBefore(literal(version)), Features::of(features))
}

pub(crate) const fn opt_in(features: &[Feature]) -> Claim {
    Claim(Support::OptIn(None), Features::of(features))
}

pub(crate) const fn opt_in_since(version: &str, features: &[Feature]) -> Claim {
    Claim(Support::OptIn(Some(literal(version))), Features::of(features))
}
