//! How a terminal writes its version, and which texts make no sense as one.

use crate::short_version::ShortVersion;
use crate::{Release, Version};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Numbering {
    Plain,
    /// A bare number is `major × 10000 + minor × 100 + patch`.
    Packed,
    /// A date, `YYYYMMDD`. Packages of a snapshot end in `YYYY-MM-DD`.
    Dated,
    /// DA2 numbers a library. Each pair is a number and the first product version to carry it.
    Library(&'static [(u32, ShortVersion)]),
    /// XTVERSION numbers the engine that it is built on. Only its variables number the product.
    Engine,
    /// The same, but its forks set those variables too. Its own versions run from the first to below the second.
    EngineAndForks(ShortVersion, ShortVersion),
}

impl Numbering {
    /// Reads the number in a DA2 reply.
    pub(crate) fn of_number(self, number: u32) -> Release {
        match self {
            Self::Packed => Release::Exactly(Version::packed(number)),
            Self::Plain | Self::Dated | Self::Engine | Self::EngineAndForks(..) => {
                Release::Exactly(Version::single(number))
            }
            Self::Library(firsts) => {
                let reached = firsts.iter().rfind(|(first, _)| *first <= number);
                reached.map_or(Release::Unknown, |&(_, version)| Release::AtLeast(version.get()))
            }
        }
    }

    pub(crate) fn is_of_fork(self, text: &str) -> bool {
        let Self::EngineAndForks(first, end) = self else { return false };
        Version::parse(text).is_some_and(|version| !(first.get()..end.get()).contains(&version))
    }

    /// Reads a version as written in XTVERSION or in a variable.
    pub(crate) fn of_text(self, text: &str) -> Option<Version> {
        match (self, text.parse()) {
            (Self::Packed, Ok(number)) => Some(Version::packed(number)),
            (Self::Dated, _) if has_word(text, &["unstable"]) => date_at_end(text),
            _ if starts_as_version(text) => Version::parse(text),
            _ => None,
        }
    }
}

/// A commit's hash or a branch's name may have digits too.
fn starts_as_version(text: &str) -> bool {
    let text =
        ["next-", "XTerm(", "v"].iter().find_map(|word| text.strip_prefix(word)).unwrap_or(text);
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    rest.len() < text.len() && !rest.starts_with(|c: char| c.is_ascii_alphabetic())
}

fn date_at_end(text: &str) -> Option<Version> {
    let mut fields = text
        .as_bytes()
        .rsplit(|&byte| byte == b'-')
        .map(|field| core::str::from_utf8(field).ok()?.parse::<u16>().ok().map(u32::from));
    let day = fields.next()??;
    let month = fields.next()??;
    let year = fields.next()??;
    Some(Version::single(year * 10000 + month * 100 + day))
}

/// Whether `text` names a build from a branch, whose number may have nothing to do with a release's.
pub(crate) fn is_development_build(text: &str) -> bool {
    const WORDS: [&str; 8] = ["nightly", "dev", "master", "main", "tip", "head", "git", "snapshot"];
    has_word(text, &WORDS) || Version::parse(text).is_some_and(Version::is_dated_zero)
}

fn has_word(text: &str, known: &[&str]) -> bool {
    let mut words = text.as_bytes().split(|byte| !byte.is_ascii_alphabetic());
    words.any(|word| known.iter().any(|known| known.as_bytes().eq_ignore_ascii_case(word)))
}
