//! Emulators for macOS.

use super::prelude::*;

pub(super) const APPLE_TERMINAL: Entry = Entry::new("apple-terminal", Emulator)
    .versions("453", "465")
    .numbered_from("200")
    .sets(&[program("Apple_Terminal")])
    .shapes(&[own("1;2", "1;95;0")])
    .at_least(ColorDepth::Ansi256)
    .features(&[
        between("455.1", "465", &[Truecolor]),
        lacks(&[Sixel, KittyGraphics, KittyKeyboard]),
        has(&[BracketedPaste]),
    ])
    .behaviors(&[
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

pub(super) const ITERM2: Entry = Entry::new("iterm2", Emulator)
    .versions("3.5.10", "3.6")
    .numbered_from("2")
    .at_least(ColorDepth::Ansi256)
    .xtversion("iTerm2")
    .sets(&[
        program("iTerm.app"),
        equals("LC_TERMINAL", "iTerm2").version_in("LC_TERMINAL_VERSION"),
        set("ITERM_SESSION_ID"),
    ])
    .shapes(&[own("*", "64;2500;0"), own("62;4", "0;95;0")])
    .features(&[
        has(&[ShellIntegration, Iterm2Images, NotifyOsc9]),
        since("3.1", &[Hyperlinks]),
        since("3.3", &[Sixel]),
        since("3.4", &[StyledUnderlines]),
        by("3.4.23", &[KittyKeyboard]),
        by("3.5", &[UnderlineColor]),
        since("3.5.6", &[KittyGraphics]),
        since("3.6.6", &[Progress]),
        by("3.6.11", &[WorkingDirectory]),
        opt_in(&[ClipboardWrite]),
        lacks(&[NotifyOsc99, NotifyOsc777, TextSizing]),
        by("3.5", &[BracketedPaste, FocusEvents, SgrMouse, ModifyOtherKeys]),
        by("3.5", &[CursorShapes, Italic, Strikethrough]),
        by("3.6.11", &[PointerShapes]),
        since("3.0", &[Truecolor]),
    ])
    .behaviors(&[
        answers(ALL_COLORS),
        answers(&[Q::Modes]),
        ignores(&[Q::Theme]),
        quirk(FramedPixels),
        quirk_since("3.6.11", ListsClipboard),
    ])
    .from(&["gnachman/iTerm2@b9c78a2de, sources/VT100/", UCS_DETECT, TERMREAD, TMUX_FEATURES]);
