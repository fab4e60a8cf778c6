//! Text that is safe to show, and to embed in a sequence.

use alloc::string::String;
use core::fmt::{self, Write};
use core::ops::Deref;

/// A string without control characters, so it can neither start nor end an escape sequence.
///
/// ```
/// assert_eq!(termcap_parse::Text::new("a\x1b[2J\u{9b}b").as_str(), "a[2Jb");
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Text(String);

impl Text {
    /// Copies `text`, leaving out C0 and C1 controls, DEL, line separators and direction overrides.
    pub fn new(text: &str) -> Self {
        if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            return Self(text.into());
        }
        Self(text.chars().filter(|&c| Self::allows(c)).collect())
    }

    pub(crate) fn allows(c: char) -> bool {
        !c.is_control() && !matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Self {
        match core::str::from_utf8(bytes) {
            Ok(text) => Self::new(text),
            Err(_) => Self::new(&String::from_utf8_lossy(bytes)),
        }
    }

    /// Decodes hex pairs. Capability strings hold controls on purpose, so those are spelled out
    /// as terminfo source does, not dropped.
    pub(crate) fn from_hex(hex: &[u8]) -> Option<Self> {
        let mut text = String::with_capacity(hex.len() / 2);
        for pair in hex.chunks(2) {
            let &[high, low] = pair else { return None };
            match hex_digit(high)? << 4 | hex_digit(low)? {
                byte @ b' '..=b'~' => text.push(byte.into()),
                b'\x1b' => text.push_str("\\E"),
                byte => write!(text, "\\{byte:03o}").ok()?,
            }
        }
        Some(Self(text))
    }
}

pub(crate) fn hex_digit(byte: u8) -> Option<u8> {
    char::from(byte).to_digit(16).map(|digit| digit as u8)
}

/// Reads ASCII digits. No digits are zero, as in a CSI parameter; overflow is `None`.
pub(crate) fn decimal(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0u32, |number, &digit| {
        number.checked_mul(10)?.checked_add(char::from(digit).to_digit(10)?)
    })
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
