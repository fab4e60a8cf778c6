//! The versions that entries name, of which there are hundreds.

use crate::version::{FINAL, Version};

/// A [`Version`] in eight bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ShortVersion {
    /// A build number or a date.
    Single(u32),
    Dotted(u16, u16, u16, u8),
    /// Two numbers and the letter of a patch release.
    Lettered(u16, u16, u8),
}

impl ShortVersion {
    pub(crate) fn get(self) -> Version {
        match self {
            Self::Single(number) => Version::single(number),
            Self::Dotted(a, b, c, d) => Version::finished([a.into(), b.into(), c.into(), d.into()]),
            Self::Lettered(a, b, stage) => Version { numbers: [a.into(), b.into(), 0, 0], stage },
        }
    }
}

/// Reads a version that is written in an entry. Entries are constants, so a bad one stops the build.
#[expect(clippy::panic, reason = "evaluated at compile time")]
pub(crate) const fn literal(text: &str) -> ShortVersion {
    let Some(version) = Version::parse(text) else { panic!("not a version") };
    match (version.numbers, version.stage) {
        ([number, 0, 0, 0], FINAL) => ShortVersion::Single(number),
        ([a @ ..=0xffff, b @ ..=0xffff, c @ ..=0xffff, d @ ..=0xff], FINAL) => {
            ShortVersion::Dotted(a as u16, b as u16, c as u16, d as u8)
        }
        ([a @ ..=0xffff, b @ ..=0xffff, 0, 0], letter @ b'a'..) => {
            ShortVersion::Lettered(a as u16, b as u16, letter)
        }
        _ => panic!("the version does not fit: three numbers may reach 65535, and a fourth 255"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_version_equals_the_parsed_one() {
        for text in
            ["379", "20240203", "0.11", "1.139", "3.6a", "0.2026.7.31", "1.4.300", "1.22.10352"]
        {
            assert_eq!(Some(literal(text).get()), Version::parse(text));
        }
    }

    #[test]
    #[should_panic = "does not fit"]
    fn a_number_that_would_be_cut_is_refused() {
        literal("1.22.70000");
    }
}
