//! Whether to draw with Unicode or with ASCII.

use termcap_db::{Entry, Wrapper};

use super::Verdict;
use super::finding::fact;
use crate::profile::{Fact, Source};

impl Verdict<'_> {
    pub(super) fn unicode(&self) -> Fact<bool> {
        let by_env = fact(Some(self.by_env.unicode(self.setup.is_direct().into())));
        if !self.setup.is_direct()
            || by_env.source() == Source::Override
            || !self.is_in_local_tmux()
        {
            return by_env;
        }
        // tmux draws underscores for a client without UTF-8, whatever the locale in the pane is.
        match self.evidence.outer.as_ref().map(|outer| outer.takes_utf8) {
            Some(Some(false)) => Fact::new(false, Source::Query),
            Some(Some(true)) if by_env.source() == Source::Default => {
                Fact::new(true, Source::Query)
            }
            None if by_env.is_yes() && !self.evidence.is_empty() => Fact::UNKNOWN,
            _ => by_env,
        }
    }

    /// Whether the terminal is a tmux that could be asked about its client.
    fn is_in_local_tmux(&self) -> bool {
        self.setup.env.get("TMUX").is_some()
            && self.identity.entry.and_then(Entry::wrapper) == Some(Wrapper::Tmux)
    }
}
