//! Things a terminal can do, and sets of them.

use core::fmt;
use core::ops::{BitAnd, BitOr, BitOrAssign, Sub, SubAssign};
use core::str::FromStr;

use crate::UnknownName;

crate::named_enum! {
    /// Something that a terminal can or cannot do.
    pub enum Feature {
        /// 24-bit colour.
        Truecolor = "truecolor",
        /// Curly and other underline styles (SGR 4:3).
        StyledUnderlines = "styled_underlines",
        /// Coloured underlines (SGR 58).
        UnderlineColor = "underline_color",
        /// Links (OSC 8).
        Hyperlinks = "hyperlinks",
        /// Cursor movement by grapheme cluster (mode 2027).
        GraphemeClusters = "grapheme_clusters",
        /// Text in several sizes (OSC 66).
        TextSizing = "text_sizing",
        /// Sixel images.
        Sixel = "sixel",
        /// The kitty graphics protocol.
        KittyGraphics = "kitty_graphics",
        /// iTerm2's inline images (OSC 1337).
        Iterm2Images = "iterm2_images",
        /// Drawing a frame at once (mode 2026).
        SynchronizedOutput = "synchronized_output",
        /// Left and right margins (mode 69).
        LeftRightMargins = "left_right_margins",
        /// The kitty keyboard protocol.
        KittyKeyboard = "kitty_keyboard",
        /// xterm's modifyOtherKeys.
        ModifyOtherKeys = "modify_other_keys",
        /// Markers around pasted text (mode 2004).
        BracketedPaste = "bracketed_paste",
        /// Focus reports (mode 1004).
        FocusEvents = "focus_events",
        /// Mouse reports in SGR form (mode 1006).
        SgrMouse = "sgr_mouse",
        /// Mouse reports in pixels (mode 1016).
        PixelMouse = "pixel_mouse",
        /// Setting the mouse pointer's shape (OSC 22).
        PointerShapes = "pointer_shapes",
        /// Reports when the theme changes (mode 2031).
        ThemeNotifications = "theme_notifications",
        /// Reports when the size changes (mode 2048).
        InBandResize = "in_band_resize",
        /// Writing to the clipboard (OSC 52).
        ClipboardWrite = "clipboard_write",
        /// Writing to the primary selection (OSC 52).
        PrimarySelection = "primary_selection",
        /// Prompt and command marks (OSC 133).
        ShellIntegration = "shell_integration",
        /// Being told the working directory (OSC 7).
        WorkingDirectory = "working_directory",
        /// A progress indicator (OSC 9;4).
        Progress = "progress",
        /// Desktop notifications in any of the three forms.
        Notifications = "notifications",
        /// Notifications by OSC 9.
        NotifyOsc9 = "notify_osc9",
        /// Notifications by OSC 99.
        NotifyOsc99 = "notify_osc99",
        /// Notifications by OSC 777.
        NotifyOsc777 = "notify_osc777",
        /// Kitty images that are placed by Unicode placeholders.
        KittyPlaceholders = "kitty_placeholders",
        /// Setting the text cursor's shape (DECSCUSR).
        CursorShapes = "cursor_shapes",
        /// Italic text (SGR 3).
        Italic = "italic",
        /// Crossed-out text (SGR 9).
        Strikethrough = "strikethrough",
        /// Overlined text (SGR 53).
        Overline = "overline",
        /// Pastes of any MIME type (mode 5522).
        ClipboardMime = "clipboard_mime",
        /// Reports when the window is hidden or shown (mode 2033).
        VisibilityReports = "visibility_reports",
        /// Braille patterns (U+2800), whatever the font.
        Braille = "braille",
        /// Blocks of two by three (U+1FB00), whatever the font.
        Sextants = "sextants",
        /// Blocks of two by four (U+1CD00), whatever the font.
        Octants = "octants",
        /// Powerline's separators (U+E0B0 to U+E0B3), whatever the font.
        Powerline = "powerline",
        /// The icons of Nerd Fonts, whatever the font.
        NerdFont = "nerd_font",
    }
}

