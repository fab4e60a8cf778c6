//! Programs that draw on another terminal.

use super::prelude::*;

/// Each code point by itself, with a cell even for those that should take none.
const ONE_CELL_OR_MORE: Widths = BY_CODE_POINT.with(MARKS_TAKE_CELLS).with(&[
    (Conjunct, 6),
    (JoinedLetter, 4),
    (NarrowJoinedEmoji, 6),
    (JoinedEmoji, 5),
    (EmojiSelector, 2),
    (TextSelector, 3),
    (Keycap, 3),
    (Combining, 2),
    (Jamo, 3),
]);

/// Its Unicode version is that of the system's C library, so none is listed.
const IN_TMUX: &[(Sample, u8)] = &[
    (SpacingMark, 2),
    (ExtendingMark, 2),
    (TwoSpacingMarks, 3),
    (Conjunct, 4),
    (JoinedLetter, 1),
    (SoftHyphen, 2),
    (NarrowPictograph, 1),
    (SeparateMark, 2),
    (Ligature, 2),
    (Jamo, 2),
];

const TMUX_FROM_3_4: Widths = BY_CODE_POINT.with(IN_TMUX).with(&[
    (JoinedEmoji, 2),
    (EmojiSelector, 2),
    (Keycap, 2),
    (NarrowJoinedEmoji, 2),
]);

/// From the list of wide characters in utf8.c, and `UTF8_SIZE` in tmux.h.
const TMUX_3_4_EXCEPTIONS: WidthExceptions = WidthExceptions {
    wide: &['☝', '⛹', '✌', '✍', '🏋', '🏌', '🕴', '🕵', '🖐'],
    max_cell_len: 21,
    ..WidthExceptions::NONE
};

/// The emoji that take a skin tone were measured in 3.6b and 3.8.
const TMUX_3_6_EXCEPTIONS: WidthExceptions = WidthExceptions {
    skin_tone_bases: Some(&[
        ('\u{1f44b}', '\u{1f450}'),
        ('\u{1f466}', '\u{1f469}'),
        ('\u{1f46e}', '\u{1f46e}'),
        ('\u{1f470}', '\u{1f478}'),
        ('\u{1f47c}', '\u{1f47c}'),
        ('\u{1f481}', '\u{1f483}'),
        ('\u{1f485}', '\u{1f487}'),
        ('\u{1f4aa}', '\u{1f4aa}'),
        ('\u{1f575}', '\u{1f575}'),
        ('\u{1f57a}', '\u{1f57a}'),
        ('\u{1f590}', '\u{1f590}'),
        ('\u{1f595}', '\u{1f596}'),
        ('\u{1f645}', '\u{1f647}'),
        ('\u{1f64b}', '\u{1f64f}'),
        ('\u{1f6b4}', '\u{1f6b6}'),
        ('\u{1f926}', '\u{1f926}'),
        ('\u{1f937}', '\u{1f939}'),
        ('\u{1f93d}', '\u{1f93e}'),
        ('\u{1f9b5}', '\u{1f9b6}'),
        ('\u{1f9b8}', '\u{1f9b9}'),
        ('\u{1f9cd}', '\u{1f9cf}'),
        ('\u{1f9d1}', '\u{1f9dd}'),
    ]),
    max_cell_len: 32,
    ..TMUX_3_4_EXCEPTIONS
};

