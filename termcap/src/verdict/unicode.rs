//! Whether to draw with Unicode or with ASCII.

use termcap_db::Quirk;
use termcap_query::Console;

use super::Verdict;
use crate::profile::{Fact, Source};

impl Verdict<'_> {
    pub(super) fn unicode(&self) -> Fact<bool> {
        let env = &self.setup.env;
        // A server on Windows may be given the variables of a client that has a locale.
        let is_windows =
            env.get("OS") == Some("Windows_NT") || (cfg!(windows) && env.charset().is_none());
        // Windows has no locale variables, and its console takes Unicode, but the font of an old
        // console window lacks much of it. Any other terminal there can be recognised.
        let is_modern =
            self.identity.entry.is_some_and(|entry| entry.id() != Console::Conhost.id())
                || !self.setup.hints.is_empty()
                || env.is_ci()
                || env.get("TERM").is_some_and(|term| term.starts_with("xterm"));
        Fact::maybe(env.forced_unicode(), Source::Override)
            .or((!self.setup.is_direct).then_some(true), Source::Default)
            .or(self.has_quirk(Quirk::SmallFont).then_some(false), Source::Table)
            .or((is_windows && is_modern).then_some(true), Source::Env)
            .or(env.charset().map(|charset| charset == "UTF-8"), Source::Env)
            .or(Some(false), Source::Default)
    }
}
