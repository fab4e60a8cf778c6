//! Emulators for macOS.

use super::words::*;

pub(super) const APPLE_TERMINAL: Row = Row::new("apple-terminal", Emulator)
    .marked_by(&[program("Apple_Terminal")])
    .shapes(&[own("1;2", "1;95;0")])
    // Truecolor came with macOS 26, whose first build number is not established.
    .at_least(ColorDepth::Ansi256)
    .features(&[not_before("454", &[Truecolor]), lacks(&[Sixel, KittyGraphics, KittyKeyboard])])
    .habits(&[
        // It prints part of DECRQM and all of a DCS. What it does with an APC is not established.
        mishandles(&[Q::Modes, Q::Terminfo, Q::Settings, Q::KittyGraphics]),
        answers(&[Q::Foreground, Q::Background]),
        ignores(&[Q::Theme, Q::KittyKeyboard]),
    ])
    .from(&[
        TERMREAD,
        UCS_DETECT,
        "vim/vim#20038",
        "neovim/neovim#28453",
        "termstandard/colors#69",
    ]);

pub(super) const ITERM2: Row = Row::new("iterm2", Emulator)
    .xtversion("iTerm2")
    .marked_by(&[
        program("iTerm.app"),
        equals("LC_TERMINAL", "iTerm2").version_in("LC_TERMINAL_VERSION"),
        set("ITERM_SESSION_ID"),
    ])
    .shapes(&[own("*", "64;2500;0"), own("62;4", "0;95;0")])
    .features(&[
        has(&[Truecolor, ShellIntegration, Iterm2Images, NotifyOsc9]),
        since("3.1", &[Hyperlinks]),
        since("3.3", &[Sixel]),
        since("3.4", &[StyledUnderlines]),
        by("3.4.23", &[KittyKeyboard]),
        by("3.5", &[UnderlineColor]),
        since("3.5.6", &[KittyGraphics]),
        since("3.6.6", &[Progress]),
        by("3.6.11", &[WorkingDirectory]),
        opt_in(&[ClipboardWrite]),
        lacks(&[NotifyOsc99, NotifyOsc777]),
    ])
    .habits(&[answers(ALL_COLORS), answers(&[Q::Modes]), ignores(&[Q::Theme])])
    .from(&["gnachman/iTerm2@b9c78a2de, sources/VT100/", UCS_DETECT, TERMREAD, TMUX_FEATURES]);
