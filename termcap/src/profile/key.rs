//! The list of facts. Accessors, JSON keys and the words of `termcap get` all come from it.

use std::ops::{Index, IndexMut};

use termcap_db::{
    ColorDepth, Feature, Features, Name, Question, Questions, Sample, UnicodeVersion,
};
use termcap_parse::{Rgb, Theme};

use super::{Backend, Clipboard, Fact, ImageProtocol, Need, Palette, Profile};

/// A fact that is marked `in_advice` has its accessor in advice.rs. One that is marked `unlisted` is a
/// detail that `Profile::width` uses, so rustdoc shows it only as a [`Key`].
macro_rules! accessor {
    (in_advice $($rest:tt)+) => {};
    (unlisted $(#[doc = $doc:literal])+ $field:ident: $type:ty) => {
        #[doc(hidden)]
        pub fn $field(&self) -> Fact<$type> {
            self.facts.$field
        }
    };
    ($(#[doc = $doc:literal])+ $field:ident: $type:ty) => {
        $(#[doc = $doc])+
        pub fn $field(&self) -> Fact<$type> {
            self.facts.$field
        }
    };
}

/// Each group is a section of [`Profile`]'s methods. `Key` is public and its order is fixed, so a new
/// fact goes in a new group at the end.
macro_rules! facts {
    ($($heading:literal {$(
        $(#[doc = $doc:literal])+
        $key:ident $field:ident: $type:ty $(= $sample:ident)?, needs $need:expr $(, $place:ident)?;
    )+})+) => {
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
        pub(crate) struct Facts {
            $($(pub(crate) $field: Fact<$type>,)+)+
            pub(crate) features: FeatureFacts,
            pub(crate) answers: Fact<Answers>,
            /// The features whose modes were on before the program switched any.
            pub(crate) switched_on: Fact<Features>,
            /// What a complete probe was told to find out.
            pub(crate) asked: Fact<Need>,
        }

        impl Facts {
            /// Gives each fact, with its twin in `other`, to `visitor`.
            pub(crate) fn zip(&mut self, other: &Self, visitor: &impl Visitor) {
                $($(visitor.visit(&mut self.$field, other.$field);)+)+
                for &feature in Feature::ALL {
                    visitor.visit(&mut self.features[feature], other.features[feature]);
                }
                visitor.visit(&mut self.answers, other.answers);
                visitor.visit(&mut self.switched_on, other.switched_on);
                visitor.visit(&mut self.asked, other.asked);
            }

            #[cfg(any(test, feature = "width"))]
            pub(crate) fn width(&self, sample: Sample) -> Fact<u16> {
                match sample { $($($(Sample::$sample => self.$field,)?)+)+ _ => Fact::UNKNOWN }
            }

            pub(crate) fn set_width(&mut self, sample: Sample, cells: Fact<u16>) {
                match sample { $($($(Sample::$sample => self.$field = cells,)?)+)+ _ => {} }
            }
        }

        $(
            #[doc = $heading]
            impl Profile {
                $(accessor! { $($place)? $(#[doc = $doc])+ $field: $type })+
            }
        )+

        termcap_db::named_enum! {
            /// The name of a fact that is not a feature, for a program that handles them all alike.
            pub enum Key { $($($(#[doc = $doc])+ $key = stringify!($field),)+)+ }
        }

        impl Key {
            /// What must be asked to learn it.
            pub fn need(self) -> Need {
                match self { $($(Self::$key => $need,)+)+ }
            }

            /// Its fact in `profile`, as `termcap get` prints it.
            pub fn text(self, profile: &Profile) -> Fact<String> {
                match self { $($(Self::$key => profile.$field().map(|value| value.to_string()),)+)+ }
            }
        }
    };
}

facts! {
"# Which terminal it is" {
    /// The id of the terminal that answers, such as `kitty` or `tmux`.
    ///
    /// One that is not in the database has its XTVERSION name, in lower case.
    Terminal terminal: Name, needs Need::IDENTITY;
    /// The terminal's version, as it reports it.
    ///
    /// To compare versions, use [`release`](Profile::release).
    Version version: Name, needs Need::IDENTITY;
    /// The terminal's id, if it is a multiplexer.
    Multiplexer multiplexer: Name, needs Need::IDENTITY;
}
"# The stream and the environment" {
    /// Whether the stream is a terminal.
    Tty tty: bool, needs Need::NOTHING;
    /// Whether `TERM` is `dumb`.
    Dumb dumb: bool, needs Need::NOTHING;
    /// Whether the stream is a terminal, and not a dumb one.
    Interactive interactive: bool, needs Need::NOTHING;
    /// Whether the process runs under sshd.
    Ssh ssh: bool, needs Need::NOTHING;
    /// Whether the process runs in continuous integration.
    Ci ci: bool, needs Need::NOTHING;
    /// The locale's charset, such as `UTF-8` or `ASCII`.
    Charset charset: Name, needs Need::NOTHING;
    /// Whether a modern or a simple renderer suits the terminal.
    Backend backend: Backend, needs Need::BACKEND;
}
"# Colours" {
    /// Whether to write colour to the stream.
    UseColor use_color: bool, needs Need::asking(&[Question::Model]), in_advice;
    /// How many colours the terminal can show, whether or not the stream should get them.
    ///
    /// See [`color_level`](Profile::color_level) for how many to write.
    ColorDepth color_depth: ColorDepth, needs Need::COLOR_DEPTH;
    /// Whether the background is dark or light.
    Theme theme: Theme, needs Need::THEME, in_advice;
    /// The default text colour.
    Foreground foreground: Rgb, needs Need::asking(&[Question::Foreground]);
    /// The default background colour.
    Background background: Rgb, needs Need::asking(&[Question::Background]);
    /// The cursor's colour.
    CursorColor cursor_color: Rgb, needs Need::asking(&[Question::CursorColor]);
    /// The 16 ANSI colours.
    ///
    /// They are asked for only with [`Need::PALETTE`](crate::Need::PALETTE).
    Palette palette: Palette, needs Need::PALETTE;
}
"# Sizes" {
    /// The width in cells.
    Columns columns: u16, needs Need::SIZE, in_advice;
    /// The height in cells.
    Rows rows: u16, needs Need::SIZE;
    /// A cell's width in pixels.
    CellWidth cell_width: u16, needs Need::PIXEL_SIZE;
    /// A cell's height in pixels.
    CellHeight cell_height: u16, needs Need::PIXEL_SIZE;
    /// The text area's width in pixels.
    PixelWidth pixel_width: u16, needs Need::PIXEL_SIZE;
    /// The text area's height in pixels.
    PixelHeight pixel_height: u16, needs Need::PIXEL_SIZE;
}
"# Images and the clipboard" {
    /// The best way to show an image.
    ImageProtocol image_protocol: ImageProtocol, needs Need::IMAGE_PROTOCOL;
    /// The number of colours in a sixel image.
    SixelRegisters sixel_registers: u32, needs Need::SIXEL_REGISTERS;
    /// What OSC 52 can write to.
    Clipboard clipboard: Clipboard, needs Need::CLIPBOARD;
}
"# The outer terminal" {
    /// The id of the terminal around tmux.
    ///
    /// This and the next four are asked for only with [`Need::OUTER_TERMINAL`](crate::Need::OUTER_TERMINAL).
    OuterTerminal outer_terminal: Name, needs Need::OUTER_TERMINAL;
    /// The version of the terminal around tmux.
    OuterVersion outer_version: Name, needs Need::OUTER_TERMINAL;
    /// The features that the terminal around tmux is known to have.
    OuterFeatures outer_features: Features, needs Need::OUTER_TERMINAL;
    /// The best way to show an image on the terminal around tmux.
    ///
    /// It takes [`wrap_for_outer`](Profile::wrap_for_outer), and so [`passthrough`](Profile::passthrough).
    OuterImageProtocol outer_image_protocol: ImageProtocol, needs Need::OUTER_TERMINAL;
    /// Whether tmux lets wrapped sequences through.
    Passthrough passthrough: bool, needs Need::OUTER_TERMINAL;
}
"# Widths of text" {
    /// The cells taken by two emoji joined by U+200D.
    ///
    /// Widths are measured only with [`Need::WIDTHS`]. To measure a text, call `Profile::width`.
    /// [`Key`] lists the other samples that are measured.
    JoinedEmojiWidth joined_emoji_width: u16 = JoinedEmoji, needs Need::WIDTHS;
    /// The cells taken by a narrow character with U+FE0F.
    EmojiSelectorWidth emoji_selector_width: u16 = EmojiSelector, needs Need::WIDTHS, unlisted;
    /// The cells taken by a wide emoji with U+FE0E.
    TextSelectorWidth text_selector_width: u16 = TextSelector, needs Need::WIDTHS, unlisted;
    /// The cells taken by a keycap emoji.
    KeycapWidth keycap_width: u16 = Keycap, needs Need::WIDTHS, unlisted;
    /// The cells taken by a wide emoji with a skin tone.
    SkinToneWidth skin_tone_width: u16 = SkinTone, needs Need::WIDTHS, unlisted;
    /// The cells taken by a narrow emoji with a skin tone.
    NarrowSkinToneWidth narrow_skin_tone_width: u16 = NarrowSkinTone, needs Need::WIDTHS, unlisted;
    /// The cells taken by a country's flag.
    FlagWidth flag_width: u16 = Flag, needs Need::WIDTHS, unlisted;
    /// The cells taken by a character of ambiguous East Asian width.
    AmbiguousWidth ambiguous_width: u16 = Ambiguous, needs Need::WIDTHS;
    /// The cells taken by a letter with a combining accent.
    CombiningWidth combining_width: u16 = Combining, needs Need::WIDTHS, unlisted;
}
"# Unicode" {
    /// Whether to draw with Unicode, such as box-drawing characters, and not with ASCII.
    ///
    /// It is no in a locale that is not UTF-8, on the Linux console, and on a Windows console that
    /// nothing shows to be modern. Without a locale, a pipe or a file gets Unicode, and so does a
    /// terminal that always reads UTF-8. `TERMCAP_UNICODE` overrides it.
    ///
    /// In tmux it depends on the client, so a probe leaves it unknown without
    /// [`Need::OUTER_TERMINAL`](crate::Need::OUTER_TERMINAL).
    Unicode unicode: bool, needs Need::IDENTITY;
    /// The newest version of Unicode whose wide characters take two cells.
    ///
    /// It is measured only with [`Need::WIDTHS`].
    UnicodeVersion unicode_version: UnicodeVersion, needs Need::WIDTHS;
    /// The cells taken by a letter with a spacing mark.
    SpacingMarkWidth spacing_mark_width: u16 = SpacingMark, needs Need::WIDTHS, unlisted;
    /// The cells taken by a letter with a spacing mark that also extends it.
    ExtendingMarkWidth extending_mark_width: u16 = ExtendingMark, needs Need::WIDTHS, unlisted;
    /// The cells taken by a letter with two spacing marks.
    TwoSpacingMarksWidth two_spacing_marks_width: u16 = TwoSpacingMarks, needs Need::WIDTHS, unlisted;
    /// The cells taken by three consonants and a vowel sign in one cluster.
    ConjunctWidth conjunct_width: u16 = Conjunct, needs Need::WIDTHS, unlisted;
    /// The cells taken by two letters joined by U+200D.
    JoinedLetterWidth joined_letter_width: u16 = JoinedLetter, needs Need::WIDTHS, unlisted;
    /// The cells taken by joined emoji of which the first is narrow.
    NarrowJoinedEmojiWidth narrow_joined_emoji_width: u16 = NarrowJoinedEmoji, needs Need::WIDTHS, unlisted;
    /// The cells taken by a letter and a soft hyphen.
    SoftHyphenWidth soft_hyphen_width: u16 = SoftHyphen, needs Need::WIDTHS, unlisted;
    /// The cells taken by a wide character that is new in Unicode 12.0.
    Unicode12Width unicode_12_width: u16 = Unicode12, needs Need::WIDTHS, unlisted;
    /// The cells taken by a wide character that is new in Unicode 13.0.
    Unicode13Width unicode_13_width: u16 = Unicode13, needs Need::WIDTHS, unlisted;
    /// The cells taken by a wide character that is new in Unicode 14.0.
    Unicode14Width unicode_14_width: u16 = Unicode14, needs Need::WIDTHS, unlisted;
    /// The cells taken by a wide character that is new in Unicode 15.0.
    Unicode15Width unicode_15_width: u16 = Unicode15, needs Need::WIDTHS, unlisted;
    /// The cells taken by a wide character that is new in Unicode 15.1.
    Unicode15_1Width unicode_15_1_width: u16 = Unicode15_1, needs Need::WIDTHS, unlisted;
    /// The cells taken by a wide character that is new in Unicode 16.0.
    Unicode16Width unicode_16_width: u16 = Unicode16, needs Need::WIDTHS, unlisted;
    /// The cells taken by a wide character that is new in Unicode 17.0.
    Unicode17Width unicode_17_width: u16 = Unicode17, needs Need::WIDTHS, unlisted;
    /// The cells taken by a wide character that is new in Unicode 18.0.
    Unicode18Width unicode_18_width: u16 = Unicode18, needs Need::WIDTHS, unlisted;
    /// The cells taken by a narrow emoji above U+FFFF.
    NarrowPictographWidth narrow_pictograph_width: u16 = NarrowPictograph, needs Need::WIDTHS, unlisted;
    /// The cells taken by a letter with a spacing mark that is a cluster of its own.
    SeparateMarkWidth separate_mark_width: u16 = SeparateMark, needs Need::WIDTHS, unlisted;
    /// The cells taken by the Arabic letters lam and alef.
    LigatureWidth ligature_width: u16 = Ligature, needs Need::WIDTHS, unlisted;
    /// The cells taken by a Korean consonant and vowel that make one syllable.
    JamoWidth jamo_width: u16 = Jamo, needs Need::WIDTHS, unlisted;
}
}

/// Something to do with two facts of any one type.
pub(crate) trait Visitor {
    fn visit<T: Copy + PartialEq>(&self, fact: &mut Fact<T>, other: Fact<T>);
}

/// A fact for each feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FeatureFacts([Fact<bool>; Feature::ALL.len()]);

impl Default for FeatureFacts {
    fn default() -> Self {
        Self([Fact::UNKNOWN; Feature::ALL.len()])
    }
}

impl Index<Feature> for FeatureFacts {
    type Output = Fact<bool>;

    fn index(&self, feature: Feature) -> &Fact<bool> {
        &self.0[feature as usize]
    }
}

impl IndexMut<Feature> for FeatureFacts {
    fn index_mut(&mut self, feature: Feature) -> &mut Fact<bool> {
        &mut self.0[feature as usize]
    }
}

/// Which questions the terminal is known to answer, and which it is known not to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Answers {
    pub(crate) yes: Questions,
    pub(crate) no: Questions,
}