/// A set of features, in one machine word.
///
/// ```
/// use termcap_db::Feature;
/// let images = Feature::Sixel | Feature::KittyGraphics;
/// assert_eq!((images - Feature::Sixel).to_string(), "kitty_graphics");
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Features(u64);

impl Features {
    /// The empty set.
    pub const NONE: Self = Self(0);

    /// Every feature.
    pub const ALL: Self = Self::of(Feature::ALL);

    /// The set of the listed features.
    pub const fn of(features: &[Feature]) -> Self {
        match features {
            [] => Self::NONE,
            [first, rest @ ..] => Self(1 << *first as u32 | Self::of(rest).0),
        }
    }

    /// The features in either set, as `|` gives.
    #[must_use]
    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether `feature` is in the set.
    pub const fn contains(self, feature: Feature) -> bool {
        self.0 >> feature as u32 & 1 == 1
    }

    /// Whether the set is empty.
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The features in the set.
    pub fn iter(self) -> impl Iterator<Item = Feature> {
        self.into_iter()
    }
}

/// The features of a set, in the order of [`Feature::ALL`].
#[derive(Clone, Debug)]
pub struct IntoFeatures(Features);

impl Iterator for IntoFeatures {
    type Item = Feature;

    fn next(&mut self) -> Option<Feature> {
        let first = *Feature::ALL.get(self.0.0.trailing_zeros() as usize)?;
        self.0 -= first;
        Some(first)
    }
}

impl IntoIterator for Features {
    type Item = Feature;
    type IntoIter = IntoFeatures;

    fn into_iter(self) -> IntoFeatures {
        IntoFeatures(self)
    }
}

impl IntoIterator for &Features {
    type Item = Feature;
    type IntoIter = IntoFeatures;

    fn into_iter(self) -> IntoFeatures {
        IntoFeatures(*self)
    }
}

impl From<Feature> for Features {
    fn from(feature: Feature) -> Self {
        Self::of(&[feature])
    }
}

impl From<Option<Feature>> for Features {
    fn from(feature: Option<Feature>) -> Self {
        feature.map_or(Self::NONE, Self::from)
    }
}

impl FromIterator<Feature> for Features {
    fn from_iter<I: IntoIterator<Item = Feature>>(features: I) -> Self {
        features.into_iter().fold(Self::NONE, BitOr::bitor)
    }
}

impl<T: Into<Features>> BitOr<T> for Feature {
    type Output = Features;

    fn bitor(self, other: T) -> Features {
        Features::from(self) | other
    }
}

impl<T: Into<Features>> BitOr<T> for Features {
    type Output = Self;

    fn bitor(self, other: T) -> Self {
        self.union(other.into())
    }
}

impl<T: Into<Features>> BitAnd<T> for Features {
    type Output = Self;

    fn bitand(self, other: T) -> Self {
        Self(self.0 & other.into().0)
    }
}

impl<T: Into<Features>> Sub<T> for Features {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        Self(self.0 & !other.into().0)
    }
}

impl<T: Into<Features>> BitOrAssign<T> for Features {
    fn bitor_assign(&mut self, other: T) {
        *self = *self | other;
    }
}

impl<T: Into<Features>> SubAssign<T> for Features {
    fn sub_assign(&mut self, other: T) {
        *self = *self - other;
    }
}

/// Reads names separated by commas or spaces.
impl FromStr for Features {
    type Err = UnknownName;

    fn from_str(text: &str) -> Result<Self, UnknownName> {
        text.split([',', ' ']).filter(|name| !name.is_empty()).map(str::parse).collect()
    }
}

/// The names, separated by commas, as `TERMCAP_FORCE` takes them.
impl fmt::Display for Features {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter()
            .enumerate()
            .try_for_each(|(at, feature)| write!(f, "{}{feature}", if at == 0 { "" } else { "," }))
    }
}

impl fmt::Debug for Features {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
