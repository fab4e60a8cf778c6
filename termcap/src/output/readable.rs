//! Colours that can be read on the terminal's background.

use termcap_parse::Rgb;

use crate::profile::Profile;

/// # Readable colours
impl Profile {
    /// The nearest colour of the same hue that has a contrast of 4.5 or more on this background.
    ///
    /// That is the ratio that WCAG asks of text. Only the lightness changes, in the sense of HSL. The
    /// colour is unchanged if it has that contrast already, or if the background is unknown.
    ///
    /// ```
    /// let navy = termcap::Rgb::new(0, 0, 128);
    /// let accent = termcap::get().readable(navy); // on black, #5e5eff
    /// ```
    #[doc(alias("contrast", "wcag"))]
    #[must_use]
    pub fn readable(&self, color: Rgb) -> Rgb {
        self.background().value().map_or(color, |background| color.readable_on(background))
    }
}
