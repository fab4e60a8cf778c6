//! The terminal database: one entry for each terminal.
//!
//! A fact is here only if a source states it, or it was measured in the running terminal. `has` also
//! covers a feature whose source gives no first version. Where two entries fit equally well, the one
//! that is listed earlier is taken.
//!
//! `versions` gives two. The first is the oldest in use, which is assumed when a terminal does not tell
//! its version. The second is the newest that was read or run: a later version may have gained a feature
//! that the entry says it lacks. docs/entries.md explains every word with which an entry is written.

mod consoles;
mod cross_platform;
mod editors;
mod hardware;
mod macos;
mod multiplexers;
mod unix;
mod web;
mod windows;

use crate::Entry;

/// What every file of entries is written with.
mod prelude {
    pub(super) use crate::Feature::*;
    pub(super) use crate::Kind::*;
    pub(super) use crate::Quirk::*;
    pub(super) use crate::Sample::*;
    pub(super) use crate::behavior::*;
    pub(super) use crate::builder::Definition;
    pub(super) use crate::claim::{
        between, by, has, lacks, not_before, opt_in, opt_in_since, since,
    };
    pub(super) use crate::correction::{may_lack, really_has, really_lacks};
    pub(super) use crate::measured::{WidthExceptions, measured};
    pub(super) use crate::numbering::Numbering;
    pub(super) use crate::recognition::{equals, own, program, set, shared, versioned};
    pub(super) use crate::short_version::literal;
    pub(super) use crate::{
        ColorDepth, Host, Question as Q, Sample, UnicodeVersion::*, Widths, Wrapper,
    };

    pub(super) const MEASURED: &str = "measured in the running terminal";
    pub(super) const TMUX_FEATURES: &str = "tmux/tmux@01745c43, tty-features.c";
    pub(super) const UCS_DETECT: &str = "btpence/ucs-detect@39cd7e2";
    pub(super) const UCS_DETECT_WIDTHS: &str =
        "widths from ucs-detect 2.0.0 and 2.3.8, by Jeff Quast (MIT)";
    pub(super) const TERMINFO_DEV: &str = "runs recorded by terminfo.dev (CC BY 4.0)";
    pub(super) const TERMREAD: &str = "gavollink/termread@b75774d";

    /// Each code point by itself, as `wcwidth` counts.
    pub(super) const BY_CODE_POINT: Widths = Widths::UNKNOWN.with(&[
        (JoinedEmoji, 4),
        (EmojiSelector, 1),
        (TextSelector, 2),
        (Keycap, 1),
        (SkinTone, 4),
        (NarrowSkinTone, 3),
        (Flag, 2),
        (Ambiguous, 1),
        (Combining, 1),
    ]);
    /// Each grapheme cluster as one, as Unicode has it.
    pub(super) const BY_CLUSTER: Widths = Widths::UNKNOWN.with(&[
        (JoinedEmoji, 2),
        (EmojiSelector, 2),
        (TextSelector, 1),
        (Keycap, 2),
        (SkinTone, 2),
        (NarrowSkinTone, 2),
        (Flag, 2),
        (Ambiguous, 1),
        (Combining, 1),
    ]);

    /// Each letter and each spacing mark takes a cell, as with `wcwidth`.
    pub(super) const MARKS_TAKE_CELLS: &[(Sample, u8)] = &[
        (SpacingMark, 2),
        (ExtendingMark, 2),
        (TwoSpacingMarks, 3),
        (Conjunct, 4),
        (JoinedLetter, 2),
    ];
    /// No spacing mark takes a cell, and no cluster more than two.
    pub(super) const MARKS_TAKE_NONE: &[(Sample, u8)] = &[
        (SpacingMark, 1),
        (ExtendingMark, 1),
        (TwoSpacingMarks, 1),
        (Conjunct, 2),
        (JoinedLetter, 2),
    ];
    /// The part of ucs-detect's measurements on which all terminals here agree. It has no keycap, and
    /// no skin tone on a single emoji.
    pub(super) const BY_UCS_DETECT: Widths =
        Widths::UNKNOWN.with(&[(Ambiguous, 1), (Combining, 1)]);

    /// What a terminal can draw only if it does so itself, or its font has them.
    pub(super) const GLYPHS: &[crate::Feature] = &[Braille, Sextants, Octants, Powerline, NerdFont];

    /// The private modes from 2020 on.
    pub(super) const NEW_MODES: &[crate::Feature] =
        &[PixelMouse, SynchronizedOutput, GraphemeClusters, InBandResize, ClipboardMime];

    pub(super) const ALL_COLORS: &[Q] = &[Q::Foreground, Q::Background, Q::CursorColor, Q::Palette];
}

pub(crate) const DEFINITIONS: &[crate::builder::Definition] = &[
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
    web::KIRO,
    web::WAVE,
    web::HTERM,
    web::DOMTERM,
    cross_platform::ALACRITTY,
    cross_platform::CONTOUR,
    cross_platform::GHOSTTY,
    cross_platform::LIBGHOSTTY,
    // These give the name of the engine above, which must come before them.
    multiplexers::HERDR,
    editors::GHOSTEL,
    cross_platform::KITTY,
    cross_platform::RIO,
    cross_platform::WARP,
    cross_platform::WEZTERM,
    macos::APPLE_TERMINAL,
    macos::ITERM2,
    macos::SWIFTTERM,
    windows::WINDOWS_TERMINAL,
    windows::CONHOST,
    windows::CONPTY,
    windows::MINTTY,
    windows::PUTTY,
    windows::MOBAXTERM,
    windows::CONEMU,
    unix::COSMIC_TERM,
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

static ENTRIES: [Entry; DEFINITIONS.len()] = {
    let mut entries = [const { DEFINITIONS[0].entry(0) }; DEFINITIONS.len()];
    let mut at = 0;
    while at < DEFINITIONS.len() {
        entries[at] = DEFINITIONS[at].entry(at);
        at += 1;
    }
    entries
};

impl Entry {
    /// Every entry.
    pub const fn all() -> &'static [Self] {
        &ENTRIES
    }

    /// The entry with this id.
    pub fn by_id(id: &str) -> Option<&'static Self> {
        Self::all().iter().find(|entry| entry.id == id)
    }
}
