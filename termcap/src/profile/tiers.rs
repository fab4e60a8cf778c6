//! The values of the facts that sum several features up.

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
