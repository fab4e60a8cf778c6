//! Emulators for X11, Wayland and Android.

use super::prelude::*;

/// It is built on Alacritty's engine, whose replies it gives, and it sets no variable of its own.
pub(super) const COSMIC_TERM: Definition = Definition::new("cosmic-term", Emulator)
    .numbering(Numbering::Engine)
    .shapes(&[shared("6", "0;?;1")])
    .features(&[
        has(&[Truecolor, Hyperlinks, StyledUnderlines, UnderlineColor, ClipboardWrite]),
        has(&[BracketedPaste, FocusEvents, SgrMouse, CursorShapes, Italic, Strikethrough]),
        lacks(&[PrimarySelection, KittyKeyboard, ModifyOtherKeys, Overline, PointerShapes]),
        lacks(&[Sixel, KittyGraphics, Iterm2Images, ShellIntegration, TextSizing]),
        lacks(&[NotifyOsc9, NotifyOsc99, NotifyOsc777, Progress]),
    ])
    .behaviors(&[
        comes_with("COSMIC"),
        reads_utf8(),
        answers(&[Q::Foreground, Q::Background, Q::Palette, Q::Modes]),
        ignores(&[Q::Theme, Q::Version]),
    ])
    .from(&[
        "pop-os/cosmic-term@032a107, src/main.rs, src/terminal.rs and src/terminal_box.rs",
        "alacritty/vte@56c708f, src/ansi.rs",
    ]);

pub(super) const FOOT: Definition = Definition::new("foot", Emulator)
    .versions("1.13", "1.28")
    .xtversion("foot")
    .numbering(Numbering::Packed)
    .term(&["foot"])
    .shapes(&[own("62;4;22;*", "1;#;0")])
    .features(&[
        has(&[Truecolor, ClipboardWrite]),
        by("1.3", &[WorkingDirectory]),
        by("1.4", &[Sixel]),
        since("1.6", &[NotifyOsc777]),
        since("1.7", &[Hyperlinks]),
        since("1.8", &[NotifyOsc9]),
        by("1.10", &[ModifyOtherKeys]),
        since("1.10.2", &[KittyKeyboard]),
        since("1.12", &[PointerShapes]),
        since("1.13", &[ShellIntegration]),
        since("1.18", &[StyledUnderlines, UnderlineColor, NotifyOsc99]),
        since("1.23", &[ThemeNotifications]),
        lacks(&[KittyGraphics, Iterm2Images, Progress, Overline]),
        by("1.13", &[PrimarySelection, CursorShapes, Italic, Strikethrough]),
        by("1.13", &[BracketedPaste, FocusEvents, SgrMouse]),
        between("1.13", "1.28", &[TextSizing]),
        by("1.9.1", &[Braille]),
        by("1.13", &[Sextants]),
        by("1.20", &[Octants]),
    ])
    .measured_widths(&[
        measured("1.13", "1.13", BY_CODE_POINT.with(MARKS_TAKE_CELLS)),
        measured("1.28", "1.28", BY_CLUSTER.with(MARKS_TAKE_NONE).with(&[(NarrowJoinedEmoji, 2)])),
    ])
    .behaviors(&[
        reads_utf8(),
        // The query could crash it.
        mishandles_before("1.27", &[Q::Notifications]),
        answers(ALL_COLORS),
        answers(&[Q::Modes, Q::SixelLimits]),
        quirk_since("1.23", ListsClipboard),
        quirk(SwitchedWidths),
    ])
    .from(&["dnkl/foot@22ea7111, CHANGELOG.md, csi.c and osc.c", MEASURED]);

