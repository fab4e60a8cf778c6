//! Modes that are switched on for a while.

use std::io::{self, Write};

use termcap_db::{Feature, Features};

use crate::profile::Profile;

/// A mode that a program switches on, and must switch off again.
///
/// The mouse, bracketed paste and focus reports are switched on unless the terminal is known to lack
/// them. The other modes are switched on only where it is known to have them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Switch {
    /// Holds drawing back, so that a frame appears at once.
    SynchronizedUpdate,
    /// Advances the cursor by grapheme cluster.
    GraphemeClusters,
    /// Reports changes of theme.
    ///
    /// Only a [`Session`](crate::Session) or a [`Listener`](crate::Listener) may be reading.
    /// crossterm's own reader takes a report for the start of a reply, and swallows the keys after it.
    ThemeNotifications,
    /// Reports changes of size among the input. crossterm's own reader drops them.
    InBandResize,
    /// Puts markers around pasted text.
    BracketedPaste,
    /// Reports gains and losses of focus.
    FocusEvents,
    /// Shows a screen of the program's own, and the shell's again afterwards.
    AlternateScreen,
    /// Hides the text cursor.
    HiddenCursor,
    /// Reports clicks, drags and the wheel.
    Mouse,
    /// Reports those, and every movement of the mouse.
    MouseMotion,
    /// Sends each key unambiguously, by the kitty protocol. Each screen has a setting of its own.
    KittyKeyboard,
    /// The same, and reports repeats and releases too.
    KeyReleases,
    /// Reports when the terminal is hidden or shown.
    ///
    /// As with [`ThemeNotifications`](Self::ThemeNotifications), crossterm's own reader must not be used.
    VisibilityReports,
}

impl Switch {
    /// The feature that it takes, if any terminal lacks it; what switches it on; and off.
    fn definition(self) -> (Option<Feature>, &'static str, &'static str) {
        use Feature::*;
        match self {
            Self::SynchronizedUpdate => (Some(SynchronizedOutput), "\x1b[?2026h", "\x1b[?2026l"),
            Self::GraphemeClusters => (Some(GraphemeClusters), "\x1b[?2027h", "\x1b[?2027l"),
            Self::ThemeNotifications => (Some(ThemeNotifications), "\x1b[?2031h", "\x1b[?2031l"),
            Self::VisibilityReports => (Some(VisibilityReports), "\x1b[?2033h", "\x1b[?2033l"),
            Self::InBandResize => (Some(InBandResize), "\x1b[?2048h", "\x1b[?2048l"),
            Self::BracketedPaste => (Some(BracketedPaste), "\x1b[?2004h", "\x1b[?2004l"),
            Self::FocusEvents => (Some(FocusEvents), "\x1b[?1004h", "\x1b[?1004l"),
            Self::AlternateScreen => (None, "\x1b[?1049h", "\x1b[?1049l"),
            Self::HiddenCursor => (None, "\x1b[?25l", "\x1b[?25h"),
            Self::Mouse => (
                Some(SgrMouse),
                "\x1b[?1000h\x1b[?1002h\x1b[?1006h",
                "\x1b[?1002l\x1b[?1000l\x1b[?1006l",
            ),
            Self::MouseMotion => (
                Some(SgrMouse),
                "\x1b[?1000h\x1b[?1003h\x1b[?1006h",
                "\x1b[?1003l\x1b[?1000l\x1b[?1006l",
            ),
            Self::KittyKeyboard => (Some(KittyKeyboard), "\x1b[>1u", "\x1b[<u"),
            Self::KeyReleases => (Some(KittyKeyboard), "\x1b[>3u", "\x1b[<u"),
        }
    }

    /// Whether it has the terminal send something that would be junk to a shell.
    pub(crate) fn brings_reports(self) -> bool {
        match self {
            Self::ThemeNotifications
            | Self::InBandResize
            | Self::VisibilityReports
            | Self::FocusEvents
            | Self::Mouse
            | Self::MouseMotion
            | Self::KittyKeyboard
            | Self::KeyReleases => true,
            Self::SynchronizedUpdate
            | Self::GraphemeClusters
            | Self::BracketedPaste
            | Self::AlternateScreen
            | Self::HiddenCursor => false,
        }
    }

    /// Whether the main screen and the alternate one each have a setting of their own.
    pub(crate) fn belongs_to_screen(self) -> bool {
        self.definition().0 == Some(Feature::KittyKeyboard)
    }

    pub(crate) fn works_in(self, profile: &Profile) -> bool {
        let is_interactive = profile.interactive().is_yes();
        match self.definition().0 {
            // A terminal that lacks these ignores them, while a program that does without them has no
            // mouse, or runs what is pasted.
            Some(
                feature @ (Feature::SgrMouse | Feature::BracketedPaste | Feature::FocusEvents),
            ) => profile.may_use(feature) || (is_interactive && !profile.feature(feature).is_no()),
            Some(feature) => profile.may_use(feature),
            None => is_interactive,
        }
    }

    /// Whether it was found on, and so is someone else's to switch off. A frame that was being
    /// held back must be let go all the same, and one mode of the mouse's several shows nothing.
    pub(crate) fn was_on(self, profile: &Profile) -> bool {
        let found_on = profile.facts.switched_on.unwrap_or(Features::NONE)
            - Feature::SynchronizedOutput
            - Feature::SgrMouse;
        self.definition().0.is_some_and(|feature| found_on.contains(feature))
    }

    pub(crate) fn on(self) -> &'static str {
        self.definition().1
    }

    pub(crate) fn off(self) -> &'static str {
        self.definition().2
    }
}

/// A writer with a mode switched on, made by [`Profile::switch_on`]. Dropping it switches the mode off.
#[derive(Debug)]
#[must_use = "the mode is switched off when this is dropped"]
pub struct Switched<W: Write> {
    writer: W,
    off: &'static str,
}

/// # Switching modes
impl Profile {
    /// Switches a mode on until the returned writer is dropped. Without the mode it only writes.
    /// A mode that the probe found on stays on.
    ///
    /// ```
    /// use std::io::Write;
    ///
    /// let mut frame = termcap::get().switch_on(termcap::Switch::SynchronizedUpdate, std::io::stdout())?;
    /// write!(frame, "all of this appears at once")?;
    /// # std::io::Result::Ok(())
    /// ```
    pub fn switch_on<W: Write>(&self, switch: Switch, writer: W) -> io::Result<Switched<W>> {
        let (on, off) = self.sequences(switch);
        let mut switched = Switched { writer, off };
        switched.send(on).map(|()| switched)
    }

    /// What [`switch_on`](Self::switch_on) would write first and last, for output that is not a
    /// `Write`. Either may be empty.
    pub fn sequences(&self, switch: Switch) -> (&'static str, &'static str) {
        match (switch.works_in(self), switch.was_on(self)) {
            (false, _) => ("", ""),
            (true, true) => (switch.on(), ""),
            (true, false) => (switch.on(), switch.off()),
        }
    }
}

impl<W: Write> Switched<W> {
    fn send(&mut self, text: &str) -> io::Result<()> {
        if text.is_empty() {
            Ok(())
        } else {
            self.write_all(text.as_bytes()).and_then(|()| self.flush())
        }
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
        _ = self.send(self.off);
    }
}
