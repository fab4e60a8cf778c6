//! Terminals that are drawn by a web engine.

use super::prelude::*;
use crate::claim::Claim;
use crate::recognition::Shape;

/// No host of xterm.js is known to add a handler for these.
const NOT_IN_XTERM_JS: Claim =
    lacks(&[ModifyOtherKeys, PointerShapes, TextSizing, KittyPlaceholders]);

/// Without the add-on for images, and with it.
const XTERM_JS_REPLIES: &[Shape] = &[shared("1;2", "0;276;0"), shared("62;4;9;22", "0;276;0")];

pub(super) const XTERM_JS: Entry = Entry::new("xterm.js", Emulator)
    .versions("5.5", "6.1")
    .xtversion("xterm.js")
    .shapes(&[own("1;2", "0;276;0"), own("62;4;9;22", "0;276;0")])
    .features(&[
        has(&[Truecolor]),
        since("5.0", &[Hyperlinks, StyledUnderlines]),
        by("5.0", &[UnderlineColor]),
        by("5.5", &[CursorShapes, Italic, Strikethrough, Overline]),
        opt_in(&[Sixel, Iterm2Images, KittyGraphics, KittyKeyboard, ClipboardWrite, Progress]),
        NOT_IN_XTERM_JS,
    ])
    .behaviors(&[answers_since("5.0", &[Q::Modes]), answers(&[Q::Settings]), quirk(ImagesTogether)])
    .from(&["xtermjs/xterm.js@904ae9352, src/common/InputHandler.ts", MEASURED]);

/// Only its variable tells it from other hosts of xterm.js. Its forks, such as Cursor, set the same.
pub(super) const VSCODE: Entry = Entry::new("vscode", Emulator)
    .versions("1.96", "1.113")
    .xtversion("xterm.js")
    .numbering(Numbering::Engine)
    // Cursor gives its own version, so this variable, which has none, comes first.
    .sets(&[set("CURSOR_TRACE_ID"), program("vscode")])
    .shapes(&[
        shared("1;2", "0;276;0"),
        shared("62;4;9;22", "0;276;0"),
        // On Windows it says this to ConPTY, even with images off.
        shared("61;4", "0;276;0").with(BlindSixel),
    ])
    .features(&[
        has(&[Truecolor, BracketedPaste, FocusEvents, SgrMouse]),
        by("1.72", &[Hyperlinks, StyledUnderlines, UnderlineColor]),
        by("1.91", &[ClipboardWrite]),
        by("1.96", &[ShellIntegration, WorkingDirectory]),
        by("1.96", &[CursorShapes, Italic, Strikethrough, Overline]),
        by("1.97", &[Progress]),
        opt_in(&[Sixel, Iterm2Images, KittyGraphics, KittyKeyboard]),
        lacks(&[NotifyOsc9, NotifyOsc777]),
        NOT_IN_XTERM_JS,
    ])
    .behaviors(&[
        answers(ALL_COLORS),
        answers(&[Q::Modes, Q::Settings, Q::Notifications]),
        quirk(ImagesTogether),
    ])
    .from(&[
        "xtermjs/xterm.js@904ae9352",
        "microsoft/vscode, terminalEnvironment.ts and shellIntegrationAddon.ts",
        UCS_DETECT,
    ]);

pub(super) const HYPER: Entry = Entry::new("hyper", Emulator)
    .xtversion("xterm.js")
    .numbering(Numbering::Engine)
    .sets(&[program("Hyper")])
    .shapes(XTERM_JS_REPLIES)
    .features(&[has(&[Truecolor, Hyperlinks, BracketedPaste, Italic]), NOT_IN_XTERM_JS])
    .behaviors(&[quirk(ImagesTogether)])
    .from(&["Alhadis/OSC8-Adoption", UCS_DETECT]);

pub(super) const TABBY: Entry = Entry::new("tabby", Emulator)
    .xtversion("xterm.js")
    .numbering(Numbering::Engine)
    .sets(&[program("Tabby")])
    .shapes(XTERM_JS_REPLIES)
    .features(&[has(&[Truecolor, BracketedPaste, Italic]), NOT_IN_XTERM_JS])
    .behaviors(&[quirk(ImagesTogether)])
    .from(&["Eugeny/tabby, tabby-local/src/session.ts", UCS_DETECT]);

/// The terminal of ChromeOS and of Secure Shell.
pub(super) const HTERM: Entry = Entry::new("hterm", Emulator)
    .term(&["hterm"])
    .shapes(&[own("1;2", "0;256;0")])
    .features(&[
        has(&[Truecolor, Hyperlinks, StyledUnderlines, Italic, Strikethrough, CursorShapes]),
        has(&[BracketedPaste, FocusEvents, SgrMouse, ClipboardWrite, NotifyOsc9, NotifyOsc777]),
        opt_in(&[Iterm2Images]),
        lacks(&[Sixel, KittyGraphics, KittyKeyboard]),
    ])
    .behaviors(&[ignores(&[Q::Modes, Q::Theme, Q::Foreground, Q::Background, Q::CursorColor])])
    .from(&["hterm 1.78, hterm_vt.js", MEASURED]);

pub(super) const DOMTERM: Entry = Entry::new("domterm", Emulator)
    .sets(&[set("DOMTERM")])
    .shapes(&[own("62;1;*", "990;?;0")])
    .features(&[has(&[Truecolor, Hyperlinks, Italic, Strikethrough, CursorShapes])])
    // It overlooks private markers, in SGR at least, so these are not risked.
    .behaviors(&[mishandles(&[Q::ModifyOtherKeys, Q::SixelLimits]), ignores(&[Q::Modes])])
    .from(&["PerBothner/DomTerm, hlib/domterm-parser.js", "Alhadis/OSC8-Adoption"]);
