//! How many colours a terminal shows.

crate::named_enum! {
    /// How many colours a terminal shows. More compares greater.
    pub enum ColorDepth {
        /// No colour.
        None = "none",
        /// The 8 ANSI colours, and often their bright forms.
        Basic = "basic",
        /// The 256-colour palette.
        Ansi256 = "ansi256",
        /// Any 24-bit colour.
        Truecolor = "truecolor",
    }
}

impl ColorDepth {
    /// The number of colours that can be relied on: 0, 8, 256 or 16,777,216.
    pub const fn count(self) -> u32 {
        match self {
            Self::None => 0,
            Self::Basic => 8,
            Self::Ansi256 => 256,
            Self::Truecolor => 1 << 24,
        }
    }

    /// What it becomes when truecolor is forced on or off. For the termcap crates only.
    #[doc(hidden)]
    #[must_use]
    pub fn with_truecolor(self, has_truecolor: bool) -> Self {
        if has_truecolor { Self::Truecolor } else { self.min(Self::Ansi256) }
    }

    /// The greatest depth that `count` colours cover.
    pub fn from_count(count: u32) -> Self {
        Self::ALL.iter().copied().rfind(|depth| depth.count() <= count).unwrap_or(Self::None)
    }
}
