//! How far a terminal moves its cursor for the kinds of text on which terminals disagree.

use crate::version::literal;
use crate::{Release, Version};

crate::named_enum! {
    /// A text that stands for its kind.
    pub enum Sample {
        /// A farmer: two emoji joined by U+200D.
        JoinedEmoji = "joined_emoji",
        /// A heart: a narrow character made an emoji by U+FE0F.
        EmojiSelector = "emoji_selector",
        /// A watch: a wide emoji made text by U+FE0E.
        TextSelector = "text_selector",
        /// A digit in a key's cap.
        Keycap = "keycap",
        /// A thumb, which is wide, with a skin tone.
        SkinTone = "skin_tone",
        /// A raised finger, which is narrow, with a skin tone.
        NarrowSkinTone = "narrow_skin_tone",
        /// Two regional indicators.
        Flag = "flag",
        /// A section sign, whose East Asian width is ambiguous.
        Ambiguous = "ambiguous",
        /// A letter with a combining accent.
        Combining = "combining",
    }
}

impl Sample {
    /// The text.
    pub const fn text(self) -> &'static str {
        self.definition().0
    }

    /// The text, and the cells that Unicode gives it.
    const fn definition(self) -> (&'static str, u8) {
        match self {
            Self::JoinedEmoji => ("\u{1f469}\u{200d}\u{1f33e}", 2),
            Self::EmojiSelector => ("\u{2764}\u{fe0f}", 2),
            Self::TextSelector => ("\u{231a}\u{fe0e}", 1),
            Self::Keycap => ("1\u{fe0f}\u{20e3}", 2),
            Self::SkinTone => ("\u{1f44d}\u{1f3fd}", 2),
            Self::NarrowSkinTone => ("\u{261d}\u{1f3fd}", 2),
            Self::Flag => ("\u{1f1ef}\u{1f1f5}", 2),
            Self::Ambiguous => ("\u{a7}", 1),
            Self::Combining => ("e\u{301}", 1),
        }
    }
}

/// The cells that each [`Sample`] takes. Any sample may be unmeasured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Widths([Option<u8>; Sample::ALL.len()]);

impl Widths {
    pub(crate) const UNKNOWN: Self = Self([None; Sample::ALL.len()]);

    /// Takes a width for each of [`Sample::ALL`], in order. The samples after the first nine may be
    /// left out. `None` if the count is wrong.
    pub fn new(cells: &[u8]) -> Option<Self> {
        let widths = Self(core::array::from_fn(|at| cells.get(at).copied()));
        (9..=Sample::ALL.len()).contains(&cells.len()).then_some(widths)
    }

    /// The cells that `sample` takes, if that was measured.
    pub fn get(&self, sample: Sample) -> Option<u8> {
        self.0[sample as usize]
    }

    /// The cells that `sample` takes. If that was not measured, the cells that Unicode gives it.
    pub fn of(&self, sample: Sample) -> u8 {
        self.get(sample).unwrap_or(sample.definition().1)
    }

    /// The same, with these samples added or changed.
    #[must_use]
    pub const fn with(mut self, mut samples: &[(Sample, u8)]) -> Self {
        while let [(sample, cells), rest @ ..] = samples {
            self.0[*sample as usize] = Some(*cells);
            samples = rest;
        }
        self
    }
}

/// Widths that were measured in two versions, and so are taken to hold between them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measured {
    pub(crate) first: Version,
    pub(crate) last: Version,
    pub(crate) widths: Widths,
}

pub(crate) const fn measured(first: &str, last: &str, widths: Widths) -> Measured {
    Measured { first: literal(first), last: literal(last), widths }
}

impl Measured {
    /// `checked` is the newest version that a lower bound can stand for.
    pub(crate) fn covers(&self, release: Release, checked: Option<Version>) -> bool {
        let (least, most) = match release {
            Release::Exactly(version) => (version, version),
            Release::AtLeast(version) => (version, checked.unwrap_or(version).max(version)),
            Release::Unknown => return false,
        };
        self.first.series() <= least.series() && most.series() <= self.last.series()
    }
}
