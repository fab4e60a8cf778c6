//! Emulators for macOS.

use super::prelude::*;

pub(super) const APPLE_TERMINAL: Definition = Definition::new("apple-terminal", Emulator)
    .versions("453", "470.2")
    .numbered_from("200")
    .term(&["nsterm", "Apple_Terminal"])
    .sets(&[program("Apple_Terminal")])
    .shapes(&[own("1;2", "1;95;0")])
    .at_least(ColorDepth::Ansi256)
    .features(&[
        between("455.1", "465", &[Truecolor]),
        by("470.2", &[StyledUnderlines]),
        lacks(&[Sixel, KittyGraphics, KittyKeyboard, Strikethrough, Overline]),
        has(&[BracketedPaste, SgrMouse, Italic]),
    ])
    .measured_widths(&[measured(
        "465",
        "488",
        BY_UCS_DETECT
            .with(&[
                (JoinedEmoji, 5),
                (EmojiSelector, 1),
                (TextSelector, 2),
                (Flag, 2),
                (NarrowJoinedEmoji, 5),
            ])
            .with(&[(SpacingMark, 2), (ExtendingMark, 2), (Conjunct, 4)]),
    )])
    .behaviors(&[
        // It prints part of DECRQM and all of a DCS. What it does with an APC is not established.
        mishandles(&[Q::Modes, Q::Terminfo, Q::Settings, Q::KittyGraphics]),
        answers(&[Q::Foreground, Q::Background]),
        ignores(&[Q::Theme, Q::KittyKeyboard, Q::Version]),
    ])
    .from(&[
        TERMREAD,
        TERMINFO_DEV,
        UCS_DETECT,
        "ncurses 6.5, terminfo.src, the entry nsterm",
        UCS_DETECT_WIDTHS,
        "vim/vim#20038",
        "neovim/neovim#28453",
        "termstandard/colors#69",
    ]);

const ITERM2_WIDTHS: Widths = BY_UCS_DETECT
    .with(&[(JoinedEmoji, 2), (EmojiSelector, 2), (TextSelector, 2)])
    .with(&[(SpacingMark, 2), (ExtendingMark, 2), (Conjunct, 4)]);

pub(super) const ITERM2: Definition = Definition::new("iterm2", Emulator)
    .versions("3.5.10", "3.7")
    .numbered_from("2")
    .at_least(ColorDepth::Ansi256)
    .xtversion("iTerm2")
    .term(&["iterm", "iterm2"])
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
        since("3.5.6", &[KittyGraphics, KittyPlaceholders]),
        since("3.6.6", &[Progress]),
        by("3.6.11", &[WorkingDirectory]),
        opt_in(&[ClipboardWrite]),
        lacks(&[NotifyOsc99, NotifyOsc777, TextSizing, Overline, PrimarySelection]),
        by("3.5", &[BracketedPaste, FocusEvents, SgrMouse, ModifyOtherKeys]),
        by("3.5", &[CursorShapes, Italic, Strikethrough]),
        by("3.6.11", &[PointerShapes]),
        since("3.0", &[Truecolor]),
    ])
    .measured_widths(&[
        measured("3.6", "3.6", ITERM2_WIDTHS),
        measured(
            "3.7",
            "3.7",
            ITERM2_WIDTHS.with(&[(Flag, 4), (NarrowJoinedEmoji, 3), (SoftHyphen, 1)]).up_to(V17_0),
        ),
    ])
    .behaviors(&[
        reads_utf8(),
        answers(ALL_COLORS),
        answers(&[Q::Modes]),
        // From 3.6.6 it has a handler, which looks for 997 in place of 996. 3.7.2 was seen to answer.
        answers_between("3.6", "3.7.2", &[Q::Theme]),
        // It has mode 1016, but its DECRQM looks for 10016. The mode's first version was not found.
        despite_replies_since("3.7", &really_has(&[PixelMouse])),
        despite_replies_before("3.7", &may_lack(&[PixelMouse])),
        // So is DA1. Each goes through `terminalShouldSendReport`, which waits for the next screen update.
        slow(&[Q::Cursor, Q::Model, Q::Version, Q::Theme, Q::KittyKeyboard, Q::SixelLimits]),
        quirk(FramedPixels),
        quirk(AreaAsSixelLimit),
        quirk_since("3.6.6", ListsClipboard),
    ])
    .from(&[
        "gnachman/iTerm2@b9c78a2de, sources/VT100/",
        "gnachman/iTerm2@0961468f6, sources/VT100/VT100Terminal.m",
        UCS_DETECT,
        UCS_DETECT_WIDTHS,
        TERMREAD,
        TERMINFO_DEV,
        TMUX_FEATURES,
    ]);

/// A library, so the program that it is built into decides what reaches the clipboard and the desktop.
pub(super) const SWIFTTERM: Definition = Definition::new("swiftterm", Emulator)
    .versions("1.19", "1.20")
    .xtversion("SwiftTerm")
    .shapes(&[own("65;*", "65;20;1")])
    .features(&[
        has(&[Truecolor, BracketedPaste, SgrMouse, CursorShapes, Italic, Strikethrough]),
        by("1.20", &[Hyperlinks, StyledUnderlines, UnderlineColor, FocusEvents]),
        by("1.20", &[KittyKeyboard, KittyGraphics, KittyPlaceholders, Iterm2Images]),
        by("1.20", &[ShellIntegration, WorkingDirectory, Progress]),
        opt_in(&[ClipboardWrite, NotifyOsc777]),
        lacks(&[NotifyOsc9, NotifyOsc99, Overline, ModifyOtherKeys, PointerShapes, TextSizing]),
    ])
    .behaviors(&[
        reads_utf8(),
        // It overlooks the `?`, so this scrolls.
        mishandles(&[Q::SixelLimits]),
        // This restored the cursor.
        mishandles_before("1.11.1", &[Q::KittyKeyboard]),
        answers(ALL_COLORS),
        answers(&[Q::Modes]),
    ])
    .from(&["migueldeicaza/SwiftTerm@cb3c863, Terminal.swift and EscapeSequenceParser.swift"]);
