//! OSC 9;4, which shows progress in a tab, a title bar or a task bar.
//!
//! <https://conemu.github.io/en/AnsiEscapeCodes.html#ConEmu_specific_OSC>

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};

use termcap_db::Feature;

use crate::profile::Profile;

const CLEAR: &str = "\x1b]9;4;0\x1b\\";

/// Whether this process has ever made a sequence that shows progress.
static HAS_SHOWN: AtomicBool = AtomicBool::new(false);

/// The state of a progress indicator. A percentage above 100 counts as 100.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// No indicator is shown.
    Clear,
    /// The work has come this far.
    Percent(u8),
    /// The work has failed at this percentage.
    Error(u8),
    /// The work goes on, and nobody knows how far it has come.
    Indeterminate,
    /// The work is waiting at this percentage.
    Paused(u8),
}

/// # Progress
impl Profile {
    /// The sequence for `progress`.
    ///
    /// It displays as nothing unless the terminal is known to have the indicator, since several
    /// others would show a notification. End with [`Progress::Clear`]. A
    /// [`Session`](crate::Session) does that by itself whenever it leaves the terminal.
    ///
    /// ```
    /// use termcap::{Profile, Progress};
    ///
    /// let half = Progress::Percent(50);
    /// assert_eq!(Profile::made_up("kitty 0.40").progress(half).to_string(), "\x1b]9;4;1;50\x1b\\");
    /// assert_eq!(Profile::made_up("kitty 0.30").progress(half).to_string(), "");
    /// ```
    #[must_use = "it does nothing until it is printed"]
    pub fn progress(&self, progress: Progress) -> impl fmt::Display + use<> {
        if !self.may_use(Feature::Progress) {
            return String::new();
        }
        let (state, percent) = match progress {
            Progress::Clear => return CLEAR.into(),
            Progress::Percent(percent) => (1, percent),
            Progress::Error(percent) => (2, percent),
            Progress::Indeterminate => (3, 0),
            Progress::Paused(percent) => (4, percent),
        };
        HAS_SHOWN.store(true, Ordering::SeqCst);
        format!("\x1b]9;4;{state};{}\x1b\\", percent.min(100))
    }
}

/// What a session writes as it leaves. A program that has shown no progress leaves its parent's alone.
/// It is async-signal-safe.
pub(crate) fn clearing_own_progress() -> &'static [u8] {
    if HAS_SHOWN.load(Ordering::SeqCst) { CLEAR.as_bytes() } else { b"" }
}
