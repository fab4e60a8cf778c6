//! The table.
//!
//! A fact is here only if a source states it or it was measured in the running terminal. `has`
//! also covers a feature whose source gives no first version. Where two rows fit equally well,
//! the earlier one is taken.
//!
//! `versions` gives the oldest version in use, which stands in where none is told, and the newest
//! that was read or run, beyond which no no holds. docs/terminals.md has the rule for the first.

mod consoles;
mod cross_platform;
mod editors;
mod hardware;
mod macos;
mod multiplexers;
mod unix;
mod web;
mod windows;

/// What every file of rows is written with.
mod words {
    pub(super) use crate::Feature::*;
    pub(super) use crate::Kind::*;
    pub(super) use crate::Quirk::*;
    pub(super) use crate::claim::{
        between, by, has, lacks, not_before, opt_in, opt_in_since, since,
    };
    pub(super) use crate::numbering::Numbering;
    pub(super) use crate::recognition::{equals, own, program, set, shared, versioned};
    pub(super) use crate::sheet::*;
    pub(super) use crate::version::literal;
    pub(super) use crate::width::measured;
    pub(super) use crate::{ColorDepth, Question as Q, Row, Wrapper};

    pub(super) const MEASURED: &str = "measured in the running terminal";
    pub(super) const TMUX_FEATURES: &str = "tmux/tmux@01745c43, tty-features.c";
    pub(super) const UCS_DETECT: &str = "btpence/ucs-detect@39cd7e2";
    pub(super) const TERMREAD: &str = "gavollink/termread@b75774d";

    /// Each code point by itself, as `wcwidth` counts. The order is that of `Sample`.
    pub(super) const BY_CODE_POINT: [u8; 9] = [4, 1, 2, 1, 4, 3, 2, 1, 1];
    /// Each cluster as one, as Unicode has it.
    pub(super) const BY_CLUSTER: [u8; 9] = [2, 2, 1, 2, 2, 2, 2, 1, 1];

    /// The private modes from 2020 on.
    pub(super) const NEW_MODES: &[crate::Feature] =
        &[PixelMouse, SynchronizedOutput, GraphemeClusters, InBandResize, ClipboardMime];

    pub(super) const ALL_COLORS: &[Q] = &[Q::Foreground, Q::Background, Q::CursorColor, Q::Palette];
}

pub(crate) static ROWS: &[crate::Row] = &[
    multiplexers::TMUX,
    multiplexers::SCREEN,
    multiplexers::ZELLIJ,
    multiplexers::MOSH,
    multiplexers::DVTM,
    editors::EMACS_TERM,
    editors::EAT,
    editors::LIBVTERM,
    web::XTERM_JS,
    web::VSCODE,
    editors::JEDITERM,
    editors::ZED,
    web::HYPER,
    web::TABBY,
    web::HTERM,
    web::DOMTERM,
    cross_platform::ALACRITTY,
    cross_platform::CONTOUR,
    cross_platform::GHOSTTY,
    cross_platform::LIBGHOSTTY,
    cross_platform::KITTY,
    cross_platform::RIO,
    cross_platform::WARP,
    cross_platform::WEZTERM,
    macos::APPLE_TERMINAL,
    macos::ITERM2,
    windows::WINDOWS_TERMINAL,
    windows::CONHOST,
    windows::CONPTY,
    windows::MINTTY,
    windows::PUTTY,
    windows::MOBAXTERM,
    windows::CONEMU,
    unix::FOOT,
    unix::KONSOLE,
    unix::MLTERM,
    unix::QTERMINAL,
    unix::ST,
    unix::TERMINOLOGY,
    unix::TERMUX,
    unix::URXVT,
    unix::VTE,
    unix::XTERM,
    unix::ZUTTY,
    consoles::LINUX,
    consoles::FREEBSD_VT,
    hardware::VT100,
    hardware::VT220,
    hardware::VT420,
    hardware::VT52,
    hardware::ADM3A,
];