pub(super) const KONSOLE: Definition = Definition::new("konsole", Emulator)
    .versions("22.12", "26.8")
    .numbered_from("4")
    .xtversion("Konsole")
    .numbering(Numbering::Packed)
    .sets(&[versioned("KONSOLE_VERSION")])
    .shapes(&[own("62;1;4", "1;115;0").from("22.4"), shared("1;2", "?;115;0").before("22.4")])
    .features(&[
        has(&[Truecolor, BracketedPaste]),
        opt_in_since("20.12", &[Hyperlinks]),
        since("22.4", &[Sixel, KittyGraphics, Iterm2Images]),
        by("22.4", &[ShellIntegration]),
        since("22.12", &[StyledUnderlines, UnderlineColor, NotifyOsc777]),
        by("22.12", &[FocusEvents, SgrMouse]),
        since("24.12", &[ClipboardWrite, NotifyOsc99]),
        since("26.4", &[Progress]),
        since("26.8", &[KittyKeyboard]),
        lacks(&[NotifyOsc9, TextSizing, ClipboardMime]),
        by("22.12", &[CursorShapes, Italic, Strikethrough, Overline]),
        between("22.12", "26.8", &[SynchronizedOutput, PixelMouse, PointerShapes]),
        between("22.12", "26.8", &[PrimarySelection]),
        lacks(&[KittyPlaceholders, ModifyOtherKeys, LeftRightMargins, InBandResize]),
        by("22.12", &[Sextants]),
    ])
    .measured_widths(&[
        measured(
            "22.12",
            "22.12",
            BY_CODE_POINT.with(MARKS_TAKE_CELLS).with(&[
                (JoinedEmoji, 2),
                (SkinTone, 2),
                (NarrowSkinTone, 1),
                (TwoSpacingMarks, 2),
            ]),
        ),
        measured(
            "26.8",
            "26.8",
            BY_CLUSTER
                .with(MARKS_TAKE_CELLS)
                .with(&[
                    (TextSelector, 2),
                    (NarrowSkinTone, 1),
                    (TwoSpacingMarks, 2),
                    (NarrowJoinedEmoji, 2),
                ])
                .up_to(V15_0),
        ),
    ])
    .behaviors(&[
        reads_utf8(),
        // Older versions printed these. The fixes are not dated, but 22.12 was measured clean.
        mishandles_before("22.12", &[Q::Modes, Q::KittyGraphics, Q::Terminfo, Q::Settings]),
        answers(&[Q::Foreground, Q::Background]),
        answers_since("22.4", &[Q::Palette]),
        ignores(&[Q::CursorColor, Q::Theme, Q::Modes]),
    ])
    .from(&["KDE/konsole@a626e1b9c, src/Vt102Emulation.cpp", MEASURED]);

pub(super) const MLTERM: Definition = Definition::new("mlterm", Emulator)
    .versions("3.9", "3.9")
    .xtversion("mlterm")
    .term(&["mlterm"])
    .sets(&[versioned("MLTERM")])
    .shapes(&[own("63;*", "24;279;0")])
    .at_least(ColorDepth::Ansi256)
    .features(&[
        opt_in_since("3.0.9", &[ClipboardWrite]),
        by("3.9", &[Truecolor, Iterm2Images, Sixel]),
        by("3.9", &[ModifyOtherKeys, CursorShapes, Italic, Strikethrough, Overline]),
        lacks(&[StyledUnderlines, UnderlineColor, Hyperlinks, TextSizing, PointerShapes]),
    ])
    .measured_widths(&[measured("3.9", "3.9", BY_CODE_POINT.with(&[(JoinedEmoji, 5)]))])
    .behaviors(&[answers(&[Q::Foreground, Q::Background, Q::Palette, Q::Modes, Q::SixelLimits])])
    .from(&["mlterm 3.9.0, ReleaseNote", MEASURED]);

/// The same replies come from every program built on qtermwidget.
pub(super) const QTERMINAL: Definition = Definition::new("qterminal", Emulator)
    .versions("1.2", "2.4")
    .shapes(&[own("1;2", "0;115;0")])
    .features(&[
        has(&[Truecolor, BracketedPaste, SgrMouse]),
        lacks(&[Sixel, KittyGraphics, KittyKeyboard]),
        by("1.2", &[CursorShapes, Italic]),
        lacks(&[StyledUnderlines, UnderlineColor, Iterm2Images, TextSizing, PointerShapes]),
        lacks(&[Hyperlinks, ClipboardWrite, Strikethrough, Overline]),
        lacks(&[ModifyOtherKeys, FocusEvents, LeftRightMargins]),
        lacks(NEW_MODES),
    ])
    .measured_widths(&[measured("1.2", "2.4", BY_CODE_POINT)])
    .behaviors(&[
        reads_utf8(),
        // 1.2 prints part of DECRQM, and no version tells which it is. 2.4 answers that it has mode
        // 1004, but sends no events. Both print the text of a DCS or an APC.
        mishandles(&[Q::Modes, Q::Terminfo, Q::Settings, Q::KittyGraphics]),
        ignores(ALL_COLORS),
        despite_replies(&really_lacks(&[FocusEvents])),
    ])
    .from(&["lxqt/qtermwidget@03f43b98, lib/Vt102Emulation.cpp", MEASURED]);

