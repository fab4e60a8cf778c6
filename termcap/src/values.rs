//! The values of the facts that sum up several others.

use std::fmt;

use crate::Rgb;

termcap_db::named_enum! {
    /// Which kind of renderer suits a terminal.
    pub enum Backend {
        /// It is interactive, and has truecolor, synchronized output or a kitty protocol.
        Modern = "modern",
        /// Anything else.
        Simple = "simple",
    }
}

termcap_db::named_enum! {
    /// The best way to show an image.
    pub enum ImageProtocol {
        /// The kitty graphics protocol.
        Kitty = "kitty",
        /// iTerm2's inline images.
        Iterm2 = "iterm2",
        /// Sixel.
        Sixel = "sixel",
        /// None is known to work.
        None = "none",
    }
}

termcap_db::named_enum! {
    /// What OSC 52 can write to. More compares greater.
    pub enum Clipboard {
        /// Nothing is known to work.
        None = "none",
        /// The clipboard.
        Clipboard = "clipboard",
        /// The clipboard and the primary selection.
        Primary = "primary",
    }
}

/// The 16 ANSI colours. It displays as 16 words, each `#rrggbb` or `unknown`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Palette(pub(crate) [Option<Rgb>; Palette::LEN as usize]);

impl Palette {
    pub(crate) const LEN: u8 = 16;

    /// The colour at `index`, if the terminal gave it.
    pub fn get(&self, index: u8) -> Option<Rgb> {
        *self.0.get(usize::from(index))?
    }
}

impl fmt::Display for Palette {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self
                .0
                .map(|color| crate::Fact::maybe(color, crate::Source::Query).to_string())
                .join(" "),
        )
    }
}
