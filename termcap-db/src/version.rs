//! Version numbers that compare as their products intend.

const PARTS: usize = 4;
const PRERELEASE: u8 = 0;
pub(crate) const FINAL: u8 = 1;

/// A version, for comparing.
///
/// ```
/// use termcap_db::Version;
/// let v = |text| Version::parse(text).unwrap();
/// assert!(v("3.3") < v("3.3a") && v("3.3a") < v("next-3.4") && v("next-3.4") < v("3.4"));
/// assert!(v("20230712-072601-f4abf8fd") < v("20240203-110809"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Version {
    pub(crate) numbers: [u32; PARTS],
    /// [`PRERELEASE`], [`FINAL`], or the letter of a patch release.
    pub(crate) stage: u8,
}

impl Version {
    /// Reads the first version in `text`. `None` if it has no digits or a number overflows.
    ///
    /// Up to four numbers count, then a patch letter (`3.3a`) or a mark of a prerelease
    /// (`next-`, `-alpha`, `-beta`, `-rc`, `-dev`, `-pre`). Build hashes do not count.
    pub const fn parse(text: &str) -> Option<Self> {
        let mut rest = text.as_bytes();
        let announced = matches!(rest, [b'n', b'e', b'x', b't', b'-', ..]);
        while let [first, tail @ ..] = rest {
            if first.is_ascii_digit() {
                break;
            }
            rest = tail;
        }
        if rest.is_empty() {
            return None;
        }
        let mut numbers = [0u32; PARTS];
        let mut count = 0;
        loop {
            while let [digit @ b'0'..=b'9', tail @ ..] = rest {
                let number = numbers[count] as u64 * 10 + (*digit - b'0') as u64;
                if number > u32::MAX as u64 {
                    return None;
                }
                numbers[count] = number as u32;
                rest = tail;
            }
            count += 1;
            rest = match rest {
                [b'.', b'0'..=b'9', ..] if count < PARTS => rest.split_at(1).1,
                // A date goes on with the time of day after a hyphen.
                [b'-', tail @ ..] if count == 1 && is_time(tail) => tail,
                _ => break,
            };
        }
        let stage = match rest {
            _ if announced => PRERELEASE,
            [letter @ b'a'..=b'z'] => *letter,
            [b'-', b'a', b'l', b'p', ..]
            | [b'-', b'b', b'e', b't', ..]
            | [b'-', b'r', b'c', ..] => PRERELEASE,
            [b'-', b'd', b'e', b'v', ..] | [b'-', b'p', b'r', b'e', ..] => PRERELEASE,
            _ => FINAL,
        };
        Some(Self { numbers, stage })
    }

    pub(crate) const fn finished(numbers: [u32; PARTS]) -> Self {
        Self { numbers, stage: FINAL }
    }

    pub(crate) fn single(number: u32) -> Self {
        Self::finished([number, 0, 0, 0])
    }

    /// Reads `major × 10000 + minor × 100 + patch`.
    pub(crate) fn packed(number: u32) -> Self {
        Self::finished([number / 10000, number / 100 % 100, number % 100, 0])
    }

    /// The first two numbers, which its patch releases share.
    pub(crate) fn series(self) -> [u32; 2] {
        [self.numbers[0], self.numbers[1]]
    }

    /// Whether it is `0.` and then a date, such as `0.20250114`.
    pub(crate) fn is_dated_zero(self) -> bool {
        self.numbers[0] == 0
            && self.numbers.iter().any(|number| (20_000_101..21_000_101).contains(number))
    }

    /// Whether this is a build from before `other` was finished, which may have some of its work.
    fn leads_up_to(self, other: Self) -> bool {
        self.stage == PRERELEASE && self.numbers == other.numbers
    }
}

const fn is_time(text: &[u8]) -> bool {
    let mut digits = 0;
    while digits < text.len() && text[digits].is_ascii_digit() {
        digits += 1;
    }
    digits == 6 && (text.len() == 6 || text[6] == b'-')
}

/// The error from parsing a text with no version in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NotAVersion;

impl core::fmt::Display for NotAVersion {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("not a version")
    }
}

impl core::error::Error for NotAVersion {}

impl core::str::FromStr for Version {
    type Err = NotAVersion;

    fn from_str(text: &str) -> Result<Self, NotAVersion> {
        Self::parse(text).ok_or(NotAVersion)
    }
}

/// The numbers with dots between them, without zeros at the end.
impl core::fmt::Display for Version {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        // A small number is a major version, and reads better with its minor.
        let least = usize::from(self.numbers[0] < 100);
        let last = self.numbers.iter().rposition(|&number| number != 0).unwrap_or(0).max(least);
        write!(f, "{}", self.numbers[0])?;
        self.numbers[1..=last].iter().try_for_each(|number| write!(f, ".{number}"))?;
        match self.stage {
            PRERELEASE => f.write_str("-pre"),
            FINAL => Ok(()),
            letter => write!(f, "{}", char::from(letter)),
        }
    }
}

/// What is known of a terminal's version.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Release {
    /// Nothing.
    #[default]
    Unknown,
    /// This version or a later one.
    AtLeast(Version),
    /// This version.
    Exactly(Version),
}

impl Release {
    /// Whether it is known to be later than `version` and all its patch releases.
    pub fn is_beyond(self, version: Version) -> bool {
        matches!(self, Self::Exactly(own) | Self::AtLeast(own) if own.series() > version.series())
    }

    /// Whether the terminal is `version` or later, if that can be told.
    pub fn reaches(self, version: Version) -> Option<bool> {
        match self {
            Self::AtLeast(known) | Self::Exactly(known) if known >= version => Some(true),
            Self::Exactly(known) if !known.leads_up_to(version) => Some(false),
            _ => None,
        }
    }
}
