//! Terminals inside editors.

use super::prelude::*;

pub(super) const LIBVTERM: Definition = Definition::new("libvterm", Embedded)
    .xtversion("libvterm")
    .sets(&[
        set("NVIM"),
        set("VIM_TERMINAL"),
        equals("INSIDE_EMACS", "vterm").with(&[ShortReplies]).but(&really_lacks(&[SgrMouse])),
    ])
    .shapes(&[
        // It accepts these, and the host program may ignore them.
        own("1;2", "0;100;0").but(&may_lack(&[CursorShapes, StyledUnderlines])),
        // Neovim's own build.
        own("61;22;*", "0;100;0").but(&really_has(&[Hyperlinks, PrimarySelection])),
    ])
    // The host program adds the rest, or does not.
    .features(&[
        has(&[Truecolor, StyledUnderlines]),
        opt_in(&[ClipboardWrite]),
        lacks(&[UnderlineColor, Sixel, KittyGraphics]),
        has(&[BracketedPaste, SgrMouse, LeftRightMargins, Italic, Strikethrough]),
        lacks(&[PixelMouse, ModifyOtherKeys, PointerShapes, TextSizing]),
    ])
    .behaviors(&[
        // The one in Neovim 0.7 prints an APC.
        mishandles(&[Q::KittyGraphics]),
        answers(&[Q::Modes, Q::Settings]),
        // Vim 9.0 gives this to the kernel, whatever the real size.
        makes_up_cell(5, 10),
        // Whether the focus is reported is up to the host program.
        despite_replies(&may_lack(&[FocusEvents])),
    ])
    .from(&[
        "neovim/libvterm@ee614e4, src/state.c",
        "neovim/neovim@e35e4b90",
        UCS_DETECT,
        MEASURED,
    ]);

pub(super) const JEDITERM: Definition = Definition::new("jediterm", Emulator)
    .sets(&[equals("TERMINAL_EMULATOR", "JetBrains-JediTerm")])
    // FreeBSD's console has the same DA2, but another DA1.
    .shapes(&[own("6", "0;10;0"), shared("6", "")])
    .features(&[
        has(&[Truecolor, Hyperlinks]),
        lacks(&[StyledUnderlines, UnderlineColor, ClipboardWrite, ShellIntegration]),
        lacks(&[Sixel, KittyGraphics, Iterm2Images, KittyKeyboard]),
        lacks(&[NotifyOsc9, NotifyOsc99, NotifyOsc777, Progress]),
        has(&[BracketedPaste, SgrMouse, CursorShapes, Italic]),
        lacks(&[Overline, TextSizing, PointerShapes, ModifyOtherKeys, WorkingDirectory]),
        lacks(&[Strikethrough, FocusEvents]),
        lacks(&[LeftRightMargins, PixelMouse, GraphemeClusters, ThemeNotifications]),
        lacks(&[InBandResize, ClipboardMime]),
    ])
    .behaviors(&[
        // XTVERSION changes the cursor's shape, an APC is printed, and older builds misread `$`.
        mishandles(&[Q::Version, Q::KittyGraphics, Q::Modes]),
        answers(&[Q::Foreground, Q::Background]),
        ignores(&[Q::CursorColor, Q::Palette, Q::Theme]),
        quirk(CutsUrls),
    ])
    .from(&[
        "JetBrains/jediterm@3dcc4647, JediEmulator.java, TextStyle.java and TerminalMode.java",
    ]);

/// It is built on Alacritty's engine, whose replies it gives.
pub(super) const ZED: Definition = Definition::new("zed", Emulator)
    .numbering(Numbering::Engine)
    .sets(&[program("zed"), set("ZED_TERM")])
    .shapes(&[shared("6", "0;?;1")])
    .features(&[
        has(&[Truecolor, Hyperlinks, ClipboardWrite, BracketedPaste, Italic]),
        // Whichever selection is named, it writes to the clipboard.
        lacks(&[Sixel, KittyGraphics, Iterm2Images, PrimarySelection]),
    ])
    .behaviors(&[reads_utf8(), answers(&[Q::Foreground, Q::Background, Q::Modes])])
    .from(&[
        "zed-industries/zed, crates/terminal/src/terminal.rs",
        "alacritty/vte@56c708f, src/ansi.rs",
    ]);

/// `M-x term`. It answers any status request with a cursor report, and prints an OSC.
pub(super) const EMACS_TERM: Definition = Definition::new("emacs-term", Embedded)
    .versions("28.2", "30.2")
    .term(&["eterm-color"])
    .sets(&[versioned("INSIDE_EMACS").containing(",term:")])
    .features(&[
        between("28.2", "30.2", &[Truecolor, Italic]),
        lacks(&[Strikethrough, CursorShapes, PointerShapes, LeftRightMargins]),
        lacks(&[ModifyOtherKeys, BracketedPaste, FocusEvents, SgrMouse, PixelMouse]),
    ])
    .measured_widths(&[
        measured("28.2", "28.2", BY_CODE_POINT.with(MARKS_TAKE_CELLS).up_to(V14_0)),
        measured("28.2", "30.2", BY_CODE_POINT.with(MARKS_TAKE_CELLS)),
    ])
    .behaviors(&[understands_only(&[Q::Cursor]), quirk(NoAttributes)])
    .from(&["Emacs 28.2, term.el", MEASURED]);

pub(super) const EAT: Definition = Definition::new("eat", Embedded)
    .versions("0.9.4", "0.9.4")
    .term(&["eat"])
    .shapes(&[own("12;4", "0;0;0")])
    .features(&[
        has(&[BracketedPaste, Italic, Strikethrough]),
        lacks(&[ModifyOtherKeys, LeftRightMargins, PixelMouse, PointerShapes]),
    ])
    .measured_widths(&[measured("0.9.4", "0.9.4", BY_CODE_POINT)])
    .behaviors(&[
        // It gives eight bits of each colour as sixteen, so that white reads as black.
        mishandles(&[Q::Foreground, Q::Background]),
        ignores(&[Q::Modes]),
    ])
    .from(&["eat 0.9.4, eat.el", MEASURED]);

/// It is built on Ghostty's engine, and sets Ghostty's `TERM` and `TERM_PROGRAM`.
pub(super) const GHOSTEL: Definition = Definition::new("ghostel", Embedded)
    .xtversion("libghostty")
    .numbering(Numbering::Engine)
    .borrows_term(&["xterm-ghostty"])
    .sets(&[equals("INSIDE_EMACS", "ghostel")])
    .shapes(&[own("62;22", "1;1;0")])
    .features(&[
        has(&[Truecolor, Hyperlinks, StyledUnderlines, UnderlineColor, Italic, Strikethrough]),
        has(&[BracketedPaste, FocusEvents, CursorShapes, KittyKeyboard]),
        has(&[KittyGraphics, KittyPlaceholders, ShellIntegration, WorkingDirectory]),
        has(&[NotifyOsc9, NotifyOsc777, Progress]),
        opt_in(&[ClipboardWrite]),
        lacks(&[Sixel, Iterm2Images, NotifyOsc99, TextSizing]),
    ])
    .behaviors(&[reads_utf8(), answers(&[Q::Foreground, Q::Background, Q::Palette, Q::Modes])])
    .from(&["dakra/ghostel@02d0e37, README.org, lisp/ghostel.el and src/handler.zig"]);
