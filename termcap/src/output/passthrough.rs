//! Getting a sequence through a multiplexer to the outer terminal.

use termcap_db::{Entry, Kind, Wrapper};
use termcap_parse::output::{through_screen, through_tmux};

use crate::profile::Profile;

/// # Getting through a multiplexer
impl Profile {
    /// Wraps `sequence`, which is your own and is sent as it is, to reach the outer terminal.
    ///
    /// Outside a multiplexer it comes back unchanged. `None` means that there is no way through:
    /// the multiplexer has none, or [`passthrough`](Self::passthrough) is known to be off, or it
    /// is GNU screen and `sequence` is not all ASCII.
    ///
    /// ```
    /// let term = termcap::Options::new().variables([("TERM", "tmux-256color")]).detect_from_env();
    /// assert_eq!(term.wrap_for_outer(b"\x1b]9;hi\x07").unwrap(), b"\x1bPtmux;\x1b\x1b]9;hi\x07\x1b\\");
    /// ```
    pub fn wrap_for_outer(&self, sequence: &[u8]) -> Option<Vec<u8>> {
        if self.passthrough().is_no() {
            return None;
        }
        let ids = [self.outer_terminal(), self.multiplexer()];
        let entries = ids.into_iter().filter_map(|id| Entry::by_id(&id.value()?));
        let mut wrapped = sequence.to_vec();
        for multiplexer in entries.filter(|entry| entry.kind() == Kind::Multiplexer) {
            wrapped = match multiplexer.wrapper()? {
                Wrapper::Tmux => through_tmux(&wrapped),
                Wrapper::Screen => through_screen(&wrapped)?,
                _ => return None,
            };
        }
        Some(wrapped)
    }
}
