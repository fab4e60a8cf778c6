//! What a terminal sends back.

use alloc::vec::Vec;

use crate::{
    ColorSlot, Mode, ModeState, PrimaryAttributes, Rgb, SecondaryAttributes, Text, Theme,
    Visibility,
};

/// A message from the terminal itself, as opposed to the person at it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reply {
    /// DA1.
    PrimaryAttributes(PrimaryAttributes),
    /// DA2.
    SecondaryAttributes(SecondaryAttributes),
    /// DA3: the hex digits as sent.
    UnitId(Text),
    /// XTVERSION.
    Version(TerminalVersion),
    /// The cursor's position.
    CursorPosition(Position),
    /// DECRPM for a private mode.
    Mode(Mode, ModeState),
    /// The theme, asked for or sent because it changed.
    Theme(Theme),
    /// OSC 4, 10, 11 or 12. One with an unreadable colour is an [`Osc`](Self::Osc).
    Color(ColorSlot, Rgb),
    /// One cell, in pixels.
    CellSize(Size),
    /// The text area, in pixels.
    TextAreaPixels(Size),
    /// The text area, in cells.
    TextAreaCells(Size),
    /// An in-band resize report.
    #[non_exhaustive]
    Resize {
        /// The text area in cells.
        cells: Size,
        /// The text area in pixels, if the terminal knows it.
        pixels: Option<Size>,
    },
    /// The kitty keyboard flags in force. Any reply, 0 included, shows support.
    KittyKeyboard(u16),
    /// The id of a kitty image, and whether it was accepted or with what error.
    KittyGraphics(u32, Result<(), Text>),
    /// The modifyOtherKeys level.
    ModifyOtherKeys(u16),
    /// The number of sixel colour registers, or `None` for a refusal.
    SixelRegisters(Option<u32>),
    /// The largest sixel image in pixels, or `None` for a refusal.
    SixelGeometry(Option<Size>),
    /// XTGETTCAP succeeded.
    Capabilities(Vec<Capability>),
    /// XTGETTCAP failed, for the given name if the terminal repeats it.
    UnknownCapability(Option<Text>),
    /// DECRQSS: the setting as it would follow `CSI`, or `None` for a refusal.
    Setting(Option<Text>),
    /// OSC 60: the groups of operations that are allowed.
    AllowedOperations(Names),
    /// OSC 61: the operations denied while their group is off.
    DeniedOperations(Names),
    /// Any other OSC.
    Osc(Osc),
    /// A well-formed report with no type here. A later release may give it one.
    Other,
    /// A reply that was cut short, garbled or past a limit. A long one may come in several parts.
    Malformed,
    /// A visibility report.
    Visibility(Visibility),
}

/// A width and a height, in cells or in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Size {
    /// Columns, or pixels across.
    pub width: u16,
    /// Rows, or pixels down.
    pub height: u16,
}

impl Size {
    /// A size, or `None` if either side is zero, which is how terminals say "unknown".
    pub const fn new(width: u16, height: u16) -> Option<Self> {
        if width == 0 || height == 0 { None } else { Some(Self { width, height }) }
    }
}

/// A cell on the screen, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Position {
    /// The row.
    pub row: u16,
    /// The column.
    pub column: u16,
}

/// The text of an XTVERSION reply, in the form `name(version)` or `name version`.
///
/// ```
/// let version = termcap_parse::TerminalVersion::new("tmux 3.3a");
/// assert_eq!((version.name(), version.version()), ("tmux", Some("3.3a")));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TerminalVersion(Text);

impl TerminalVersion {
    /// Wraps such a text.
    pub fn new(text: impl Into<Text>) -> Self {
        Self(text.into())
    }

    /// The product's name, as sent.
    pub fn name(&self) -> &str {
        self.split().0.trim()
    }

    /// The version, as sent.
    pub fn version(&self) -> Option<&str> {
        Some(self.split().1.trim()).filter(|version| !version.is_empty())
    }

    fn split(&self) -> (&str, &str) {
        let text = self.0.trim();
        let bracket = text.find('(').unwrap_or(text.len());
        // A name may have several words, so the version starts at the first word with a digit.
        let has_digit = |rest: &str| {
            rest.chars().take_while(|c| !matches!(c, ' ' | '(')).any(|c| c.is_ascii_digit())
        };
        let mut spaces = text[..bracket].match_indices(' ').map(|(at, _)| at);
        if let Some(at) = spaces.find(|&at| has_digit(&text[at + 1..])) {
            return (&text[..at], text[at + 1..].split(' ').next().unwrap_or_default());
        }
        match text.split_once('(') {
            Some((name, rest)) => (name, rest.split(')').next().unwrap_or_default()),
            None => text.split_once(' ').unwrap_or((text, "")),
        }
    }
}

/// A terminfo capability, as XTGETTCAP reports it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Capability {
    /// Its name.
    pub name: Text,
    /// Its value, with controls spelled as in terminfo source. A boolean may have none.
    pub value: Option<Text>,
}

/// A list of names separated by commas.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Names(pub(crate) Text);

impl Names {
    /// The names, as sent.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.split(',').map(str::trim).filter(|name| !name.is_empty())
    }

    /// Whether `name` is listed, in any case.
    pub fn contains(&self, name: &str) -> bool {
        self.iter().any(|listed| listed.eq_ignore_ascii_case(name))
    }
}

/// An operating system command: a number, then text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Osc {
    code: u32,
    payload: Text,
}

impl Osc {
    /// An OSC. Control characters in `payload` are left out.
    pub fn new(code: u32, payload: impl Into<Text>) -> Self {
        Self { code, payload: payload.into() }
    }

    /// The number before the first semicolon.
    pub fn code(&self) -> u32 {
        self.code
    }

    /// Everything after the first semicolon.
    pub fn payload(&self) -> &str {
        &self.payload
    }
}
