//! Layers that draw on another terminal.

use super::words::*;

/// Each code point by itself, with a cell even for those that should take none.
const ONE_CELL_OR_MORE: [u8; 9] = [5, 2, 3, 3, 4, 3, 2, 1, 2];

pub(super) const TMUX: Row = Row::new("tmux", Multiplexer)
    .versions("1.8", "3.8")
    .at_least(ColorDepth::Ansi256)
    .xtversion("tmux")
    .term(&["tmux"])
    .borrows_term(&["screen"])
    .marked_by(&[program("tmux"), set("TMUX")])
    .shapes(&[own("1;2;*", "84;0;0")])
    .wraps_with(Wrapper::Tmux)
    .features(&[
        since("1.7", &[BracketedPaste]),
        opt_in_since("1.8", &[FocusEvents]),
        // It takes any colour, and reduces it to what the outer terminal shows.
        since("2.2", &[Truecolor]),
        opt_in_since("2.4", &[ClipboardWrite]),
        since("2.9", &[StyledUnderlines]),
        since("3.0", &[UnderlineColor]),
        since("3.1", &[WorkingDirectory]),
        by("3.3", &[SgrMouse]),
        since("3.4", &[Hyperlinks, ShellIntegration]),
        opt_in_since("3.4", &[Sixel]),
        since("3.7", &[Progress]),
        lacks(&[KittyGraphics, Iterm2Images, KittyKeyboard, NotifyOsc9, NotifyOsc99, NotifyOsc777]),
        by("3.3", &[CursorShapes, Italic, Strikethrough]),
        by("3.8", &[Overline]),
        between("3.3", "3.7", &[SynchronizedOutput]),
        lacks(&[ModifyOtherKeys, PointerShapes, TextSizing, LeftRightMargins, PixelMouse]),
    ])
    .measured_widths(&[
        measured("3.3", "3.3", [2, 1, 2, 1, 4, 3, 2, 1, 1]),
        measured("3.5", "3.5", [2, 2, 2, 2, 2, 2, 2, 1, 1]),
        measured("3.7", "3.8", [2, 2, 2, 2, 2, 4, 2, 1, 1]),
    ])
    .habits(&[
        // An APC becomes the pane's title, and a DCS could pass for sixel.
        mishandles(&[Q::KittyGraphics]),
        // Where the terminal around it disagrees on a width, it erases the wrong cells. So does screen.
        mishandles(&[Q::Widths]),
        mishandles_before("3.6", &[Q::Terminfo, Q::Settings]),
        answers_since("3.6", &[Q::Modes]),
        quirk_before("3.4", SwappedSize),
        quirk(BlindSixel),
        quirk(MadeUpCell),
        quirk(ShortUrls),
        quirk(BlindFocus),
    ])
    .from(&["tmux/tmux@c1f947a3c, input.c and CHANGES", MEASURED]);

pub(super) const SCREEN: Row = Row::new("screen", Multiplexer)
    .versions("4.1", "5.0")
    .numbering(Numbering::Packed)
    .term(&["screen", "screen5"])
    .marked_by(&[set("STY")])
    .shapes(&[own("1;2", "83;#;0")])
    .wraps_with(Wrapper::Screen)
    .features(&[
        by("4.9", &[BracketedPaste, SgrMouse]),
        opt_in_since("5.0", &[Truecolor]),
        lacks(&[Hyperlinks, StyledUnderlines, UnderlineColor, ClipboardWrite, ShellIntegration]),
        lacks(&[Sixel, KittyGraphics, Iterm2Images, KittyKeyboard]),
        lacks(&[NotifyOsc9, NotifyOsc99, NotifyOsc777, Progress]),
        by("4.9", &[CursorShapes]),
        between("4.9", "5.0", &[Italic]),
        lacks(&[Strikethrough, ModifyOtherKeys, PointerShapes, LeftRightMargins, FocusEvents]),
        lacks(&[PixelMouse, SynchronizedOutput]),
    ])
    .measured_widths(&[
        measured("4.9", "4.9", BY_CODE_POINT),
        measured("5.0", "5.0", ONE_CELL_OR_MORE),
    ])
    .habits(&[
        // A DCS is sent outward as plain text, and an APC becomes the title.
        mishandles(&[Q::Terminfo, Q::Settings, Q::KittyGraphics]),
        mishandles(&[Q::Widths]),
        // The outer terminal answers, after DA1 and perhaps across a slow link.
        mishandles(&[Q::Background]),
        quirk(LateBackground),
        relays(&[Q::Background]),
        ignores(&[Q::Foreground, Q::CursorColor, Q::Palette, Q::Theme, Q::Modes]),
    ])
    .from(&["alexander-naumov/gnu-screen@81b3c2c, src/ansi.c", MEASURED]);

