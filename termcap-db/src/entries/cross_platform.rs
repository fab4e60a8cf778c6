//! Emulators that run on several systems.

use super::prelude::*;

pub(super) const ALACRITTY: Definition = Definition::new("alacritty", Emulator)
    .versions("0.11", "0.17")
    // DA2 gives the version of the `alacritty_terminal` crate.
    .numbering(Numbering::Library(&[
        (0, literal("0.6")),
        (1700, literal("0.11")),
        (2000, literal("0.13")),
        (2600, literal("0.17")),
    ]))
    .term(&["alacritty"])
    .sets(&[set("ALACRITTY_WINDOW_ID"), set("ALACRITTY_LOG")])
    // Rio and Zellij have the same DA2, but another DA1.
    .shapes(&[own("6", "0;#;1")])
    .features(&[
        has(&[Truecolor, ClipboardWrite]),
        since("0.11", &[Hyperlinks, StyledUnderlines, UnderlineColor]),
        by("0.11", &[BracketedPaste, FocusEvents, SgrMouse]),
        since("0.13", &[KittyKeyboard, SynchronizedOutput]),
        lacks(&[Sixel, KittyGraphics, Iterm2Images, ShellIntegration]),
        lacks(&[NotifyOsc9, NotifyOsc99, NotifyOsc777, Progress]),
        by("0.11", &[PrimarySelection, CursorShapes, Italic, Strikethrough]),
        lacks(&[TextSizing, ModifyOtherKeys, PointerShapes, Overline, LeftRightMargins]),
        lacks(&[PixelMouse, GraphemeClusters, InBandResize, ClipboardMime]),
        by("0.13", &[Powerline]),
        by("0.13.2", &[Sextants]),
    ])
    .measured_widths(&[measured("0.11", "0.17", BY_CODE_POINT)])
    .behaviors(&[
        reads_utf8(),
        answers(&[Q::Foreground, Q::Background]),
        answers_since("0.10.1", &[Q::Palette]),
        answers_since("0.13", &[Q::Modes]),
        ignores(&[Q::Theme, Q::Version]),
        on(Host::Windows, &really_lacks(&[PrimarySelection])),
        on(Host::MacOs, &really_lacks(&[PrimarySelection])),
        on(Host::Remote, &may_lack(&[PrimarySelection])),
    ])
    .from(&[
        "alacritty/alacritty@bdb72b32, CHANGELOG.md and alacritty/src/clipboard.rs",
        "alacritty/vte@56c708f, src/ansi.rs",
        MEASURED,
    ]);

pub(super) const CONTOUR: Definition = Definition::new("contour", Emulator)
    .versions("0.3.12", "0.7")
    .xtversion("contour")
    .numbering(Numbering::Packed)
    .term(&["contour"])
    .sets(&[
        equals("TERMINAL_NAME", "contour").version_in("TERMINAL_VERSION_TRIPLE"),
        program("contour"),
    ])
    .shapes(&[shared("65;*", "65;#;0")])
    .features(&[
        has(&[
            Truecolor,
            Hyperlinks,
            UnderlineColor,
            ClipboardWrite,
            Sixel,
            NotifyOsc9,
            NotifyOsc777,
        ]),
        by("0.2.3", &[StyledUnderlines]),
        since("0.4", &[KittyKeyboard]),
        since("0.6.2", &[ShellIntegration]),
        since("0.6.3", &[NotifyOsc99]),
        since("0.7", &[KittyGraphics, Iterm2Images, Progress]),
    ])
    .behaviors(&[
        reads_utf8(),
        answers(ALL_COLORS),
        answers(&[Q::Modes]),
        answers_since("0.4", &[Q::Theme]),
    ])
    .from(&["contour-terminal/contour@a784f61b, metainfo.xml and Screen.cpp", UCS_DETECT]);

const GHOSTTY_WIDTHS: Widths = BY_UCS_DETECT.with(&[
    (JoinedEmoji, 2),
    (EmojiSelector, 2),
    (TextSelector, 1),
    (NarrowJoinedEmoji, 2),
    (Flag, 2),
]);

