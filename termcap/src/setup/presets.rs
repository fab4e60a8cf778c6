//! The options that suit each kind of program.

use super::options::{Cadence, ColorQueries, Options, StdinUse};
use crate::profile::Need;

impl Options {
    /// For a command that prints and exits, such as `ls` or a build tool.
    ///
    /// ```no_run
    /// use termcap::{Options, Theme};
    ///
    /// let term = Options::for_command().get();
    /// let is_light = term.theme().value() == Some(Theme::Light);
    /// ```
    ///
    /// Keys that are typed during a probe are lost to the shell, so a command asks rarely, and keeps
    /// the replies in the disk cache.
    ///
    /// - A local terminal is asked on each run, in one round trip, so a new theme shows at once. On a
    ///   slow link the terminal is asked again only after five minutes, and in a loop once a second.
    /// - Where the terminal cannot be asked, as in a pipe, a previewer or a background job, the
    ///   profile has the cached answers.
    /// - Standard input is neither read nor waited for.
    /// - The theme and the colours are not asked for when colour is off, as with `NO_COLOR`.
    /// - Nothing is asked when a coding agent runs the command, since its pty seldom answers.
    /// - In tmux the profile includes [`Need::OUTER_TERMINAL`].
    pub fn for_command() -> Self {
        Self { stdin: StdinUse::Ignored, cadence: Cadence::Rarely, ..Self::preset() }
    }

    /// For a program that reads its standard input and prints, such as `bat` or `delta`.
    ///
    /// ```no_run
    /// let term = termcap::Options::for_filter().get(); // before the first read
    /// ```
    ///
    /// It differs from [`for_command`](Self::for_command) in one way. Before it asks the terminal, it
    /// waits for the first byte of a piped input, as [`wait_for_input`](Self::wait_for_input)
    /// describes. When the program has been given files and will not read its standard input, use
    /// `for_command`.
    pub fn for_filter() -> Self {
        Self { stdin: StdinUse::Awaited, ..Self::for_command() }
    }

    /// For a full-screen program, such as one written with ratatui. It needs the cargo feature
    /// `crossterm`.
    ///
    /// ```no_run
    /// let session = termcap::Options::for_tui().session()?;
    /// # std::io::Result::Ok(())
    /// ```
    ///
    /// - The [`session`](Self::session) holds the controlling terminal, even if the standard streams
    ///   are piped, and enters the alternate screen.
    /// - Input comes as crossterm's events.
    /// - The profile follows changes of theme. Where the terminal does not report them, the session
    ///   asks after a pause, and on a gain of focus if those are switched on.
    /// - Detection takes one round trip if `TERM` or the disk cache names the terminal. Otherwise it
    ///   takes a second one for the image protocols.
    /// - Opening fails, with the reason, where the program could not draw. That includes `TERM=dumb`.
    /// - In tmux the profile includes [`Need::OUTER_TERMINAL`].
    #[cfg(feature = "crossterm")]
    pub fn for_tui() -> Self {
        let options = Self::preset().controlling_terminal().will_clear_screen().decode_input();
        Self { purpose: super::Purpose::Tui, ..options }
    }

    /// What the options for every kind of program have in common.
    pub(crate) fn preset() -> Self {
        let options = Self::new().remember().also(Need::OUTER_TERMINAL);
        Self { color_queries: ColorQueries::IfColorIsOn, ..options }
    }
}
