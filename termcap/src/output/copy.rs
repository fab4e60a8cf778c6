//! OSC 52, which writes to the clipboard.

use std::fmt;

use termcap_db::Feature;
use termcap_parse::output::base64;

use crate::profile::Profile;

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
    /// One sequence is written for each, since not every terminal takes a list.
    targets: &'static [char],
    text: &'a str,
}

/// # The clipboard
impl Profile {
    /// The sequences that copy `text`.
    ///
    /// They are empty if the terminal cannot write to `selection`, or is known not to take a text this
    /// long. Check for that, or check [`clipboard`](Self::clipboard), to fall back on another way.
    ///
    /// ```
    /// print!("{}", termcap::get().copy("text", termcap::Selection::Both));
    /// ```
    pub fn copy<'a>(&self, text: &'a str, selection: Selection) -> impl fmt::Display + use<'a> {
        let len = "52;c;".len() + text.len().div_ceil(3) * 4;
        let is_too_long =
            self.entries().any(|(entry, _)| entry.max_osc_len().is_some_and(|max| len > max));
        let targets: &[char] = match (selection, self.supports(Feature::PrimarySelection)) {
            _ if is_too_long || !self.may_use(Feature::ClipboardWrite) => &[],
            (Selection::Primary, false) => &[],
            (Selection::Primary, true) => &['p'],
            (Selection::Both, true) => &['c', 'p'],
            _ => &['c'],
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
        let encoded = base64(self.text.as_bytes());
        self.targets
            .iter()
            .try_for_each(|target| f.write_str(&format!("\x1b]52;{target};{encoded}\x1b\\")))
    }
}