pub(super) const GHOSTTY: Definition = Definition::new("ghostty", Emulator)
    .versions("1.0", "1.3")
    .numbered_from("1")
    .xtversion("ghostty")
    .term(&["xterm-ghostty", "ghostty"])
    .sets(&[program("ghostty"), set("GHOSTTY_RESOURCES_DIR")])
    .shapes(&[own("62;22;*", "1;10;0")])
    .features(&[
        has(&[
            Truecolor,
            Hyperlinks,
            StyledUnderlines,
            UnderlineColor,
            ClipboardWrite,
            ShellIntegration,
        ]),
        has(&[KittyGraphics, KittyKeyboard, NotifyOsc9, NotifyOsc777]),
        by("1.3.1", &[WorkingDirectory]),
        since("1.2", &[Progress]),
        lacks(&[Sixel, Iterm2Images, NotifyOsc99, TextSizing]),
        has(&[KittyPlaceholders, ModifyOtherKeys, PointerShapes]),
        // On macOS it has a selection of its own, but ignores the letter `p`, which names the primary one.
        opt_in(&[PrimarySelection]),
        has(&[CursorShapes, Italic, Strikethrough, Overline]),
        has(&[BracketedPaste, FocusEvents, SgrMouse]),
        by("1.3", GLYPHS),
    ])
    .measured_widths(&[
        measured("1.2", "1.2", GHOSTTY_WIDTHS),
        measured(
            "1.3",
            "1.3",
            GHOSTTY_WIDTHS
                .with(&[(SpacingMark, 2), (ExtendingMark, 2), (Conjunct, 2), (SoftHyphen, 2)])
                .up_to(V18_0),
        ),
    ])
    .behaviors(&[
reads_utf8(),

        answers(ALL_COLORS),
        answers(&[Q::Modes, Q::Theme]),
        quirk(SwitchedWidths),
        quirk_since("1.2", ListsClipboard),
    ])
    .from(&[
        "ghostty-org/ghostty@3b9c4e0dd, src/termio/stream_handler.zig, src/terminal/sgr.zig and macos/Sources/Helpers/",
        "ghostty-org/ghostty, src/font/sprite/draw/ and src/font/embedded.zig",
        UCS_DETECT_WIDTHS,
        TMUX_FEATURES,
        "ghostty-org/ghostty#2015",
    ]);

/// Any program that is built on Ghostty's engine and leaves its replies as they are. What reaches
/// the screen, the clipboard or the desktop is up to that program.
pub(super) const LIBGHOSTTY: Definition = Definition::new("libghostty", Emulator)
    .xtversion("libghostty")
    .shapes(&[own("62;22", "1;0;0")])
    .features(&[
        has(&[Truecolor, StyledUnderlines, UnderlineColor, Italic, Strikethrough]),
        lacks(&[Sixel]),
    ])
    .behaviors(&[reads_utf8(), answers(&[Q::Modes])])
    .from(&["libghostty-vt in pyghostty 0.1.3", MEASURED]);

