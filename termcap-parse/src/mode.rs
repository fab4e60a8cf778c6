//! DEC private modes.

/// The number of a DEC private mode, as in `CSI ? 2026 h`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mode(pub u16);

impl Mode {
    /// Left and right margins (DECLRMM).
    ///
    /// See [the VT510's manual](https://vt100.net/docs/vt510-rm/DECLRMM.html).
    pub const LEFT_RIGHT_MARGINS: Self = Self(69);
    /// Reports when the window gains or loses focus.
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html).
    pub const FOCUS_EVENTS: Self = Self(1004);
    /// Mouse reports in SGR form.
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html).
    pub const SGR_MOUSE: Self = Self(1006);
    /// Mouse reports in pixels.
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html).
    pub const PIXEL_MOUSE: Self = Self(1016);
    /// Markers around pasted text.
    ///
    /// See [xterm's control sequences](https://invisible-island.net/xterm/ctlseqs/ctlseqs.html#h2-Bracketed-Paste-Mode).
    pub const BRACKETED_PASTE: Self = Self(2004);
    /// Drawing is held back while the mode is set.
    ///
    /// See [Contour's specification](https://contour-terminal.org/vt-extensions/synchronized-output/).
    pub const SYNCHRONIZED_OUTPUT: Self = Self(2026);
    /// The cursor advances by grapheme cluster.
    ///
    /// See [the Terminal Unicode Core specification](https://github.com/contour-terminal/terminal-unicode-core).
    pub const GRAPHEME_CLUSTERS: Self = Self(2027);
    /// A theme report whenever the theme changes.
    ///
    /// See [Contour's specification](https://contour-terminal.org/vt-extensions/color-palette-update-notifications/).
    pub const THEME_NOTIFICATIONS: Self = Self(2031);
    /// A report whenever the terminal is hidden or shown.
    ///
    /// See [its specification](https://rockorager.dev/misc/visibility-reports/).
    pub const VISIBILITY_REPORTS: Self = Self(2033);
    /// A size report whenever the window changes.
    ///
    /// See [its specification](https://gist.github.com/rockorager/e695fb2924d36b2bcf1fff4a3704bd83).
    pub const IN_BAND_RESIZE: Self = Self(2048);
    /// A paste is announced with its MIME types, for the program to choose from.
    ///
    /// See [kitty's clipboard protocol](https://sw.kovidgoyal.net/kitty/clipboard/).
    pub const CLIPBOARD_MIME: Self = Self(5522);
}

/// What a terminal says of a mode (DECRPM).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ModeState {
    /// The terminal does not know the mode.
    Unrecognized,
    /// On.
    Set,
    /// Off, and can be switched on.
    Reset,
    /// On for good.
    AlwaysSet,
    /// Off for good.
    AlwaysReset,
}

impl ModeState {
    /// Whether the mode is on or can be switched on.
    pub fn is_supported(self) -> bool {
        matches!(self, Self::Set | Self::Reset | Self::AlwaysSet)
    }

    pub(crate) fn from_code(code: u16) -> Option<Self> {
        [Self::Unrecognized, Self::Set, Self::Reset, Self::AlwaysSet, Self::AlwaysReset]
            .get(usize::from(code))
            .copied()
    }
}

/// Whether the user can see the terminal, as reported under [`Mode::VISIBILITY_REPORTS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Visibility {
    /// Some of it may be visible. A terminal that cannot tell says this too.
    Visible,
    /// None of it is, so drawing can pause.
    Hidden,
}
