//! What a program should write to the stream: which features, how many colours, and how wide.

use termcap_db::{ColorDepth, Feature};
use termcap_parse::Theme;

use super::color_choice::with_color_choice;
use super::{Fact, Profile, Source};

/// # Start here
impl Profile {
    /// Whether to write `feature` to this profile's stream.
    ///
    /// The terminal must be known to have it, and the stream must be that terminal, so links and
    /// images never end up in a file. There are three exceptions:
    ///
    /// - Colours follow [`use_color`](Self::use_color), and text styles go wherever colours do.
    /// - With [`ColorChoice::Always`](crate::ColorChoice::Always) a pipe is taken to lead to a pager,
    ///   and gets links too. A regular file does not.
    /// - A feature that the user or the program has forced is written to any stream.
    ///
    /// ```
    /// use termcap::{Feature, Stream};
    ///
    /// if termcap::peek(Stream::Stderr).may_use(Feature::Hyperlinks) { /* … */ }
    /// ```
    #[doc(alias = "supports_hyperlinks")]
    pub fn may_use(&self, feature: Feature) -> bool {
        use Feature::*;
        let fact = self.feature(feature);
        let color = self.use_color();
        let is_direct = self.interactive().is_yes() || fact.source() == Source::Override;
        fact.is_yes()
            && match feature {
                Truecolor | UnderlineColor => color.is_yes(),
                StyledUnderlines | Italic | Strikethrough | Overline => is_direct || color.is_yes(),
                Hyperlinks => {
                    let is_insisted_on = color == Fact::new(true, Source::Override);
                    is_direct || (is_insisted_on && !self.outcome.to_file)
                }
                Braille | Sextants | Octants | Powerline | NerdFont => {
                    is_direct && (!self.unicode().is_no() || fact.source() == Source::Override)
                }
                _ => is_direct,
            }
    }

    /// Whether the terminal is known to have `feature`, even if the stream is a pipe or a file.
    ///
    /// To decide what to write, call [`may_use`](Self::may_use).
    pub fn supports(&self, feature: Feature) -> bool {
        self.feature(feature).is_yes()
    }

    /// Whether the background is dark or light.
    #[doc(alias("dark", "light", "dark_mode", "color_scheme"))]
    pub fn theme(&self) -> Fact<Theme> {
        self.facts.theme
    }

    /// Whether to write colour to the stream at all.
    ///
    /// It follows `NO_COLOR` and its like, and [`set_color_choice`](crate::set_color_choice) even in
    /// a cached profile. If you choose among 16, 256 and 24-bit colours, call
    /// [`color_level`](Self::color_level) instead.
    #[doc(alias("NO_COLOR", "supports_color"))]
    pub fn use_color(&self) -> Fact<bool> {
        with_color_choice(self.facts.use_color)
    }

    /// How many colours to write to the stream: none unless [`use_color`](Self::use_color), and
    /// otherwise the terminal's [`color_depth`](Self::color_depth), which is then at least basic.
    pub fn color_level(&self) -> ColorDepth {
        match self.color_depth().value() {
            _ if !self.use_color().is_yes() => ColorDepth::None,
            depth => depth.unwrap_or(ColorDepth::None).max(ColorDepth::Basic),
        }
    }

    /// The window's width in cells.
    #[doc(alias("terminal_size", "cols"))]
    pub fn columns(&self) -> Fact<u16> {
        self.facts.columns
    }
}
