//! OSC 52, which writes to the clipboard.

use std::fmt::{self, Write};

use termcap_db::Feature;

use crate::profile::Profile;

const BASE64: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/// Where to copy to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Selection {
    /// The clipboard.
    Clipboard,
    /// The primary selection, which the middle button pastes.
    Primary,
    /// The clipboard, and the primary selection too where that works.
    Both,
}

struct Copied<'a> {
    targets: &'static str,
    text: &'a str,
}

/// # The clipboard
impl Profile {
    /// The sequence that copies `text`, or nothing if the terminal's tier does not reach `selection`.
    ///
    /// Check [`clipboard`](Self::clipboard) to know when to fall back on another way.
    ///
    /// ```
    /// print!("{}", termcap::get().copy("text", termcap::Selection::Both));
    /// ```
    pub fn copy<'a>(&self, text: &'a str, selection: Selection) -> impl fmt::Display + use<'a> {
        let targets = match (selection, self.supports(Feature::PrimarySelection)) {
            _ if !self.may_use(Feature::ClipboardWrite) => "",
            (Selection::Primary, false) => "",
            (Selection::Primary, true) => "p",
            (Selection::Both, true) => "cp",
            _ => "c",
        };
        Copied { targets, text }
    }
}

impl fmt::Display for Copied<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.targets.is_empty() {
            return Ok(());
        }
        // Built whole, so that an unbuffered writer is not given one letter at a time.
        let mut sequence = String::with_capacity(self.text.len() / 3 * 4 + 16);
        write!(sequence, "\x1b]52;{};", self.targets)?;
        for group in self.text.as_bytes().chunks(3) {
            let bits = group
                .iter()
                .zip([16, 8, 0])
                .fold(0, |bits, (&byte, shift)| bits | usize::from(byte) << shift);
            for (place, shift) in [18, 12, 6, 0].into_iter().enumerate() {
                sequence.push(if place <= group.len() {
                    BASE64[bits >> shift & 63].into()
                } else {
                    '='
                });
            }
        }
        sequence.push_str("\x1b\\");
        f.write_str(&sequence)
    }
}