/// It never tells its version.
pub(super) const ST: Definition = Definition::new("st", Emulator)
    .versions("0.9", "0.9")
    .term(&["st", "stterm"])
    .shapes(&[shared("6", "")])
    .features(&[
        has(&[Truecolor, BracketedPaste, FocusEvents, SgrMouse]),
        opt_in(&[ClipboardWrite]),
        lacks(&[KittyKeyboard, ModifyOtherKeys]),
        by("0.9", &[CursorShapes, Italic, Strikethrough]),
        lacks(&[StyledUnderlines, UnderlineColor, Iterm2Images, TextSizing, PointerShapes]),
        lacks(&[Hyperlinks, Overline, LeftRightMargins]),
        lacks(NEW_MODES),
    ])
    .measured_widths(&[measured("0.9", "0.9", BY_CODE_POINT)])
    .behaviors(&[
        reads_utf8(),
        // It overlooks the `?`, so these restore the cursor, underline and scroll.
        mishandles(&[Q::KittyKeyboard, Q::ModifyOtherKeys, Q::SixelLimits]),
        answers(ALL_COLORS),
        ignores(&[Q::Modes]),
    ])
    .from(&["st, st.c and config.def.h", MEASURED]);

pub(super) const TERMINOLOGY: Definition = Definition::new("terminology", Emulator)
    .versions("1.13", "1.13")
    .xtversion("terminology")
    .at_least(ColorDepth::Ansi256)
    .term(&["terminology"])
    .sets(&[program("terminology"), set("TERMINOLOGY")])
    .shapes(&[own("64;1;9;15;18;21;22", "61;337;0")])
    .features(&[
        by("1.13", &[FocusEvents]),
        not_before("1.13.1", &[KittyKeyboard, KittyGraphics]),
        since("1.3", &[Hyperlinks]),
    ])
    .behaviors(&[
        // One restores the cursor, and the other is printed.
        mishandles(&[Q::KittyKeyboard, Q::KittyGraphics]),
        answers(&[Q::Foreground, Q::Background, Q::CursorColor]),
    ])
    .from(&[MEASURED, "ncurses 6.4, terminfo.src", "Alhadis/OSC8-Adoption"]);

/// Its replies are those of xterm 320, which is long out of use.
pub(super) const TERMUX: Definition = Definition::new("termux", Emulator)
    .sets(&[versioned("TERMUX_VERSION")])
    .shapes(&[own("64;1;2;*", "41;320;0")])
    .features(&[
        has(&[Truecolor, ClipboardWrite, CursorShapes, Italic, Strikethrough]),
        has(&[BracketedPaste, SgrMouse]),
        lacks(&[FocusEvents]),
    ])
    .behaviors(&[
        reads_utf8(),
        // Not every release in use knows an APC.
        mishandles(&[Q::KittyGraphics]),
        answers(&[Q::Foreground, Q::Background, Q::CursorColor]),
        // It keeps the state of mode 1004, and never sends an event.
        despite_replies(&really_lacks(&[FocusEvents])),
        // It prints the rest of a longer one.
        max_osc_len(8192),
    ])
    .from(&["termux/termux-app, terminal-emulator/…/TerminalEmulator.java"]);

pub(super) const URXVT: Definition = Definition::new("urxvt", Emulator)
    .versions("9.30", "9.31")
    .term(&["rxvt-unicode"])
    .shapes(&[own("1;2", "85;95;0")])
    .features(&[
        lacks(&[Sixel, KittyGraphics, Iterm2Images, KittyKeyboard, Hyperlinks, ShellIntegration]),
        by("9.30", &[Truecolor, CursorShapes, Italic]),
        lacks(&[StyledUnderlines, UnderlineColor, TextSizing, PointerShapes]),
        lacks(&[ClipboardWrite, ModifyOtherKeys, Strikethrough, Overline]),
    ])
    .measured_widths(&[measured("9.30", "9.31", BY_CODE_POINT)])
    .behaviors(&[
        // It prints an APC, and the end of an OSC that has no semicolon.
        mishandles(&[Q::KittyGraphics, Q::Permissions]),
        answers(&[Q::Palette, Q::Modes]),
    ])
    .from(&["rxvt-unicode 9.30, src/command.C", MEASURED]);

