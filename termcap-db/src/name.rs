//! Short names that can be copied and printed.

use core::fmt;
use core::ops::Deref;

/// A terminal's id, a version or a charset: a few printable ASCII characters, stored inline.
///
/// ```
/// use termcap_db::Name;
/// assert_eq!(Name::new("kitty").unwrap(), "kitty");
/// assert_eq!(Name::new("\x1b[2J"), None);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name {
    bytes: [u8; Self::MAX_LEN],
    len: u8,
}

impl Name {
    /// The most bytes in a name. The longest that a terminal is known to send has about 30.
    pub const MAX_LEN: usize = 63;

    /// A name, or `None` if `text` is empty, too long, or not all printable ASCII.
    pub fn new(text: &str) -> Option<Self> {
        let mut bytes = [0; Self::MAX_LEN];
        bytes.get_mut(..text.len())?.copy_from_slice(text.as_bytes());
        let printable = !text.is_empty() && text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
        printable.then_some(Self { bytes, len: text.len() as u8 })
    }

    /// The text.
    pub fn as_str(&self) -> &str {
        core::str::from_utf8(&self.bytes[..usize::from(self.len)]).unwrap_or_default()
    }
}

impl Deref for Name {
    type Target = str;

    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl PartialEq<&str> for Name {
    fn eq(&self, other: &&str) -> bool {
        self.bytes[..usize::from(self.len)] == *other.as_bytes()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
