//! The widths that an entry lists for a range of versions.

use crate::short_version::{ShortVersion, literal};
use crate::{Release, Version, Widths};

/// How a terminal treats particular characters, which no sample can show. For the termcap crates only.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct WidthExceptions {
    /// Narrow characters to which it gives two cells.
    pub wide: &'static [char],
    /// If it joins a skin tone only to some emoji, the first and last of each range of them.
    pub skin_tone_bases: Option<&'static [(char, char)]>,
    /// The bytes of UTF-8 that one cell holds. A character that does not fit starts another cell.
    pub max_cell_len: usize,
}

impl WidthExceptions {
    /// Those of a terminal that has none.
    pub const NONE: Self = Self { wide: &[], skin_tone_bases: None, max_cell_len: usize::MAX };
}

/// Widths that were measured in two versions, and so are taken to hold between them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measured {
    first: ShortVersion,
    last: ShortVersion,
    pub(crate) widths: Widths,
    pub(crate) exceptions: Option<&'static WidthExceptions>,
}

/// They also hold for the patch releases of `last`.
pub(crate) const fn measured(first: &str, last: &str, widths: Widths) -> Measured {
    Measured { first: literal(first), last: literal(last), widths, exceptions: None }
}

impl Measured {
    pub(crate) const fn except(self, exceptions: &'static WidthExceptions) -> Self {
        Self { exceptions: Some(exceptions), ..self }
    }

    /// `checked` is the newest version that a lower bound can stand for.
    pub(crate) fn covers(&self, release: Release, checked: Option<Version>) -> bool {
        let (least, most) = match release {
            Release::Exactly(version) => (version, version),
            Release::AtLeast(version) => (version, checked.unwrap_or(version).max(version)),
            Release::Unknown => return false,
        };
        self.first.get() <= least && most.series() <= self.last.get().series()
    }
}
