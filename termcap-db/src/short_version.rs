//! The versions that entries name, of which there are hundreds.

use crate::Version;

/// A [`Version`] in eight bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ShortVersion {
    /// A build number or a date.
    Single(u32),
    Dotted(u16, u16, u8, u8),
}

impl ShortVersion {
    pub(crate) fn get(self) -> Version {
        Version::finished(match self {
            Self::Single(number) => [number, 0, 0, 0],
            Self::Dotted(a, b, c, d) => [a.into(), b.into(), c.into(), d.into()],
        })
    }
}

/// Reads a version that is written in an entry. Entries are constants, so a bad one stops the build.
#[expect(clippy::panic, reason = "evaluated at compile time")]
pub(crate) const fn literal(text: &str) -> ShortVersion {
    let Some(version) = Version::parse(text) else { panic!("not a version") };
    match version.numbers_if_finished() {
        Some([number, 0, 0, 0]) => ShortVersion::Single(number),
        Some([a @ ..=0xffff, b @ ..=0xffff, c @ ..=0xff, d @ ..=0xff]) => {
            ShortVersion::Dotted(a as u16, b as u16, c as u8, d as u8)
        }
        _ => panic!("the version does not fit in a `ShortVersion`"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_version_equals_the_parsed_one() {
        for text in ["379", "20240203", "0.11", "1.139", "0.2026.7.31"] {
            assert_eq!(Some(literal(text).get()), Version::parse(text));
        }
    }

    #[test]
    #[should_panic = "does not fit"]
    fn a_number_that_would_be_cut_is_refused() {
        literal("1.22.10352");
    }
}
