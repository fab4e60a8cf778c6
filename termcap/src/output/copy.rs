//! Choosing the selections to copy to.

use std::fmt;

use termcap_db::Feature;
use termcap_parse::output::{copy, copy_len};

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
        let len = copy_len(text);
        let is_too_long =
            self.entries().any(|(entry, _)| entry.max_osc_len().is_some_and(|max| len > max));
        let targets: &[char] = match (selection, self.supports(Feature::PrimarySelection)) {
            _ if is_too_long || !self.may_use(Feature::ClipboardWrite) => &[],
            (Selection::Primary, false) => &[],
            (Selection::Primary, true) => &['p'],
            (Selection::Both, true) => &['c', 'p'],
            _ => &['c'],
        };
        copy(text, targets)
    }
}
