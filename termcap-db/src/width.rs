//! How far a terminal moves its cursor for the kinds of text on which terminals disagree.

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
        /// A Devanagari letter with a vowel sign, which is a spacing mark.
        SpacingMark = "spacing_mark",
        /// A Bengali letter with a spacing mark that Unicode also counts as extending it.
        ExtendingMark = "extending_mark",
        /// A Devanagari letter with two spacing marks.
        TwoSpacingMarks = "two_spacing_marks",
        /// Three Devanagari consonants and a vowel sign, which make one grapheme cluster.
        Conjunct = "conjunct",
        /// A Devanagari letter that U+200D joins to the one before.
        JoinedLetter = "joined_letter",
        /// A detective, which is narrow, with a skin tone and a sign joined on.
        NarrowJoinedEmoji = "narrow_joined_emoji",
        /// A letter and a soft hyphen.
        SoftHyphen = "soft_hyphen",
        /// A wide character that is new in Unicode 12.0.
        Unicode12 = "unicode_12",
        /// A wide character that is new in Unicode 13.0.
        Unicode13 = "unicode_13",
        /// A wide character that is new in Unicode 14.0.
        Unicode14 = "unicode_14",
        /// A wide character that is new in Unicode 15.0.
        Unicode15 = "unicode_15",
        /// A wide character that is new in Unicode 15.1.
        Unicode15_1 = "unicode_15_1",
        /// A wide character that is new in Unicode 16.0.
        Unicode16 = "unicode_16",
        /// A wide character that is new in Unicode 17.0.
        Unicode17 = "unicode_17",
        /// A wide character that is new in Unicode 18.0.
        Unicode18 = "unicode_18",
        /// A thermometer: an emoji above U+FFFF that is narrow unless U+FE0F follows.
        NarrowPictograph = "narrow_pictograph",
        /// A Myanmar letter with a spacing mark that is a grapheme cluster of its own.
        SeparateMark = "separate_mark",
        /// The Arabic letters lam and alef, which are written as one.
        Ligature = "ligature",
        /// A Korean syllable that is spelled as a consonant and a vowel.
        Jamo = "jamo",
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
            Self::SpacingMark => ("\u{915}\u{93e}", 2),
            Self::ExtendingMark => ("\u{995}\u{9be}", 1),
            Self::TwoSpacingMarks => ("\u{915}\u{93e}\u{903}", 3),
            Self::Conjunct => ("\u{938}\u{94d}\u{924}\u{94d}\u{930}\u{940}", 4),
            Self::JoinedLetter => ("\u{915}\u{94d}\u{200d}\u{937}", 2),
            Self::NarrowJoinedEmoji => ("\u{1f575}\u{1f3fb}\u{200d}\u{2642}\u{fe0f}", 2),
            Self::SoftHyphen => ("a\u{ad}", 2),
            Self::Unicode12 => ("\u{1f971}", 2),
            Self::Unicode13 => ("\u{1f972}", 2),
            Self::Unicode14 => ("\u{1fae0}", 2),
            Self::Unicode15 => ("\u{1fae8}", 2),
            Self::Unicode15_1 => ("\u{2ffc}", 2),
            Self::Unicode16 => ("\u{1fae9}", 2),
            Self::Unicode17 => ("\u{1faea}", 2),
            Self::Unicode18 => ("\u{1faeb}", 2),
            Self::NarrowPictograph => ("\u{1f321}", 1),
            Self::SeparateMark => ("\u{1000}\u{102c}", 2),
            Self::Ligature => ("\u{644}\u{627}", 2),
            Self::Jamo => ("\u{1100}\u{1161}", 2),
        }
    }
}

crate::named_enum! {
    /// The version of Unicode whose characters a terminal knows the widths of.
    pub enum UnicodeVersion {
        /// Unicode 11, or an earlier one.
        V11_0 = "11.0",
        /// Unicode 12.0.
        V12_0 = "12.0",
        /// Unicode 13.0.
        V13_0 = "13.0",
        /// Unicode 14.0.
        V14_0 = "14.0",
        /// Unicode 15.0.
        V15_0 = "15.0",
        /// Unicode 15.1.
        V15_1 = "15.1",
        /// Unicode 16.0.
        V16_0 = "16.0",
        /// Unicode 17.0.
        V17_0 = "17.0",
        /// Unicode 18.0, or a later one.
        V18_0 = "18.0",
    }
}

impl UnicodeVersion {
    /// The sample that shows whether a terminal knows this version.
    pub const fn sample(self) -> Option<Sample> {
        match self {
            Self::V11_0 => None,
            Self::V12_0 => Some(Sample::Unicode12),
            Self::V13_0 => Some(Sample::Unicode13),
            Self::V14_0 => Some(Sample::Unicode14),
            Self::V15_0 => Some(Sample::Unicode15),
            Self::V15_1 => Some(Sample::Unicode15_1),
            Self::V16_0 => Some(Sample::Unicode16),
            Self::V17_0 => Some(Sample::Unicode17),
            Self::V18_0 => Some(Sample::Unicode18),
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

    /// The last version up to which the sample of each is wide, if they were measured.
    pub fn unicode_version(&self) -> Option<UnicodeVersion> {
        let mut known = UnicodeVersion::V11_0;
        for (version, sample) in
            UnicodeVersion::ALL.iter().filter_map(|&it| Some((it, it.sample()?)))
        {
            if self.get(sample)? != 2 {
                break;
            }
            known = version;
        }
        Some(known)
    }

    /// The same, in a terminal that gives one cell to each character that is newer than `known`.
    pub(crate) const fn up_to(mut self, known: UnicodeVersion) -> Self {
        let mut versions = UnicodeVersion::ALL;
        while let [version, rest @ ..] = versions {
            if let Some(sample) = version.sample() {
                self.0[sample as usize] = Some(if *version as u8 <= known as u8 { 2 } else { 1 });
            }
            versions = rest;
        }
        self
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
