//! Emulators for Windows.

use super::words::*;

/// It shares its replies with conhost, and both are numbered as Windows Terminal is.
const CONSOLE_HABITS: &[Habit] = &[
    answers_since("1.17", &[Q::Modes]),
    answers_since("1.22", ALL_COLORS),
    quirk_before("1.22", LateBackground),
    ignores(&[Q::Theme]),
];

pub(super) const WINDOWS_TERMINAL: Row = Row::new("windows-terminal", Emulator)
    .marked_by(&[set("WT_SESSION")])
    .shapes(&[
        own("61;4;*", "0;10;1").from("1.22"),
        own("61;*", "0;10;1").from("1.18"),
        own("1;0", "0;10;1").from("1.2"),
    ])
    .features(&[
        has(&[Truecolor]),
        since("1.2", &[ClipboardWrite]),
        since("1.4", &[Hyperlinks]),
        since("1.6", &[Progress]),
        since("1.15", &[ShellIntegration]),
        since("1.20", &[StyledUnderlines, UnderlineColor]),
        since("1.22", &[Sixel]),
        since("1.25", &[KittyKeyboard]),
        opt_in(&[NotifyOsc777]),
        lacks(&[KittyGraphics, Iterm2Images, NotifyOsc9, NotifyOsc99]),
    ])
    .habits(CONSOLE_HABITS)
    .from(&["microsoft/terminal@20588130d8, src/terminal/adapter/adaptDispatch.cpp", UCS_DETECT]);

/// Known only by its window, so only on the same machine.
pub(super) const CONHOST: Row = Row::new("conhost", Emulator)
    .shapes(&[
        shared("61;4;*", "0;10;1").from("1.22"),
        shared("61;*", "0;10;1").from("1.18"),
        shared("1;0", "0;10;1").from("1.2"),
        shared("1;0", ""),
    ])
    .features(&[
        has(&[Truecolor]),
        since("1.2", &[ClipboardWrite]),
        since("1.22", &[Sixel]),
        lacks(&[KittyGraphics, Iterm2Images, NotifyOsc9, NotifyOsc99, NotifyOsc777, Progress]),
    ])
    .habits(CONSOLE_HABITS)
    .from(&["microsoft/terminal@20588130d8, src/host/outputStream.cpp"]);

pub(super) const MINTTY: Row = Row::new("mintty", Emulator)
    .xtversion("mintty")
    .numbering(Numbering::Packed)
    .marked_by(&[program("mintty")])
    .shapes(&[own("*", "77;#;?")])
    .features(&[
        since("2.0.1", &[Truecolor]),
        since("2.6", &[Sixel]),
        opt_in_since("2.6.1", &[ClipboardWrite]),
        since("2.9", &[StyledUnderlines, UnderlineColor]),
        since("2.9.7", &[Hyperlinks]),
        since("3.1", &[Iterm2Images]),
        since("3.4.2", &[Progress]),
        lacks(&[KittyGraphics, KittyKeyboard, ShellIntegration, NotifyOsc99, NotifyOsc777]),
    ])
    .habits(&[
        answers(ALL_COLORS),
        answers(&[Q::Modes]),
        ignores(&[Q::Theme]),
        quirk_since("3.7.9", ListsClipboard),
    ])
    .from(&["mintty/mintty@db77374c, src/termout.c and wiki/Changelog.md"]);

/// It never tells its version.
pub(super) const PUTTY: Row = Row::new("putty", Emulator)
    .term(&["putty"])
    .shapes(&[own("6", "0;136;0")])
    .at_least(ColorDepth::Ansi256)
    .features(&[
        has(&[BracketedPaste, SgrMouse]),
        by("0.78", &[Truecolor]),
        lacks(&[Sixel, KittyGraphics, Iterm2Images, KittyKeyboard, Hyperlinks, ClipboardWrite]),
        lacks(&[ShellIntegration, NotifyOsc9, NotifyOsc99, NotifyOsc777, Progress]),
    ])
    .habits(&[
        // It prints the text of a DCS or an APC.
        mishandles(&[Q::Terminfo, Q::Settings, Q::KittyGraphics]),
        answers(&[Q::Palette]),
        ignores(&[Q::Foreground, Q::Background, Q::CursorColor, Q::Theme, Q::Modes]),
        quirk(JunkKernelPixels),
    ])
    .from(&["PuTTY 0.78, terminal/terminal.c", MEASURED]);
