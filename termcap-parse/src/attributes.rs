//! Device attributes: what a terminal says it is.

use core::fmt;

use crate::MAX_PARAMETERS;

/// One extension in a DA1 reply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Attribute(pub u16);

impl Attribute {
    /// 132 columns.
    pub const WIDE_COLUMNS: Self = Self(1);
    /// A printer port.
    pub const PRINTER: Self = Self(2);
    /// ReGIS graphics.
    pub const REGIS: Self = Self(3);
    /// Sixel graphics.
    pub const SIXEL: Self = Self(4);
    /// Selective erase.
    pub const SELECTIVE_ERASE: Self = Self(6);
    /// User-defined keys.
    pub const USER_KEYS: Self = Self(8);
    /// National replacement character sets.
    pub const NATIONAL_CHARSETS: Self = Self(9);
    /// The technical character set.
    pub const TECHNICAL_CHARSET: Self = Self(15);
    /// A DEC locator port. This is not xterm's mouse reporting.
    pub const LOCATOR: Self = Self(16);
    /// Terminal state reports.
    pub const STATE_REPORTS: Self = Self(17);
    /// User windows.
    pub const WINDOWS: Self = Self(18);
    /// Horizontal scrolling.
    pub const HORIZONTAL_SCROLL: Self = Self(21);
    /// ANSI colour.
    pub const COLOR: Self = Self(22);
    /// Rectangular editing.
    pub const RECTANGLES: Self = Self(28);
    /// The ANSI text locator.
    pub const TEXT_LOCATOR: Self = Self(29);
    /// Writing to the clipboard with OSC 52.
    pub const CLIPBOARD: Self = Self(52);
}

/// The reply to DA1: a class and a list of extensions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct PrimaryAttributes {
    parameters: [u16; MAX_PARAMETERS],
    len: u8,
}

impl PrimaryAttributes {
    pub(crate) fn new(numbers: &[u16]) -> Self {
        let mut parameters = [0; MAX_PARAMETERS];
        let len = parameters.iter_mut().zip(numbers).map(|(to, from)| *to = *from).count();
        Self { parameters, len: len as u8 }
    }

    /// The class: 1 for a VT100, 6 for a VT102, 62 to 65 for a VT220 to a VT525.
    ///
    /// It names a conformance level, not a product. SyncTERM's reply has none.
    pub fn class(&self) -> Option<u16> {
        self.parameters().first().copied()
    }

    /// Every number in the reply, the class first. An empty parameter is 0.
    pub fn parameters(&self) -> &[u16] {
        &self.parameters[..usize::from(self.len)]
    }

    /// The extensions, in the order sent.
    pub fn attributes(&self) -> impl Iterator<Item = Attribute> + '_ {
        // After the classes of the VT100 and VT132 comes a bit mask of fitted options.
        let leading = if matches!(self.class(), Some(1 | 4)) { 2 } else { 1 };
        self.parameters()
            .iter()
            .skip(leading)
            .filter(|&&code| code != 0)
            .map(|&code| Attribute(code))
    }

    /// Whether the terminal lists `attribute`.
    pub fn has(&self, attribute: Attribute) -> bool {
        self.attributes().any(|listed| listed == attribute)
    }
}

impl fmt::Debug for PrimaryAttributes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.parameters().fmt(f)
    }
}

/// The reply to DA2. Emulators put all sorts of things in its three numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct SecondaryAttributes {
    /// The terminal type.
    pub model: u32,
    /// The firmware version.
    pub version: u32,
    /// The cartridge or keyboard option; 0 if absent.
    pub option: u32,
}
