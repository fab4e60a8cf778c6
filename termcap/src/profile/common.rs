//! The methods that most programs need. They stand here so that rustdoc lists them first.

use termcap_db::{ColorDepth, Feature};
use termcap_parse::Theme;

use super::color_choice::with_color_choice;
use super::{Fact, Profile, Status};

/// # Start here
impl Profile {
    /// Whether the terminal is known to have `feature`.
    ///
    /// This describes the terminal even when the stream is a pipe. The sequences that a profile
    /// makes, such as [`link`](Self::link), allow for that.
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

    /// How the probe ended, or why there was none.
    pub fn status(&self) -> Status {
        self.outcome.status
    }
}