pub(super) const VTE: Definition = Definition::new("vte", Emulator)
    .versions("0.70", "0.84")
    .numbered_from("0.20")
    .xtversion("VTE")
    .numbering(Numbering::Packed)
    .sets(&[versioned("VTE_VERSION")])
    .shapes(&[own("65;1;*", "65;#;1"), own("61;1;*", "61;#;1")])
    .features(&[
        by("0.34.5", &[WorkingDirectory]),
        since("0.36", &[Truecolor]),
        since("0.50", &[Hyperlinks]),
        since("0.52", &[StyledUnderlines, UnderlineColor]),
        since("0.76", &[ShellIntegration]),
        since("0.80", &[Progress]),
        opt_in(&[Sixel, NotifyOsc777]),
        lacks(&[ClipboardWrite, KittyGraphics, Iterm2Images, KittyKeyboard, NotifyOsc99]),
        by("0.70", &[CursorShapes, Italic, Strikethrough, Overline]),
        by("0.70", &[BracketedPaste, FocusEvents, SgrMouse]),
        lacks(&[ModifyOtherKeys, PointerShapes, TextSizing]),
        by("0.70", &[Sextants]),
        by("0.84", &[Octants]),
    ])
    .measured_widths(&[measured("0.70", "0.84", BY_CODE_POINT.with(MARKS_TAKE_CELLS))])
    .behaviors(&[
        answers(ALL_COLORS),
        answers_since("0.54", &[Q::Modes]),
        answers_since("0.82", &[Q::Theme]),
    ])
    .from(&["GNOME/vte@1f53b481, src/vteseq.cc", "VTE 0.70.6, vte.sh", MEASURED]);

/// Many terminals borrow its `TERM` and its DA2, so neither names it.
pub(super) const XTERM: Definition = Definition::new("xterm", Emulator)
    .versions("379", "412")
    .numbered_from("95")
    .xtversion("XTerm")
    .sets(&[versioned("XTERM_VERSION")])
    .shapes(&[shared("*", "?;#;0")])
    .features(&[
        since("214", &[ModifyOtherKeys]),
        since("277", &[SgrMouse]),
        by("305", &[BracketedPaste]),
        since("331", &[Truecolor]),
        since("359", &[PixelMouse]),
        by("379", &[PointerShapes]),
        opt_in(&[Sixel, ClipboardWrite, PrimarySelection]),
        lacks(&[ShellIntegration, WorkingDirectory]),
        lacks(&[NotifyOsc9, NotifyOsc99, NotifyOsc777, Progress]),
        by("379", &[CursorShapes, Italic, Strikethrough, FocusEvents]),
        lacks(&[Hyperlinks, StyledUnderlines, UnderlineColor, Overline]),
        lacks(&[KittyGraphics, Iterm2Images, KittyKeyboard, TextSizing]),
    ])
    .measured_widths(&[measured("379", "412", BY_CODE_POINT.with(MARKS_TAKE_CELLS))])
    .behaviors(&[
        answers(ALL_COLORS),
        answers(&[Q::Modes, Q::Settings]),
        answers_since("377", &[Q::ModifyOtherKeys, Q::Permissions]),
    ])
    .from(&[
        "xterm 379, xterm.log.html, ctlseqs.txt and misc.c",
        "xterm 412, ctlseqs.txt",
        MEASURED,
    ]);

pub(super) const ZUTTY: Definition = Definition::new("zutty", Emulator)
    .versions("0.14", "0.16")
    .sets(&[versioned("ZUTTY_VERSION")])
    .shapes(&[own("64;1;9;15;21;22", "64;0;0")])
    .features(&[
        has(&[Truecolor]),
        by("0.14", &[BracketedPaste, FocusEvents, SgrMouse]),
        lacks(&[KittyGraphics, Hyperlinks, Overline]),
        by("0.14", &[ClipboardWrite, ModifyOtherKeys, LeftRightMargins, Italic]),
        between("0.14", "0.16", &[CursorShapes, Strikethrough]),
        lacks(&[StyledUnderlines, UnderlineColor, Iterm2Images, TextSizing, PointerShapes]),
        lacks(NEW_MODES),
    ])
    // It prints part of DECRQM, and an APC.
    .measured_widths(&[measured("0.14", "0.16", BY_CODE_POINT)])
    .behaviors(&[
        reads_utf8(),
        // It prints the rest of a longer one.
        max_osc_len(4095),
        mishandles(&[Q::Modes, Q::KittyGraphics]),
        answers(ALL_COLORS),
    ])
    .from(&["Zutty 0.14, README.org", MEASURED]);