pub(super) const TMUX: Definition = Definition::new("tmux", Multiplexer)
    .versions("1.8", "3.8")
    .at_least(ColorDepth::Ansi256)
    .xtversion("tmux")
    .term(&["tmux"])
    .borrows_term(&["screen"])
    .sets(&[program("tmux"), set("TMUX")])
    .shapes(&[own("1;2;*", "84;0;0")])
    .wraps_with(Wrapper::Tmux)
    .features(&[
        since("1.7", &[BracketedPaste]),
        opt_in_since("1.8", &[FocusEvents]),
        // It takes any colour, and reduces it to what the outer terminal shows.
        since("2.2", &[Truecolor]),
        opt_in_since("2.4", &[ClipboardWrite]),
        opt_in_since("3.2", &[ModifyOtherKeys]),
        // Before that, it does not pass on which selection is meant.
        opt_in_since("3.4", &[PrimarySelection]),
        since("2.9", &[StyledUnderlines]),
        since("3.0", &[UnderlineColor]),
        since("3.1", &[WorkingDirectory]),
        by("3.3", &[SgrMouse]),
        since("3.4", &[Hyperlinks, ShellIntegration]),
        opt_in_since("3.4", &[Sixel]),
        since("3.7", &[Progress]),
        lacks(&[KittyGraphics, Iterm2Images, KittyKeyboard, NotifyOsc9, NotifyOsc99, NotifyOsc777]),
        by("3.3", &[CursorShapes, Italic, Strikethrough]),
        since("3.0", &[Overline]),
        between("3.3", "3.7", &[SynchronizedOutput]),
        lacks(&[PointerShapes, TextSizing, LeftRightMargins, PixelMouse]),
    ])
    .measured_widths(&[
        measured(
            "3.2a",
            "3.2",
            BY_CODE_POINT.with(IN_TMUX).with(&[(JoinedLetter, 2), (NarrowJoinedEmoji, 4)]),
        ),
        measured(
            "3.3",
            "3.3",
            BY_CODE_POINT.with(IN_TMUX).with(&[(JoinedEmoji, 2), (NarrowJoinedEmoji, 3)]),
        ),
        measured("3.4", "3.5", TMUX_FROM_3_4.with(&[(SkinTone, 2), (NarrowSkinTone, 2)]))
            .except(&TMUX_3_4_EXCEPTIONS),
        measured("3.6a", "3.8", TMUX_FROM_3_4.with(&[(SkinTone, 2), (NarrowSkinTone, 4)]))
            .except(&TMUX_3_6_EXCEPTIONS),
        // Before its first patch release, it joins no skin tone.
        measured(
            "3.6",
            "3.6",
            TMUX_FROM_3_4.with(&[(SkinTone, 4), (NarrowSkinTone, 4), (NarrowJoinedEmoji, 4)]),
        )
        .except(&TMUX_3_6_EXCEPTIONS),
    ])
    .behaviors(&[
        // An APC becomes the pane's title, and a DCS could pass for sixel.
        mishandles(&[Q::KittyGraphics]),
        // Where the outer terminal disagrees on a width, it erases the wrong cells. So does screen.
        mishandles(&[Q::Widths]),
        mishandles_before("3.6", &[Q::Terminfo, Q::Settings]),
        answers_since("3.6", &[Q::Modes]),
        quirk_before("3.4", SwappedSize),
        quirk(BlindSixel),
        makes_up_cell(16, 32),
        quirk(ShortUrls),
        // It reports the focus only with the option `focus-events`.
        despite_replies(&may_lack(&[FocusEvents])),
        needs_setting(&[Truecolor, Hyperlinks, StyledUnderlines, UnderlineColor, Progress]),
        needs_setting(&[Italic, Strikethrough, Overline, CursorShapes]),
        needs_setting(&[ClipboardWrite, PrimarySelection, FocusEvents, ModifyOtherKeys]),
    ])
    .from(&[
        "tmux/tmux@c1f947a3c, input.c, tty.c, tty-features.c and CHANGES",
        "tmux 3.5a and 3.6, screen-write.c",
        MEASURED,
    ]);

pub(super) const SCREEN: Definition = Definition::new("screen", Multiplexer)
    .versions("4.1", "5.0")
    .numbering(Numbering::Packed)
    .term(&["screen", "screen5"])
    .sets(&[set("STY")])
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
        measured("4.9", "4.9", BY_CODE_POINT.with(MARKS_TAKE_CELLS)),
        measured("5.0", "5.0", ONE_CELL_OR_MORE),
    ])
    .behaviors(&[
        // A DCS is forwarded as plain text, and an APC becomes the title.
        mishandles(&[Q::Terminfo, Q::Settings, Q::KittyGraphics]),
        mishandles(&[Q::Widths]),
        // The outer terminal answers, after DA1 and perhaps across a slow link.
        mishandles(&[Q::Background]),
        relays(&[Q::Background]),
        ignores(&[Q::Foreground, Q::CursorColor, Q::Palette, Q::Theme, Q::Modes]),
        needs_outer(&[Italic, CursorShapes]),
    ])
    .from(&["alexander-naumov/gnu-screen@81b3c2c, src/ansi.c", MEASURED]);

