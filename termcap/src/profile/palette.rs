//! The 16 ANSI colours.

use std::fmt;

use termcap_parse::Rgb;
use termcap_parse::evidence::PALETTE_LEN;

use super::{Fact, Source};

/// The 16 ANSI colours. It displays as 16 words, each `#rrggbb` or `unknown`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Palette(pub(crate) [Option<Rgb>; PALETTE_LEN as usize]);

impl Palette {
    /// The colour at `index`, if the terminal gave it.
    pub fn get(&self, index: u8) -> Option<Rgb> {
        *self.0.get(usize::from(index))?
    }

    /// Each of the 16 entries in turn, `None` where the terminal did not give it.
    pub fn iter(&self) -> impl Iterator<Item = Option<Rgb>> + use<> {
        self.0.into_iter()
    }
}

impl fmt::Display for Palette {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.map(|color| Fact::maybe(color, Source::Query).to_string()).join(" "))
    }
}