pub(super) const KITTY: Definition = Definition::new("kitty", Emulator)
    .versions("0.26.5", "0.48")
    .xtversion("kitty")
    .term(&["xterm-kitty", "kitty"])
    .sets(&[set("KITTY_WINDOW_ID"), set("KITTY_PID")])
    .shapes(&[own("62;*", "1;4000;?")])
    .features(&[
        has(&[Truecolor, StyledUnderlines, UnderlineColor]),
        since("0.4", &[KittyGraphics]),
        since("0.10", &[ClipboardWrite]),
        by("0.26.5", &[PrimarySelection]),
        since("0.19", &[Hyperlinks, NotifyOsc9, NotifyOsc99]),
        since("0.20", &[KittyKeyboard]),
        since("0.24", &[ShellIntegration, NotifyOsc777]),
        by("0.26.5", &[WorkingDirectory]),
        since("0.31", &[PointerShapes]),
        since("0.39", &[Progress]),
        since("0.40", &[TextSizing]),
        lacks(&[Sixel, Iterm2Images, ModifyOtherKeys, Overline]),
        by("0.26.5", &[CursorShapes, Italic, Strikethrough]),
        by("0.26.5", &[BracketedPaste, FocusEvents, SgrMouse]),
        since("0.28", &[KittyPlaceholders]),
        by("0.20.2", &[Braille, Sextants, Powerline]),
        by("0.36", &[NerdFont]),
        by("0.40", &[Octants]),
    ])
    .measured_widths(&[
        measured(
            "0.26",
            "0.26",
            BY_CLUSTER
                .with(MARKS_TAKE_NONE)
                .with(&[
                    (JoinedEmoji, 4),
                    (NarrowSkinTone, 1),
                    (NarrowJoinedEmoji, 3),
                    (Conjunct, 3),
                    (SoftHyphen, 1),
                ])
                .with(&[(NarrowPictograph, 1), (SeparateMark, 1), (Ligature, 2), (Jamo, 3)])
                .up_to(V15_0),
        ),
        measured(
            "0.48",
            "0.48",
            BY_CLUSTER
                .with(MARKS_TAKE_NONE)
                .with(&[(Conjunct, 1), (JoinedLetter, 1), (NarrowJoinedEmoji, 2), (SoftHyphen, 1)])
                .with(&[(NarrowPictograph, 1), (SeparateMark, 1), (Ligature, 2), (Jamo, 2)])
                .up_to(V17_0),
        ),
    ])
    .behaviors(&[
        reads_utf8(),
        answers(ALL_COLORS),
        answers(&[Q::Modes]),
        answers_since("0.38.1", &[Q::Theme]),
        quirk_since("0.42.2", ListsClipboard),
    ])
    .from(&[
        "kovidgoyal/kitty@9475a58f0, docs/ and kitty/screen.c",
        "Chawan, cha-terminal(7)",
        TMUX_FEATURES,
        MEASURED,
    ]);

pub(super) const RIO: Definition = Definition::new("rio", Emulator)
    .versions("0.2.2", "0.5")
    .xtversion("Rio")
    .numbering(Numbering::Packed)
    .term(&["xterm-rio", "rio"])
    .sets(&[program("rio")])
    .shapes(&[own("62;4;6;22;*", "0;#;1")])
    .features(&[
        has(&[Truecolor]),
        since("0.0.28", &[Hyperlinks]),
        since("0.1.6", &[StyledUnderlines]),
        by("0.1.11", &[ClipboardWrite]),
        since("0.1.12", &[Sixel]),
        since("0.1.13", &[Iterm2Images]),
        since("0.3", &[KittyGraphics, NotifyOsc9, NotifyOsc777, Progress]),
        since("0.4.12", &[ShellIntegration]),
        by("0.5.25", &[KittyKeyboard, WorkingDirectory]),
        lacks(&[NotifyOsc99, TextSizing]),
        by("0.5.29", &[KittyPlaceholders, PrimarySelection]),
    ])
    .behaviors(&[reads_utf8(), answers(ALL_COLORS), answers(&[Q::Modes]), ignores(&[Q::Theme])])
    .from(&[
        "raphamorim/rio@11cfbe709b, rio-vt/src/performer/handler.rs",
        UCS_DETECT,
        TMUX_FEATURES,
    ]);

const WARP_WIDTHS: Widths = BY_UCS_DETECT
    .with(&[(EmojiSelector, 2), (TextSelector, 2), (Flag, 2)])
    .with(&[(SpacingMark, 2), (ExtendingMark, 1), (Conjunct, 4), (SoftHyphen, 1)])
    .up_to(V15_1);

