//! How a terminal is recognised: by environment variables, and by its DA1 and DA2 replies.

use crate::short_version::{ShortVersion, literal};
use crate::{Corrections, Quirk};

/// A terminal-specific environment variable. Terminals started from that one inherit it, so it may be stale.
#[derive(Clone, Copy, Debug)]
pub struct Marker {
    variable: &'static str,
    value: Option<&'static str>,
    part: &'static str,
    version_variable: Option<&'static str>,
    quirks: &'static [Quirk],
    corrections: Option<&'static Corrections>,
}

impl Marker {
    /// The variable's name.
    pub const fn variable(&self) -> &'static str {
        self.variable
    }

    /// The value that it must have, in any case. `None` means that any value will do.
    pub const fn value(&self) -> Option<&'static str> {
        self.value
    }

    /// The variable that holds the terminal's version when this variable is set.
    pub const fn version_variable(&self) -> Option<&'static str> {
        self.version_variable
    }

    /// Whether the variable shows this terminal when it holds `found`.
    pub fn is_shown_by(&self, found: &str) -> bool {
        self.value.is_none_or(|value| value.eq_ignore_ascii_case(found))
            && (self.part.is_empty()
                || found
                    .as_bytes()
                    .windows(self.part.len())
                    .any(|part| part == self.part.as_bytes()))
    }

    pub(crate) const fn containing(mut self, part: &'static str) -> Self {
        self.part = part;
        self
    }

    /// The quirks of the host program that sets it.
    pub const fn quirks(&self) -> &'static [Quirk] {
        self.quirks
    }

    pub(crate) const fn with(mut self, quirks: &'static [Quirk]) -> Self {
        self.quirks = quirks;
        self
    }

    /// What the host program that sets it changes about the features.
    #[doc(hidden)]
    pub fn corrections(&self) -> Corrections {
        self.corrections.copied().unwrap_or_default()
    }

    pub(crate) const fn but(mut self, corrections: &'static Corrections) -> Self {
        self.corrections = Some(corrections);
        self
    }

    pub(crate) const fn version_in(mut self, variable: &'static str) -> Self {
        self.version_variable = Some(variable);
        self
    }
}

pub(crate) const fn set(variable: &'static str) -> Marker {
    Marker {
        variable,
        value: None,
        part: "",
        version_variable: None,
        quirks: &[],
        corrections: None,
    }
}

pub(crate) const fn versioned(variable: &'static str) -> Marker {
    set(variable).version_in(variable)
}

pub(crate) const fn equals(variable: &'static str, value: &'static str) -> Marker {
    Marker { value: Some(value), ..set(variable) }
}

pub(crate) const fn program(name: &'static str) -> Marker {
    equals("TERM_PROGRAM", name).version_in("TERM_PROGRAM_VERSION")
}

/// How firmly a sign points at one terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    /// It is this terminal's own.
    Own,
    /// Other terminals show it too.
    Shared,
}

/// A pair of replies, each written as its parameters. `?` is any number, `#` is the version, and
/// `*` is any number of further parameters. An empty DA2 is no reply.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub(crate) primary: &'static str,
    pub(crate) secondary: &'static str,
    pub(crate) naming: Naming,
    pub(crate) from: Option<ShortVersion>,
    pub(crate) before: Option<ShortVersion>,
    pub(crate) quirk: Option<Quirk>,
    pub(crate) corrections: Option<&'static Corrections>,
}

pub(crate) const fn own(primary: &'static str, secondary: &'static str) -> Shape {
    Shape {
        primary,
        secondary,
        naming: Naming::Own,
        from: None,
        before: None,
        quirk: None,
        corrections: None,
    }
}

pub(crate) const fn shared(primary: &'static str, secondary: &'static str) -> Shape {
    Shape { naming: Naming::Shared, ..own(primary, secondary) }
}

impl Shape {
    pub(crate) const fn from(mut self, version: &str) -> Self {
        self.from = Some(literal(version));
        self
    }

    /// The quirk goes with these replies, not with a version.
    pub(crate) const fn with(mut self, quirk: Quirk) -> Self {
        self.quirk = Some(quirk);
        self
    }

    /// The corrections go with these replies, not with a version.
    pub(crate) const fn but(mut self, corrections: &'static Corrections) -> Self {
        self.corrections = Some(corrections);
        self
    }

    pub(crate) const fn before(mut self, version: &str) -> Self {
        self.before = Some(literal(version));
        self
    }
}

/// `None` if `numbers` do not fit `pattern`; else the number at `#`, if there is one.
pub(crate) fn matches(
    pattern: &str,
    numbers: impl IntoIterator<Item = u32>,
) -> Option<Option<u32>> {
    let mut numbers = numbers.into_iter();
    let mut version = None;
    let value =
        |digits: &[u8]| digits.iter().fold(0, |value, digit| value * 10 + u32::from(digit - b'0'));
    for token in pattern.as_bytes().split(|&byte| byte == b';').filter(|token| !token.is_empty()) {
        match (token, numbers.next()) {
            (b"*", _) => return Some(version),
            (b"#", Some(number)) => version = Some(number),
            (b"?", Some(_)) => {}
            (digits, Some(number)) if value(digits) == number => {}
            _ => return None,
        }
    }
    numbers.next().is_none().then_some(version)
}

/// How a terminal's DA1 and DA2 replies fit an entry. For the termcap crates only.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fit {
    /// Whether the replies are enough to name the terminal.
    pub naming: Naming,
    /// The version number in DA2, as sent, if it is the product's own.
    pub version: Option<u32>,
    /// What the replies show of the version.
    pub release: crate::Release,
    /// A quirk that goes with these replies.
    pub quirk: Option<Quirk>,
    pub corrections: Corrections,
}

/// Whether replies that fit no entry look like those of tmux or screen. For the termcap crates only.
///
/// Both call themselves a VT100 in DA1. Their DA2 model spells a letter, `T` or `S`, which is above
/// any model number that DEC gave out. Neither has a text colour of its own to report.
#[doc(hidden)]
pub fn resembles_multiplexer(class: Option<u16>, model: Option<u32>, ignores_colors: bool) -> bool {
    const VT100: u16 = 1;
    const LAST_DEC_MODEL: u32 = 65;
    class == Some(VT100) && (model > Some(LAST_DEC_MODEL) || ignores_colors)
}
