//! Modes that are switched on for a while.

use std::io::{self, Write};

use termcap_db::Feature;
use termcap_parse::Mode;

use crate::profile::Profile;

/// A mode that a program switches on, and must switch off again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Switch {
    /// Holds drawing back, so that a frame appears at once.
    SynchronizedUpdate,
    /// Advances the cursor by grapheme cluster.
    GraphemeClusters,
    /// Reports changes of theme.
    ThemeNotifications,
    /// Reports changes of size among the input.
    InBandResize,
    /// Puts markers around pasted text.
    BracketedPaste,
    /// Reports gains and losses of focus.
    FocusEvents,
}

impl Switch {
    fn definition(self) -> (Feature, Mode) {
        match self {
            Self::SynchronizedUpdate => (Feature::SynchronizedOutput, Mode::SYNCHRONIZED_OUTPUT),
            Self::GraphemeClusters => (Feature::GraphemeClusters, Mode::GRAPHEME_CLUSTERS),
            Self::ThemeNotifications => (Feature::ThemeNotifications, Mode::THEME_NOTIFICATIONS),
            Self::InBandResize => (Feature::InBandResize, Mode::IN_BAND_RESIZE),
            Self::BracketedPaste => (Feature::BracketedPaste, Mode::BRACKETED_PASTE),
            Self::FocusEvents => (Feature::FocusEvents, Mode::FOCUS_EVENTS),
        }
    }

    pub(crate) fn works_in(self, profile: &Profile) -> bool {
        profile.may_use(self.definition().0)
    }

    pub(crate) fn on(self) -> String {
        format!("\x1b[?{}h", self.definition().1.0)
    }

    pub(crate) fn off(self) -> String {
        format!("\x1b[?{}l", self.definition().1.0)
    }
}

/// A writer with a mode switched on, made by [`Profile::switch_on`]. Dropping it switches the mode off.
#[derive(Debug)]
#[must_use = "the mode is switched off when this is dropped"]
pub struct Switched<W: Write> {
    writer: W,
    switch: Option<Switch>,
}

impl Profile {
    /// Switches a mode on until the returned writer is dropped. Without the mode it only writes.
    ///
    /// ```
    /// use std::io::Write;
    ///
    /// let mut frame = termcap::get().switch_on(termcap::Switch::SynchronizedUpdate, std::io::stdout())?;
    /// write!(frame, "all of this appears at once")?;
    /// # std::io::Result::Ok(())
    /// ```
    pub fn switch_on<W: Write>(&self, switch: Switch, writer: W) -> io::Result<Switched<W>> {
        let mut switched = Switched { writer, switch: switch.works_in(self).then_some(switch) };
        if switched.switch.is_some() {
            switched.write_all(switch.on().as_bytes())?;
            switched.flush()?;
        }
        Ok(switched)
    }
}

impl<W: Write> Write for Switched<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

impl<W: Write> Drop for Switched<W> {
    fn drop(&mut self) {
        if let Some(switch) = self.switch {
            _ = self.writer.write_all(switch.off().as_bytes()).and_then(|()| self.writer.flush());
        }
    }
}
