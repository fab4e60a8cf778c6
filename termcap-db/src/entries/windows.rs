//! Emulators for Windows.

use super::prelude::*;
use crate::claim::Claim;

/// Windows Terminal, conhost and ConPTY share one parser, and are numbered as the first is.
macro_rules! console_behaviors {
    ($($own:expr),*) => {
        &[
            // Until autumn 2020 it printed an APC and a DCS. DA1 dates it no closer than this.
            mishandles_before("1.18", &[Q::KittyGraphics, Q::Terminfo, Q::Settings]),
            answers_since("1.17", &[Q::Modes]),
            answers_since("1.22", &[Q::Foreground, Q::Background, Q::Palette]),
            ignores(&[Q::Version, Q::Theme]),
            // It leaves the attribute out when the user has switched the clipboard off.
            quirk_since("1.22", ListsClipboard),
            quirk(ColonsOnly),
            $($own),*
        ]
    };
}

const CONSOLE_HAS: Claim = by(
    "1.20",
    &[BracketedPaste, FocusEvents, SgrMouse, CursorShapes, Italic, Strikethrough, Overline],
);
const CONSOLE_LACKS: Claim = lacks(&[ModifyOtherKeys, PointerShapes, TextSizing, PrimarySelection]);

/// Before 1.22 it answers for whichever terminal is beyond it, and draws for it. Later ones pass
/// everything through, and cannot be seen.
pub(super) const CONPTY: Definition = Definition::new("conpty", Relay)
    .shapes(&[own("61;6;*", "0;10;1").from("1.18"), own("1;0", "0;10;1").from("1.2")])
    .features(&[has(&[Truecolor]), lacks(&[Sixel, KittyGraphics, KittyPlaceholders])])
    .behaviors(&[
        mishandles(&[Q::KittyGraphics, Q::Terminfo]),
        mishandles_before("1.18", &[Q::Settings]),
        answers_since("1.17", &[Q::Modes]),
        ignores(ALL_COLORS),
        // It takes the form with semicolons for other attributes, and not every version knows the other.
        despite_replies(&may_lack(&[UnderlineColor])),
        despite_replies_before("1.18", &may_lack(&[StyledUnderlines])),
        relays(&[Q::Version, Q::Theme, Q::PixelSize, Q::KittyKeyboard, Q::SixelLimits]),
        relays(&[Q::ModifyOtherKeys, Q::Permissions, Q::Notifications]),
    ])
    .from(&["microsoft/terminal@20588130d8, src/terminal/adapter/adaptDispatch.cpp and adaptDispatchGraphics.cpp", TERMINFO_DEV, MEASURED]);

pub(super) const WINDOWS_TERMINAL: Definition = Definition::new("windows-terminal", Emulator)
    .versions("1.21", "1.25")
    .term(&["ms-terminal"])
    .sets(&[set("WT_SESSION")])
    .shapes(&[
        own("61;4;*", "0;10;1").from("1.22"),
        // The rest are ConPTY's.
        shared("61;6;7;14;*", "0;10;1").from("1.21"),
        shared("61;*", "0;10;1").from("1.18"),
        shared("1;0", "0;10;1").from("1.2"),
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
        opt_in_since("1.26", &[NotifyOsc777]),
        lacks(&[KittyGraphics, Iterm2Images, NotifyOsc9, NotifyOsc99]),
        CONSOLE_HAS,
        CONSOLE_LACKS,
        by("1.22", &[Powerline]),
    ])
    // 1.23 and 1.24 were measured. DA1 does not tell them from the others that have mode 2027 always on.
    .measured_widths(&[measured(
        "1.22",
        "1.25",
        BY_UCS_DETECT
            .with(&[
                (JoinedEmoji, 2),
                (EmojiSelector, 2),
                (TextSelector, 2),
                (Flag, 2),
                (NarrowJoinedEmoji, 2),
            ])
            .with(&[(SpacingMark, 2), (ExtendingMark, 2), (Conjunct, 2), (SoftHyphen, 2)]),
    )])
    .behaviors(console_behaviors![reads_utf8()])
    .from(&[
        "microsoft/terminal#16729",
        UCS_DETECT_WIDTHS,
        "microsoft/terminal@20588130d8, src/terminal/adapter/adaptDispatch.cpp",
        "microsoft/terminal, src/terminal/adapter/adaptDispatchGraphics.cpp",
        UCS_DETECT,
    ]);

/// Known only by its window, so only on the same machine.
pub(super) const CONHOST: Definition = Definition::new("conhost", Emulator)
    .versions("1.2", "1.25")
    .shapes(&[
        shared("61;4;*", "0;10;1").from("1.22"),
        shared("61;*", "0;10;1").from("1.18"),
        shared("1;0", "0;10;1").from("1.2"),
        shared("1;0", ""),
    ])
    .features(&[
        has(&[Truecolor]),
        since("1.24", &[ClipboardWrite]),
        since("1.22", &[Sixel]),
        lacks(&[KittyGraphics, Iterm2Images, NotifyOsc9, NotifyOsc99, NotifyOsc777, Progress]),
        CONSOLE_HAS,
        CONSOLE_LACKS,
    ])
    .behaviors(console_behaviors![quirk(SparseFont)])
    .from(&["microsoft/terminal@20588130d8, src/host/outputStream.cpp"]);

