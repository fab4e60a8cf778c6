//! Colours, the places a terminal keeps them, and the theme.

use core::fmt;
use core::str::FromStr;

use crate::text::hex_digit;

/// An sRGB colour. It displays as `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rgb {
    /// The red channel.
    pub red: u8,
    /// The green channel.
    pub green: u8,
    /// The blue channel.
    pub blue: u8,
}

impl Rgb {
    /// A colour from its channels.
    pub const fn new(red: u8, green: u8, blue: u8) -> Self {
        Self { red, green, blue }
    }

    /// Reads `rgb:r/g/b` or `#rgb`, with one to four hex digits a channel.
    ///
    /// `rgba:` gives `None`: builds of urxvt differ on whether alpha comes first or last.
    ///
    /// ```
    /// use termcap_parse::Rgb;
    /// assert_eq!(Rgb::parse("rgb:f/8080/00"), Some(Rgb::new(255, 128, 0)));
    /// ```
    pub fn parse(spec: &str) -> Option<Self> {
        Self::from_spec(spec.as_bytes())
    }

    /// How light it looks, from 0 for black to 1 for white: CIE L* over 100.
    ///
    /// ```
    /// let grey = termcap_parse::Rgb::new(119, 119, 119);
    /// assert!((grey.lightness() - 0.5).abs() < 0.001);
    /// ```
    pub fn lightness(self) -> f32 {
        let lightness = match self.luminance() {
            dim @ ..=0.008856 => 9.033 * dim,
            luminance => 1.16 * root(luminance, 3) - 0.16,
        };
        lightness as f32
    }

    /// The light that it gives, from 0 for black to 1 for white.
    pub(crate) fn luminance(self) -> f64 {
        let linear = |channel: u8| match f64::from(channel) / 255.0 {
            low @ ..=0.04045 => low / 12.92,
            high => {
                // The power 2.4, as the square times the fifth root of the square.
                let square = ((high + 0.055) / 1.055) * ((high + 0.055) / 1.055);
                square * root(square, 5)
            }
        };
        0.2126 * linear(self.red) + 0.7152 * linear(self.green) + 0.0722 * linear(self.blue)
    }

    pub(crate) fn from_spec(spec: &[u8]) -> Option<Self> {
        match spec {
            [b'#', digits @ ..] if !digits.is_empty() && digits.len() % 3 == 0 => {
                Self::from_channels(digits.chunks(digits.len() / 3))
            }
            [b'r' | b'R', b'g' | b'G', b'b' | b'B', b':', channels @ ..] => {
                Self::from_channels(channels.split(|&byte| byte == b'/'))
            }
            _ => None,
        }
    }

    fn from_channels<'a>(mut channels: impl Iterator<Item = &'a [u8]>) -> Option<Self> {
        let mut next = || channel(channels.next()?);
        let color = Self::new(next()?, next()?, next()?);
        channels.next().is_none().then_some(color)
    }
}

/// By Newton's method, for a number from 0.008 to 1, since `core` has no roots.
fn root(number: f64, degree: u8) -> f64 {
    (0..12).fold(1.0, |guess: f64, _| {
        let power = (1..degree).fold(1.0, |power, _| power * guess);
        guess + (number / power - guess) / f64::from(degree)
    })
}

/// Keeps the top eight bits, which is exact for terminals that widen `ab` to `abab` or to `ab00`.
fn channel(digits: &[u8]) -> Option<u8> {
    match *digits {
        [only] => Some(hex_digit(only)? * 0x11),
        [high, low, ref rest @ ..] if rest.len() <= 2 && rest.iter().all(u8::is_ascii_hexdigit) => {
            Some(hex_digit(high)? << 4 | hex_digit(low)?)
        }
        _ => None,
    }
}

/// The error from parsing a text that is no colour, or no theme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ParseColorError {
    expected: &'static str,
}

impl fmt::Display for ParseColorError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {}", self.expected)
    }
}

impl core::error::Error for ParseColorError {}

impl FromStr for Rgb {
    type Err = ParseColorError;

    fn from_str(spec: &str) -> Result<Self, Self::Err> {
        Self::parse(spec).ok_or(ParseColorError { expected: "#rrggbb or rgb:r/g/b" })
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:02x}{:02x}{:02x}", self.red, self.green, self.blue)
    }
}

#[cfg(feature = "anstyle")]
impl From<Rgb> for anstyle::RgbColor {
    fn from(color: Rgb) -> Self {
        Self(color.red, color.green, color.blue)
    }
}

#[cfg(feature = "anstyle")]
impl From<Rgb> for anstyle::Color {
    fn from(color: Rgb) -> Self {
        Self::Rgb(color.into())
    }
}

/// A colour that a terminal can be asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColorSlot {
    /// The default text colour (OSC 10).
    Foreground,
    /// The default background (OSC 11).
    Background,
    /// The cursor (OSC 12).
    Cursor,
    /// An entry of the 256-colour palette (OSC 4).
    Palette(u8),
}

impl ColorSlot {
    pub(crate) fn osc_code(self) -> u32 {
        match self {
            Self::Foreground => 10,
            Self::Background => 11,
            Self::Cursor => 12,
            Self::Palette(_) => 4,
        }
    }
}

/// Whether the background is dark or light. It displays as `dark` or `light`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Theme {
    /// Light text on a dark background.
    Dark,
    /// Dark text on a light background.
    Light,
}

impl fmt::Display for Theme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Dark => "dark",
            Self::Light => "light",
        })
    }
}

/// Reads `dark` or `light`, in any case.
impl FromStr for Theme {
    type Err = ParseColorError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let mut themes = [("dark", Self::Dark), ("light", Self::Light)].into_iter();
        let found = themes.find(|(own, _)| own.eq_ignore_ascii_case(name));
        found.map(|(_, theme)| theme).ok_or(ParseColorError { expected: "dark or light" })
    }
}
