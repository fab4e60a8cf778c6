//! Whether to draw with Unicode or with ASCII.

use termcap_db::{Entry, Quirk};

use super::{Finding, Ground, Verdict};
use crate::Output;
use crate::variables::TERM;

impl Verdict<'_> {
    pub fn unicode(&self, output: Output) -> Finding<bool> {
        if let Some(forced) = self.env.forced_unicode() {
            return Ground::Override.gives(forced);
        }
        let charset = self.env.charset();
        let by_locale = Ground::Environment.may_give(charset.map(|charset| charset == "UTF-8"));
        if output == Output::Redirected {
            return by_locale.unwrap_or(Ground::Default.gives(true));
        }
        if self.has_quirk(Quirk::SmallFont) {
            return Ground::Database.gives(false);
        }
        // A server on Windows may be given the variables of a client that has a locale.
        let is_windows = self.is_on_windows() || (cfg!(windows) && charset.is_none());
        if is_windows && self.is_beyond_an_old_console() {
            return Ground::Environment.gives(true);
        }
        match by_locale {
            Some(finding) => finding,
            None if self.terminal.entry.is_some_and(Entry::reads_utf8) => {
                Ground::Database.gives(true)
            }
            None => Ground::Default.gives(false),
        }
    }

    /// Windows has no locale variables, and its console takes Unicode, but the font of an old
    /// console window lacks much of it. Any other terminal there can be recognised.
    fn is_beyond_an_old_console(&self) -> bool {
        (self.terminal.entry.is_some() && !self.has_quirk(Quirk::SparseFont))
            || !self.hints.is_empty()
            || self.env.is_ci()
            || self.env.value(TERM).is_some_and(|term| term.starts_with("xterm"))
    }
}
