//! Modes that are switched on for a while.

use std::io::{self, Write};

use termcap_db::{Feature, Features, Kind, Support};

use crate::profile::{Profile, Source};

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
    /// Tells Shift-Enter and Ctrl-Enter from Enter, and Ctrl-I from Tab. It uses the kitty protocol where
    /// the terminal has it, and otherwise xterm's modifyOtherKeys. tmux needs `extended-keys on`.
    ///
    /// A [`Session`](crate::Session) decodes both protocols into the same events. Ctrl-C and Ctrl-Z give
    /// the events that they give without this switch. The readers of crossterm and termion cannot decode
    /// modifyOtherKeys, and drop such keys, so use [`KittyKeyboard`](Self::KittyKeyboard) with those.
    #[doc(alias("shift_enter", "modifyOtherKeys"))]
    DistinctKeys,
}

/// What a switch comes to in one terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Setting {
    pub(crate) switch: Switch,
    /// The feature that it takes, if any terminal lacks it.
    feature: Option<Feature>,
    pub(crate) on: &'static str,
    /// It is empty if the mode was found on, and so is someone else's to switch off.
    pub(crate) off: &'static str,
}

impl Setting {
    pub(crate) const ALTERNATE_SCREEN: Self = Self {
        switch: Switch::AlternateScreen,
        feature: None,
        on: "\x1b[?1049h",
        off: "\x1b[?1049l",
    };

    /// Whether it can be expected to work. Some settings are sent only on the off chance.
    pub(crate) fn may_work(self, profile: &Profile) -> bool {
        self.feature.is_none_or(|feature| !profile.feature(feature).is_no())
    }

    /// Whether the main screen and the alternate one each have a setting of their own.
    pub(crate) fn belongs_to_screen(self) -> bool {
        self.feature == Some(Feature::KittyKeyboard)
    }
}

impl Switch {
    /// The feature that it takes, if any terminal lacks it; what switches it on; and off.
    fn definition(self, profile: &Profile) -> (Option<Feature>, &'static str, &'static str) {
        use Feature::*;
        match self {
            Self::SynchronizedUpdate => (Some(SynchronizedOutput), "\x1b[?2026h", "\x1b[?2026l"),
            Self::GraphemeClusters => (Some(GraphemeClusters), "\x1b[?2027h", "\x1b[?2027l"),
            Self::ThemeNotifications => (Some(ThemeNotifications), "\x1b[?2031h", "\x1b[?2031l"),
            Self::VisibilityReports => (Some(VisibilityReports), "\x1b[?2033h", "\x1b[?2033l"),
            Self::InBandResize => (Some(InBandResize), "\x1b[?2048h", "\x1b[?2048l"),
            Self::BracketedPaste => (Some(BracketedPaste), "\x1b[?2004h", "\x1b[?2004l"),
            Self::FocusEvents => (Some(FocusEvents), "\x1b[?1004h", "\x1b[?1004l"),
            Self::AlternateScreen => {
                (None, Setting::ALTERNATE_SCREEN.on, Setting::ALTERNATE_SCREEN.off)
            }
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
            // The flag 4 adds a key's place on a Latin layout, without which Ctrl-C is lost on others.
            Self::DistinctKeys if profile.may_use(KittyKeyboard) => {
                (Some(KittyKeyboard), "\x1b[>5u", "\x1b[<u")
            }
            Self::DistinctKeys => (Some(ModifyOtherKeys), "\x1b[>4;2m", "\x1b[>4m"),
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
            | Self::KeyReleases
            | Self::DistinctKeys => true,
            Self::SynchronizedUpdate
            | Self::GraphemeClusters
            | Self::BracketedPaste
            | Self::AlternateScreen
            | Self::HiddenCursor => false,
        }
    }

    /// `None` if it is not to be switched on in this terminal.
    pub(crate) fn setting(self, profile: &Profile) -> Option<Setting> {
        let (feature, on, off) = self.definition(profile);
        let works = match feature {
            Some(feature) => profile.may_use(feature) || is_worth_trying(feature, profile),
            None => profile.interactive().is_yes(),
        };
        // A frame that was being held back must be let go all the same, and one mode of the mouse's
        // several shows nothing.
        let found_on = profile.facts.switched_on.unwrap_or(Features::NONE)
            - Feature::SynchronizedOutput
            - Feature::SgrMouse;
        let was_on = feature.is_some_and(|feature| found_on.contains(feature));
        let off = if was_on { "" } else { off };
        works.then_some(Setting { switch: self, feature, on, off })
    }
}

/// Whether to switch a feature on that the terminal may or may not have.
fn is_worth_trying(feature: Feature, profile: &Profile) -> bool {
    let fact = profile.feature(feature);
    if !profile.interactive().is_yes() || fact.source() == Source::Override {
        return false;
    }
    match feature {
        // A terminal that lacks these ignores them, while a program that does without them has no
        // mouse, or runs what is pasted.
        Feature::SgrMouse | Feature::BracketedPaste | Feature::FocusEvents => !fact.is_no(),
        // An unknown terminal may take it for underlining. One that has a setting for it does not.
        // tmux also passes on the keys that a user has mapped by hand in the outer terminal.
        Feature::ModifyOtherKeys => profile.facts.entry().is_some_and(|entry| {
            let has_setting = matches!(entry.support(feature), Some(Support::OptIn(_)));
            has_setting && (!fact.is_no() || entry.kind() == Kind::Multiplexer)
        }),
        _ => false,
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
        switched.send(on)?;
        Ok(switched)
    }

    /// What [`switch_on`](Self::switch_on) would write first and last, for output that is not a
    /// `Write`. Either may be empty.
    pub fn sequences(&self, switch: Switch) -> (&'static str, &'static str) {
        switch.setting(self).map_or(("", ""), |setting| (setting.on, setting.off))
    }
}

impl<W: Write> Switched<W> {
    fn send(&mut self, text: &str) -> io::Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        self.write_all(text.as_bytes())?;
        self.flush()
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