pub(super) const ZELLIJ: Definition = Definition::new("zellij", Multiplexer)
    .versions("0.41", "0.45")
    .xtversion("Zellij")
    .numbering(Numbering::Packed)
    .sets(&[set("ZELLIJ"), set("ZELLIJ_SESSION_NAME")])
    .shapes(&[own("62;4", "0;#;1"), own("62;4;52", "0;#;1"), own("62;52", "0;#;1")])
    .features(&[
        since("0.21", &[Hyperlinks]),
        since("0.31.2", &[ClipboardWrite]),
        since("0.39", &[StyledUnderlines]),
        since("0.41", &[KittyKeyboard]),
        by("0.41", &[UnderlineColor, Truecolor, Italic, Strikethrough, CursorShapes]),
        // 0.44 forwards it as it is, so there it depends on the outer terminal.
        by("0.45", &[NotifyOsc99]),
        since("0.44.2", &[ThemeNotifications]),
        since("0.45", &[ShellIntegration, NotifyOsc9, NotifyOsc777]),
        by("0.44.3", &[WorkingDirectory]),
        by("0.41", &[BracketedPaste, FocusEvents, SgrMouse]),
        not_before("0.45", &[KittyGraphics]),
        lacks(&[Iterm2Images, Progress, Overline, PointerShapes, TextSizing]),
        lacks(&[PrimarySelection, ModifyOtherKeys, LeftRightMargins, PixelMouse]),
        lacks(&[GraphemeClusters, InBandResize, ClipboardMime]),
    ])
    .behaviors(&[
        answers(&[Q::Foreground, Q::Background, Q::Palette]),
        ignores(&[Q::CursorColor]),
        answers_since("0.45", &[Q::KittyGraphics]),
        quirk_before("0.45", BlindSixel),
        quirk(BlindTheme),
        needs_outer(&[
            Truecolor,
            Hyperlinks,
            StyledUnderlines,
            UnderlineColor,
            Italic,
            Strikethrough,
        ]),
        needs_outer(&[KittyKeyboard, ClipboardWrite, CursorShapes]),
    ])
    .from(&[
        "zellij-org/zellij@bf8d23a4f, zellij-server/src/panes/grid.rs and CHANGELOG.md",
        MEASURED,
    ]);

pub(super) const MOSH: Definition = Definition::new("mosh", Multiplexer)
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
    .behaviors(&[ignores(ALL_COLORS), ignores(&[Q::Theme, Q::Modes])])
    .from(&["mobile-shell/mosh@decd9b7, src/terminal/terminalfunctions.cc", MEASURED]);

pub(super) const DVTM: Definition = Definition::new("dvtm", Multiplexer)
    .versions("0.15", "0.15")
    .term(&["dvtm"])
    .borrows_term(&["rxvt"])
    .sets(&[versioned("DVTM")])
    .features(&[
        has(&[Italic]),
        lacks(&[Truecolor, Strikethrough, CursorShapes, PointerShapes, LeftRightMargins]),
        lacks(&[ModifyOtherKeys, BracketedPaste, FocusEvents, SgrMouse, PixelMouse]),
    ])
    .measured_widths(&[measured("0.15", "0.15", ONE_CELL_OR_MORE)])
    .behaviors(&[understands_only(&[Q::Cursor]), quirk(NoAttributes), quirk(CountsFromZero)])
    .from(&["dvtm 0.15, vt.c", MEASURED]);

/// It is built on Ghostty's engine, and leaves the outer terminal's `TERM_PROGRAM` as it is.
pub(super) const HERDR: Definition = Definition::new("herdr", Multiplexer)
    .xtversion("libghostty")
    .numbering(Numbering::Engine)
    .sets(&[set("HERDR_ENV")])
    .shapes(&[shared("62;22", "1;0;0")])
    .features(&[
        has(&[Truecolor, Hyperlinks, StyledUnderlines, Italic, Strikethrough, CursorShapes]),
        has(&[BracketedPaste, FocusEvents, SgrMouse, KittyKeyboard, ClipboardWrite]),
        opt_in(&[KittyGraphics, KittyPlaceholders]),
        // Its engine takes these, and it writes none of them to the outer terminal.
        lacks(&[UnderlineColor, Overline, Progress, NotifyOsc9, NotifyOsc777]),
        lacks(&[Sixel, Iterm2Images, NotifyOsc99, TextSizing]),
    ])
    .behaviors(&[
        answers(&[Q::Modes]),
        needs_outer(&[Truecolor, Hyperlinks, StyledUnderlines, Italic, Strikethrough]),
        needs_outer(&[CursorShapes, KittyKeyboard]),
        // Its engine accepts an image, whether or not `experimental.kitty_graphics` is on.
        despite_replies(&may_lack(&[KittyGraphics])),
        // It copies with the system's own tools where it can, and otherwise with OSC 52.
        on(Host::Remote, &may_lack(&[ClipboardWrite])),
    ])
    .from(&[
        "herdrdev/herdr@1c76079f, src/pane/, src/protocol/render_ansi.rs and CHANGELOG.md",
        MEASURED,
    ]);
