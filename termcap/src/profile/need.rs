//! What a caller wants to know.

use std::ops::{BitOr, BitOrAssign, Sub, SubAssign};

use termcap_db::{Feature, Features, Question, Questions};

/// What to find out. Questions that serve none of it are not sent.
///
/// Combine needs and features with `|`:
///
/// ```
/// use termcap::{Feature, Need, Options};
/// let found = Options::new().only(Need::THEME | Feature::Hyperlinks).detect();
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Need {
    pub(crate) questions: Questions,
    pub(crate) features: Features,
    pub(crate) reach: Reach,
}

/// Which terminal to find out about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reach {
    Nearest,
    /// Also the one around tmux, which takes running `tmux`.
    OuterTerminal,
}

impl Need {
    /// The terminal's id and version, and the multiplexer.
    pub const IDENTITY: Self = Self::asking(&[Question::Version]);
    /// Dark or light. It always takes one round trip.
    pub const THEME: Self = Self::asking(&[Question::Theme]);
    /// The foreground, background and cursor colours.
    pub const COLORS: Self =
        Self::asking(&[Question::Foreground, Question::Background, Question::CursorColor]);
    /// The colour depth.
    pub const COLOR_DEPTH: Self = Self::having(&[Feature::Truecolor]);
    /// Columns and rows. Nothing is sent for them if the system knows.
    pub const SIZE: Self = Self::asking(&[Question::Size]);
    /// The size of a cell and of the text area, in pixels.
    pub const PIXEL_SIZE: Self = Self::asking(&[Question::PixelSize, Question::Size]);
    /// The image protocol, whether it has placeholders, and the number of sixel registers.
    pub const IMAGES: Self = Self::IMAGE_PROTOCOL
        .union(Self::SIXEL_REGISTERS)
        .union(Self::having(&[Feature::KittyPlaceholders]));
    /// The clipboard tier.
    pub const CLIPBOARD: Self = Self::having(&[Feature::ClipboardWrite, Feature::PrimarySelection]);
    /// All of the above, and every feature.
    pub const DEFAULT: Self = Self::having(Feature::ALL)
        .union(Self::IDENTITY)
        .union(Self::THEME)
        .union(Self::COLORS)
        .union(Self::PIXEL_SIZE)
        .union(Self::IMAGES);
    /// The 16 ANSI colours. Not in [`DEFAULT`](Self::DEFAULT).
    pub const PALETTE: Self = Self::asking(&[Question::Palette]);
    /// How far emoji and the like move the cursor. Not in [`DEFAULT`](Self::DEFAULT).
    ///
    /// Samples are printed and taken away again in one write. That blanks the last six cells of
    /// the cursor's line.
    pub const WIDTHS: Self =
        Self::asking(&[Question::Widths]).union(Self::having(&[Feature::GraphemeClusters]));
    /// The terminal around tmux, learned by running `tmux`. Not in [`DEFAULT`](Self::DEFAULT).
    pub const OUTER_TERMINAL: Self = Self { reach: Reach::OuterTerminal, ..Self::IDENTITY };

    pub(crate) const NOTHING: Self = Self::asking(&[]);
    /// All that is of no use to a program that writes no colour.
    pub(crate) const ANY_COLOR: Self = Self::THEME.union(Self::COLORS).union(Self::PALETTE);
    pub(crate) const IMAGE_PROTOCOL: Self =
        Self::having(&[Feature::KittyGraphics, Feature::Iterm2Images, Feature::Sixel]);
    pub(crate) const SIXEL_REGISTERS: Self = Self::asking(&[Question::SixelLimits]);
    /// Any of these makes the backend modern.
    pub(crate) const BACKEND: Self = Self::having(&[
        Feature::Truecolor,
        Feature::SynchronizedOutput,
        Feature::KittyKeyboard,
        Feature::KittyGraphics,
    ]);

    pub(crate) const fn asking(questions: &[Question]) -> Self {
        Self {
            questions: Questions::of(questions),
            features: Features::NONE,
            reach: Reach::Nearest,
        }
    }

    const fn having(features: &[Feature]) -> Self {
        Self { features: Features::of(features), ..Self::NOTHING }
    }

    const fn union(self, other: Self) -> Self {
        let reach = if matches!(self.reach, Reach::Nearest) { other.reach } else { self.reach };
        Self {
            questions: self.questions.union(other.questions),
            features: self.features.union(other.features),
            reach,
        }
    }

    pub(crate) fn covers(self, other: Self) -> bool {
        self.union(other) == self
    }
}

impl Default for Need {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl From<Features> for Need {
    fn from(features: Features) -> Self {
        Self { features, ..Self::NOTHING }
    }
}

impl From<Feature> for Need {
    fn from(feature: Feature) -> Self {
        Self::having(&[feature])
    }
}

impl<T: Into<Need>> BitOr<T> for Need {
    type Output = Self;

    fn bitor(self, other: T) -> Self {
        self.union(other.into())
    }
}

impl<T: Into<Need>> BitOrAssign<T> for Need {
    fn bitor_assign(&mut self, other: T) {
        *self = *self | other;
    }
}

/// Leaves a need out, with whatever it shares with the rest: `Need::DEFAULT - Need::IMAGES`.
impl<T: Into<Need>> Sub<T> for Need {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        let other = other.into();
        Self {
            questions: self.questions.without(other.questions),
            features: self.features - other.features,
            reach: if other.reach == Reach::Nearest { self.reach } else { Reach::Nearest },
        }
    }
}

impl<T: Into<Need>> SubAssign<T> for Need {
    fn sub_assign(&mut self, other: T) {
        *self = *self - other;
    }
}
