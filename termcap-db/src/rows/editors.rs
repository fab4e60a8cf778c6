//! Terminals inside editors and web pages.

use super::words::*;
use crate::claim::Claim;

pub(super) const LIBVTERM: Row = Row::new("libvterm", Embedded)
    .xtversion("libvterm")
    .marked_by(&[set("NVIM"), set("VIM_TERMINAL"), equals("INSIDE_EMACS", "vterm")])
    .shapes(&[own("1;2", "0;100;0"), own("61;22;*", "0;100;0")])
    // The host program adds the rest, or does not.
    .features(&[
        has(&[Truecolor, StyledUnderlines]),
        opt_in(&[ClipboardWrite]),
        lacks(&[UnderlineColor, Sixel, KittyGraphics]),
    ])
    .habits(&[
        // The one in Neovim 0.7 prints an APC.
        mishandles(&[Q::KittyGraphics]),
        answers(&[Q::Modes, Q::Settings]),
    ])
    .from(&[
        "neovim/libvterm@ee614e4, src/state.c",
        "neovim/neovim@e35e4b90",
        UCS_DETECT,
        MEASURED,
    ]);

const XTERM_JS_FEATURES: &[Claim] = &[
    since("5.0", &[Hyperlinks, StyledUnderlines]),
    by("5.0", &[UnderlineColor]),
    // It dates from 3.13, long before the first release that tells its version.
    has(&[Truecolor]),
    opt_in(&[Sixel, Iterm2Images, KittyGraphics, KittyKeyboard, ClipboardWrite, Progress]),
];

pub(super) const XTERM_JS: Row = Row::new("xterm.js", Emulator)
    .xtversion("xterm.js")
    .shapes(&[own("1;2", "0;276;0"), own("62;4;9;22", "0;276;0")])
    .features(XTERM_JS_FEATURES)
    .habits(&[answers_since("5.0", &[Q::Modes]), answers(&[Q::Settings])])
    .from(&["xtermjs/xterm.js@904ae9352, src/common/InputHandler.ts", MEASURED]);

/// Only its variable tells it from other hosts of xterm.js.
pub(super) const VSCODE: Row = Row::new("vscode", Emulator)
    .xtversion("xterm.js")
    .numbering(Numbering::Engine)
    .marked_by(&[program("vscode")])
    .shapes(&[
        shared("1;2", "0;276;0"),
        shared("62;4;9;22", "0;276;0"),
        // On Windows it says this to ConPTY, even with images off.
        shared("61;4", "0;276;0").with(BlindSixel),
    ])
    .features(XTERM_JS_FEATURES)
    .habits(&[answers(ALL_COLORS), answers(&[Q::Modes, Q::Settings, Q::Notifications])])
    .from(&["xtermjs/xterm.js@904ae9352", "microsoft/vscode, terminalEnvironment.ts", UCS_DETECT]);

pub(super) const JEDITERM: Row = Row::new("jediterm", Emulator)
    .marked_by(&[equals("TERMINAL_EMULATOR", "JetBrains-JediTerm")])
    // FreeBSD's console has the same DA2, but another DA1.
    .shapes(&[own("6", "0;10;0"), shared("6", "")])
    .features(&[
        has(&[Truecolor, Hyperlinks]),
        lacks(&[StyledUnderlines, UnderlineColor, ClipboardWrite, ShellIntegration]),
        lacks(&[Sixel, KittyGraphics, Iterm2Images, KittyKeyboard]),
        lacks(&[NotifyOsc9, NotifyOsc99, NotifyOsc777, Progress]),
    ])
    .habits(&[
        // XTVERSION changes the cursor's shape, an APC is printed, and older builds misread `$`.
        mishandles(&[Q::Version, Q::KittyGraphics, Q::Modes]),
        answers(&[Q::Foreground, Q::Background]),
        ignores(&[Q::CursorColor, Q::Palette, Q::Theme]),
    ])
    .from(&["JetBrains/jediterm@3dcc4647, JediEmulator.java"]);