pub(super) const WARP: Definition = Definition::new("warp", Emulator)
    .versions("0.2025", "0.2026")
    .numbered_from("0.2021")
    .xtversion("Warp")
    .term(&["warp"])
    .sets(&[program("WarpTerminal")])
    .shapes(&[own("62", "0;95;0")])
    .features(&[
        has(&[Truecolor, ShellIntegration, Iterm2Images, KittyGraphics, NotifyOsc9, NotifyOsc777]),
        opt_in(&[ClipboardWrite]),
        lacks(&[StyledUnderlines, UnderlineColor, Sixel, NotifyOsc99, Progress]),
        since("0.2026.7.31", &[Hyperlinks]),
        has(&[BracketedPaste, FocusEvents, SgrMouse, CursorShapes, Italic, Strikethrough]),
        by("0.2026.7", &[WorkingDirectory]),
        lacks(&[KittyPlaceholders, Overline, TextSizing, PointerShapes, LeftRightMargins]),
        lacks(&[PixelMouse, GraphemeClusters, ThemeNotifications, InBandResize, ClipboardMime]),
    ])
    .measured_widths(&[
        // It adds a character without width to the cell before.
        measured("0.2026.10", "0.2026", WARP_WIDTHS.with(&[(JoinedEmoji, 4)])),
        measured("0.2026", "0.2026", WARP_WIDTHS.with(&[(JoinedEmoji, 5), (NarrowJoinedEmoji, 6)])),
    ])
    .behaviors(&[
        reads_utf8(),
        answers(&[Q::Foreground, Q::Background, Q::CursorColor]),
        ignores(&[Q::Palette, Q::Theme]),
        on(Host::Windows, &really_lacks(&[Iterm2Images])),
    ])
    .from(&[
        "warpdotdev/warp@19548aec6, app/src/terminal/model/ansi/mod.rs and grid/ansi_handler.rs",
        "warpdotdev/warp@07bb833dfa, control_sequence_parameters.rs",
        UCS_DETECT_WIDTHS,
    ]);

pub(super) const WEZTERM: Definition = Definition::new("wezterm", Emulator)
    .versions("20240203", "20250213")
    .numbering(Numbering::Dated)
    .numbered_from("20190101")
    .xtversion("WezTerm")
    .term(&["wezterm"])
    .sets(&[program("WezTerm"), set("WEZTERM_PANE")])
    .shapes(&[own("65;4;6;18;22;*", "1;277;0")])
    .features(&[
        has(&[Truecolor, Hyperlinks, ClipboardWrite, Iterm2Images]),
        since("20200620", &[Sixel]),
        since("20210203", &[StyledUnderlines, UnderlineColor, ShellIntegration]),
        since("20210314", &[NotifyOsc9, NotifyOsc777]),
        since("20220101", &[KittyGraphics]),
        opt_in_since("20220624", &[KittyKeyboard]),
        not_before("20240204", &[Progress]),
        by("20240203", &[BracketedPaste, FocusEvents, SgrMouse, ModifyOtherKeys]),
        by("20240203", &[PrimarySelection, WorkingDirectory, CursorShapes]),
        by("20240203", &[Italic, Strikethrough, Overline]),
        lacks(&[KittyPlaceholders, PointerShapes, TextSizing, NotifyOsc99]),
        by("20210814", &[Braille, Sextants, Powerline]),
        by("20220319", &[NerdFont]),
    ])
    .measured_widths(&[measured(
        "20250213",
        "20260716",
        BY_UCS_DETECT
            .with(MARKS_TAKE_NONE)
            .with(&[(JoinedEmoji, 2), (EmojiSelector, 1), (TextSelector, 2), (Flag, 2)])
            .with(&[(NarrowJoinedEmoji, 2), (SoftHyphen, 1)]),
    )])
    .behaviors(&[
        reads_utf8(),
        // Its reply was malformed.
        mishandles_before("20220408", &[Q::Terminfo]),
        answers(ALL_COLORS),
        answers(&[Q::Modes]),
        ignores(&[Q::Theme, Q::Notifications]),
        quirk(CutsUrls),
    ])
    .from(&[
        "wez/wezterm@ee0c04e73, docs/changelog.md and term/src/terminalstate/",
        "wezterm.org, the pages custom_block_glyphs and wezterm.nerdfonts",
        UCS_DETECT,
        UCS_DETECT_WIDTHS,
    ]);
