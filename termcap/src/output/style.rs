//! anstyle's colours, reduced to what the terminal shows.

use anstyle::{Color, Effects, Style};

use termcap_db::{ColorDepth, Feature, Quirk};

use crate::profile::Profile;

/// # Fitting colours and styles
///
/// These need the cargo feature `anstyle`.
impl Profile {
    /// The nearest colour at [`color_level`](Self::color_level), or `None` if colour is off.
    ///
    /// If the profile has the palette, the nearest of 16 is judged by the terminal's own colours.
    ///
    /// ```
    /// use anstyle::{Ansi256Color, RgbColor};
    /// use termcap::{ColorChoice, Options};
    ///
    /// let term = Options::new().variables([("TERM", "xterm-256color")]).color(ColorChoice::Always).detect_from_env();
    /// assert_eq!(term.fit_color(RgbColor(255, 135, 0)), Some(Ansi256Color(208).into()));
    /// ```
    pub fn fit_color(&self, color: impl Into<Color>) -> Option<Color> {
        match (self.color_level(), color.into()) {
            (ColorDepth::None, _) => None,
            (ColorDepth::Basic, color) => {
                let mut palette = anstyle_lossy::palette::VGA;
                let own = self.palette().value().unwrap_or_default();
                for (entry, own) in palette.0.iter_mut().zip(own.iter()) {
                    *entry = own.map_or(*entry, Into::into);
                }
                Some(anstyle_lossy::color_to_ansi(color, palette).into())
            }
            (ColorDepth::Ansi256, Color::Rgb(color)) => {
                Some(anstyle_lossy::rgb_to_xterm(color).into())
            }
            (_, color) => Some(color),
        }
    }

    /// `style` with its colours fitted. If colour is off, it is the plain style.
    ///
    /// An underline's colour is dropped, and its shape made plain, unless the terminal has those.
    /// The colour is also dropped for Windows' console, which misreads the form that anstyle writes.
    /// Italic and strikethrough are dropped where it is known to lack them.
    pub fn fit_style(&self, style: Style) -> Style {
        if self.color_level() == ColorDepth::None {
            return Style::new();
        }
        let fit = |color: Option<Color>| self.fit_color(color?);
        let colors_underlines =
            self.supports(Feature::UnderlineColor) && !self.has_quirk(Quirk::ColonsOnly);
        let underline_color = if colors_underlines { style.get_underline_color() } else { None };
        Style::new()
            .effects(self.fit_effects(style.get_effects()))
            .fg_color(fit(style.get_fg_color()))
            .bg_color(fit(style.get_bg_color()))
            .underline_color(fit(underline_color))
    }

    fn fit_effects(&self, mut effects: Effects) -> Effects {
        if self.feature(Feature::Italic).is_no() {
            effects = effects.remove(Effects::ITALIC);
        }
        if self.feature(Feature::Strikethrough).is_no() {
            effects = effects.remove(Effects::STRIKETHROUGH);
        }
        let shapes =
            Effects::CURLY_UNDERLINE | Effects::DOTTED_UNDERLINE | Effects::DASHED_UNDERLINE;
        let has_shape = effects.remove(shapes) != effects;
        if has_shape && !self.supports(Feature::StyledUnderlines) {
            effects = effects.remove(shapes) | Effects::UNDERLINE;
        }
        effects
    }
}
