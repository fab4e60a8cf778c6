//! Moving a colour's lightness until it can be read.
//!
//! <https://www.w3.org/TR/WCAG22/#dfn-contrast-ratio> defines the contrast.

use crate::Rgb;

/// What WCAG asks of text. Black or white has it on every background.
const READABLE: f64 = 4.5;

/// Lightness is counted in these steps, from black to white. Each moves a channel by 1 at most.
const WHITE: i32 = 2 * 255;

/// HSL calls `#010000` fully saturated, though nobody sees red in it. So chroma grows by this factor at most.
const MAX_GAIN: f64 = 4.0;

impl Rgb {
    /// The colour of this hue and saturation that is nearest in lightness, among those that can be
    /// read on `background`. For the termcap crates only.
    #[doc(hidden)]
    pub fn readable_on(self, background: Self) -> Self {
        let behind = background.luminance();
        let is_readable = |color: &Self| {
            let own = color.luminance();
            (own.max(behind) + 0.05) / (own.min(behind) + 0.05) >= READABLE
        };
        let own = self.hsl_lightness();
        let nearest_first = (0..=WHITE).flat_map(|distance| [own + distance, own - distance]);
        nearest_first
            .filter(|lightness| (0..=WHITE).contains(lightness))
            .map(|lightness| self.with_hsl_lightness(lightness))
            .find(is_readable)
            .unwrap_or(self)
    }

    fn hsl_lightness(self) -> i32 {
        let highest = self.red.max(self.green).max(self.blue);
        let lowest = self.red.min(self.green).min(self.blue);
        i32::from(highest) + i32::from(lowest)
    }

    /// Each channel keeps its distance from the grey of that lightness, as a share of the room there is.
    fn with_hsl_lightness(self, lightness: i32) -> Self {
        let room_at = |lightness: i32| f64::from(lightness.min(WHITE - lightness));
        let own = self.hsl_lightness();
        let scale = (room_at(lightness) / room_at(own).max(1.0)).min(MAX_GAIN);
        let moved = |channel: u8| {
            let from_grey = f64::from(channel) - f64::from(own) / 2.0;
            (f64::from(lightness) / 2.0 + from_grey * scale + 0.5) as u8
        };
        Self::new(moved(self.red), moved(self.green), moved(self.blue))
    }
}