pub(super) const ZELLIJ: Row = Row::new("zellij", Multiplexer)
    .versions("0.41", "0.45")
    .xtversion("Zellij")
    .numbering(Numbering::Packed)
    .marked_by(&[set("ZELLIJ"), set("ZELLIJ_SESSION_NAME")])
    .shapes(&[own("62;4", "0;#;1"), own("62;4;52", "0;#;1"), own("62;52", "0;#;1")])
    .features(&[
        since("0.21", &[Hyperlinks]),
        since("0.31.2", &[ClipboardWrite]),
        since("0.39", &[StyledUnderlines]),
        since("0.41", &[KittyKeyboard]),
        by("0.41", &[UnderlineColor]),
        since("0.44.1", &[NotifyOsc99]),
        since("0.44.2", &[ThemeNotifications]),
        since("0.45", &[ShellIntegration, NotifyOsc9, NotifyOsc777]),
        by("0.45.1", &[BracketedPaste, FocusEvents, SgrMouse]),
        not_before("0.45", &[KittyGraphics]),
        lacks(&[Iterm2Images]),
    ])
    .habits(&[
        answers(&[Q::Foreground, Q::Background, Q::Palette]),
        ignores(&[Q::CursorColor]),
        answers_since("0.45", &[Q::KittyGraphics]),
        quirk_before("0.45", BlindSixel),
        quirk(BlindTheme),
    ])
    .from(&[
        "zellij-org/zellij@bf8d23a4f, zellij-server/src/panes/grid.rs and CHANGELOG.md",
        MEASURED,
    ]);

pub(super) const MOSH: Row = Row::new("mosh", Multiplexer)
    .versions("1.4", "1.4")
    // Ghostty has the same DA2, but lists attributes in DA1.
    .shapes(&[own("62", "1;10;0")])
    .features(&[
        since("1.4", &[Truecolor, ClipboardWrite]),
        by("1.4", &[BracketedPaste, FocusEvents, SgrMouse]),
        not_before("1.4.1", &[Hyperlinks]),
        lacks(&[StyledUnderlines, UnderlineColor, ShellIntegration, PrimarySelection]),
        lacks(&[Sixel, KittyGraphics, Iterm2Images, KittyKeyboard]),
        lacks(&[NotifyOsc9, NotifyOsc99, NotifyOsc777, Progress]),
        by("1.4", &[Italic]),
        lacks(&[Strikethrough, CursorShapes, ModifyOtherKeys, PointerShapes]),
        lacks(&[LeftRightMargins, PixelMouse]),
    ])
    .measured_widths(&[measured("1.4", "1.4", BY_CODE_POINT)])
    .habits(&[ignores(ALL_COLORS), ignores(&[Q::Theme, Q::Modes])])
    .from(&["mobile-shell/mosh@decd9b7, src/terminal/terminalfunctions.cc", MEASURED]);

pub(super) const DVTM: Row = Row::new("dvtm", Multiplexer)
    .versions("0.15", "0.15")
    .term(&["dvtm"])
    .borrows_term(&["rxvt"])
    .marked_by(&[versioned("DVTM")])
    .features(&[
        has(&[Italic]),
        lacks(&[Truecolor, Strikethrough, CursorShapes, PointerShapes, LeftRightMargins]),
        lacks(&[ModifyOtherKeys, BracketedPaste, FocusEvents, SgrMouse, PixelMouse]),
    ])
    .measured_widths(&[measured("0.15", "0.15", ONE_CELL_OR_MORE)])
    .habits(&[understands_only(&[Q::Cursor]), quirk(NoAttributes), quirk(CountsFromZero)])
    .from(&["dvtm 0.15, vt.c", MEASURED]);