pub(super) const MINTTY: Definition = Definition::new("mintty", Emulator)
    .versions("3.7.7", "3.8")
    .xtversion("mintty")
    .numbering(Numbering::Packed)
    .at_least(ColorDepth::Ansi256)
    .term(&["mintty"])
    .sets(&[program("mintty")])
    .shapes(&[own("*", "77;#;?")])
    .features(&[
        since("2.0.1", &[Truecolor]),
        since("2.6", &[Sixel]),
        opt_in_since("2.6.1", &[ClipboardWrite]),
        since("2.9", &[StyledUnderlines, UnderlineColor]),
        since("2.9.7", &[Hyperlinks]),
        since("3.1", &[Iterm2Images]),
        since("3.4.2", &[Progress]),
        by("3.7.7", &[Italic, Strikethrough, Overline, WorkingDirectory, PointerShapes]),
        lacks(&[KittyGraphics, KittyKeyboard, ShellIntegration, NotifyOsc99, NotifyOsc777]),
    ])
    // Its emoji were measured only with mode 2027 switched on, which by default it is not.
    .measured_widths(&[measured(
        "3.8",
        "3.8",
        BY_UCS_DETECT.with(&[(SpacingMark, 2), (ExtendingMark, 2), (Conjunct, 4), (Flag, 2)]),
    )])
    .behaviors(&[
        answers(ALL_COLORS),
        answers(&[Q::Modes]),
        ignores(&[Q::Theme]),
        quirk_since("3.7.9", ListsClipboard),
        // It sets this mode, but leaves it out of DECRQM.
        despite_replies_since("3.7.7", &really_has(&[SynchronizedOutput])),
    ])
    .from(&[
        "mintty/mintty@db77374c, src/termout.c and wiki/Changelog.md",
        "mintty/mintty, wiki/CtrlSeqs.md",
        UCS_DETECT_WIDTHS,
    ]);

/// It never tells its version.
pub(super) const PUTTY: Definition = Definition::new("putty", Emulator)
    .versions("0.78", "0.85")
    .term(&["putty"])
    .shapes(&[own("6", "0;136;0")])
    .at_least(ColorDepth::Ansi256)
    .features(&[
        has(&[BracketedPaste, SgrMouse]),
        by("0.78", &[Truecolor]),
        lacks(&[Sixel, KittyGraphics, Iterm2Images, KittyKeyboard, Hyperlinks, ClipboardWrite]),
        lacks(&[ShellIntegration, NotifyOsc9, NotifyOsc99, NotifyOsc777, Progress]),
        by("0.78", &[Strikethrough]),
        lacks(&[StyledUnderlines, UnderlineColor, Italic, Overline, TextSizing]),
        lacks(&[CursorShapes, PointerShapes, ModifyOtherKeys, FocusEvents, LeftRightMargins]),
        lacks(NEW_MODES),
    ])
    .measured_widths(&[measured("0.78", "0.85", BY_CODE_POINT)])
    .behaviors(&[
        // It prints the text of a DCS or an APC.
        mishandles(&[Q::Terminfo, Q::Settings, Q::KittyGraphics]),
        answers(&[Q::Palette]),
        ignores(&[Q::Foreground, Q::Background, Q::CursorColor, Q::Theme, Q::Modes]),
        quirk(JunkKernelPixels),
    ])
    .from(&["PuTTY 0.78, terminal/terminal.c", MEASURED]);

/// Its local shell sets this variable. Over ssh nothing tells it from PuTTY, on which it is built.
pub(super) const MOBAXTERM: Definition = Definition::new("mobaxterm", Emulator)
    .sets(&[set("MOBANOACL")])
    .shapes(&[shared("6", "0;136;0")])
    .features(&[has(&[Truecolor])])
    // As PuTTY does, for all that is known.
    .behaviors(&[mishandles(&[Q::Terminfo, Q::Settings, Q::KittyGraphics])])
    .from(&["chalk/supports-color#147", "romkatv/powerlevel10k#2275"]);

/// It shows more than 16 colours only in the last screenful of its buffer.
pub(super) const CONEMU: Definition = Definition::new("conemu", Emulator)
    .sets(&[equals("ConEmuANSI", "ON")])
    .shapes(&[own("1;2", "0;136;0")])
    .at_least(ColorDepth::Ansi256)
    .features(&[has(&[Truecolor, Progress]), lacks(&[Sixel, KittyGraphics, NotifyOsc9])])
    // Its documentation lists no other query.
    .behaviors(&[understands_only(&[Q::Cursor, Q::Model, Q::Size])])
    .from(&["conemu.github.io, AnsiEscapeCodes", "Maximus5/ConEmu, Ansi.cpp"]);
