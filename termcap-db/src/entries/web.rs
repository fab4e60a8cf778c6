//! Terminals that are drawn by a web engine.

use super::prelude::*;
use crate::claim::Claim;
use crate::recognition::Shape;

const XTERM_JS_SOURCE: &str = "xtermjs/xterm.js@904ae9352, src/common/InputHandler.ts";

/// No host of xterm.js is known to add a handler for these.
const NOT_IN_XTERM_JS: Claim =
    lacks(&[ModifyOtherKeys, PointerShapes, TextSizing, KittyPlaceholders, LeftRightMargins]);

const IN_XTERM_JS_5_5: Claim = has(&[
    Truecolor,
    Hyperlinks,
    StyledUnderlines,
    UnderlineColor,
    BracketedPaste,
    FocusEvents,
    SgrMouse,
    CursorShapes,
    Italic,
    Strikethrough,
    Overline,
]);

/// One option switches on both the theme query and mode 2031, which DECRQM denies all the same.
const REPORTS_THEME_CHANGES: Behavior = shown_by(Q::Theme, &[ThemeNotifications]);

/// Without the add-on for images, and with it.
const XTERM_JS_REPLIES: &[Shape] = &[shared("1;2", "0;276;0"), shared("62;4;9;22", "0;276;0")];

pub(super) const XTERM_JS: Definition = Definition::new("xterm.js", Emulator)
    .versions("5.5", "6.1")
    .xtversion("xterm.js")
    .term(&["xterm.js"])
    .shapes(&[own("1;2", "0;276;0"), own("62;4;9;22", "0;276;0")])
    .features(&[
        has(&[Truecolor]),
        since("5.0", &[Hyperlinks, StyledUnderlines]),
        by("5.0", &[UnderlineColor]),
        by("5.5", &[CursorShapes, Italic, Strikethrough, Overline]),
        // Only its WebGL renderer draws these, and the host chooses the renderer.
        opt_in(&[Braille, Sextants, Powerline]),
        opt_in(&[Sixel, Iterm2Images, KittyGraphics, KittyKeyboard, ClipboardWrite, Progress]),
        NOT_IN_XTERM_JS,
    ])
    .behaviors(&[
        reads_utf8(),
        answers_since("5.0", &[Q::Modes]),
        answers(&[Q::Settings]),
        // VS Code does, and over ssh it cannot be told from other hosts.
        may_answer(&[Q::Notifications]),
        quirk(ImagesTogether),
        REPORTS_THEME_CHANGES,
    ])
    .from(&[XTERM_JS_SOURCE, MEASURED]);

const VSCODE_WIDTHS: Widths =
    BY_CODE_POINT.with(MARKS_TAKE_CELLS).with(&[(NarrowJoinedEmoji, 4)]).up_to(V12_0);

/// Only its variable tells it from other hosts of xterm.js. Its forks, such as Cursor, set the same,
/// with versions of their own.
pub(super) const VSCODE: Definition = Definition::new("vscode", Emulator)
    .versions("1.96", "1.139")
    .xtversion("xterm.js")
    .numbering(Numbering::EngineAndForks(literal("1.20"), literal("2")))
    .term(&["vscode"])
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
        by("1.96", &[ShellIntegration, WorkingDirectory]),
        by("1.113", &[ClipboardWrite]),
        by("1.96", &[CursorShapes, Italic, Strikethrough, Overline]),
        // It shows only with `${progress}` in the tab's title.
        opt_in(&[Progress]),
        by("1.100", &[Powerline]),
        by("1.139", &[Braille, Sextants]),
        opt_in(&[Sixel, Iterm2Images, KittyGraphics, KittyKeyboard]),
        lacks(&[NotifyOsc9, NotifyOsc777]),
        NOT_IN_XTERM_JS,
    ])
    .measured_widths(&[
        measured("1.139", "1.139", VSCODE_WIDTHS.with(&[(SoftHyphen, 1)])),
        measured("1.100", "1.100", VSCODE_WIDTHS.with(&[(SoftHyphen, 2)])),
        measured("1.100", "1.139", VSCODE_WIDTHS),
    ])
    .behaviors(&[
        reads_utf8(),
        answers(ALL_COLORS),
        answers(&[Q::Modes, Q::Settings, Q::Notifications]),
        // The browser build keeps what is copied to itself.
        on(Host::Browser, &may_lack(&[ClipboardWrite])),
        // A terminal that has not been shown yet, as for a task, does not answer the theme query.
        despite_replies_since("1.139", &really_has(&[ThemeNotifications])),
        quirk(ImagesTogether),
        REPORTS_THEME_CHANGES,
    ])
    .from(&[
        XTERM_JS_SOURCE,
        "microsoft/vscode, terminalEnvironment.ts and shellIntegrationAddon.ts",
        UCS_DETECT,
        TERMINFO_DEV,
        MEASURED,
    ]);

pub(super) const HYPER: Definition = Definition::new("hyper", Emulator)
    .xtversion("xterm.js")
    .numbering(Numbering::Engine)
    .sets(&[program("Hyper")])
    .shapes(XTERM_JS_REPLIES)
    .versions("3.4", "4.0")
    .features(&[
        has(&[Truecolor, BracketedPaste, FocusEvents, SgrMouse, Italic]),
        // Hyper 3 is built on xterm.js 4, and Hyper 4 on xterm.js 5.
        since("4.0", &[Hyperlinks, StyledUnderlines, UnderlineColor]),
        NOT_IN_XTERM_JS,
    ])
    .behaviors(&[reads_utf8(), quirk(ImagesTogether)])
    .from(&["vercel/hyper@0002043b70, package.json", XTERM_JS_SOURCE, UCS_DETECT]);

pub(super) const TABBY: Definition = Definition::new("tabby", Emulator)
    .xtversion("xterm.js")
    .numbering(Numbering::Engine)
    .sets(&[program("Tabby")])
    .shapes(XTERM_JS_REPLIES)
    .features(&[
        has(&[Truecolor, BracketedPaste, FocusEvents, SgrMouse, Italic]),
        // Whether it has iTerm2's images is unknown: from 1.0.231 on, its own filter takes every
        // OSC 1337 before xterm.js sees it, and it tells no version.
        lacks(&[PrimarySelection]),
        NOT_IN_XTERM_JS,
    ])
    .behaviors(&[reads_utf8(), max_osc_len(1024 * 1024 - 2),
// From 1.0.231 to 1.0.233 that filter drops other OSCs too, the query for the background among them.
shown_by(Q::Background, &[Hyperlinks, ClipboardWrite])])
    .from(&[
        "Eugeny/tabby@06dea4c979 and 1.0.230 to 1.0.234, tabby-terminal/src/middleware/oscProcessing.ts",
        "Eugeny/tabby, tabby-local/src/session.ts and tabby-linkifier/src/decorator.ts",
        XTERM_JS_SOURCE,
        UCS_DETECT,
    ]);

/// A fork of VS Code whose source is closed, so only what its xterm.js brings is listed.
pub(super) const KIRO: Definition = Definition::new("kiro", Emulator)
    .xtversion("xterm.js")
    .numbering(Numbering::Engine)
    .sets(&[program("kiro")])
    .shapes(XTERM_JS_REPLIES)
    .features(&[IN_XTERM_JS_5_5, NOT_IN_XTERM_JS])
    .behaviors(&[
        reads_utf8(),
        answers(ALL_COLORS),
        answers(&[Q::Modes, Q::Settings]),
        quirk(ImagesTogether),
        REPORTS_THEME_CHANGES,
    ])
    .from(&["kirodotdev/Kiro#660, #4790 and #7577", XTERM_JS_SOURCE]);

pub(super) const WAVE: Definition = Definition::new("wave", Emulator)
    .versions("0.10.4", "0.14")
    .xtversion("xterm.js")
    .numbering(Numbering::Engine)
    .sets(&[equals("TERM_PROGRAM", "waveterm").version_in("WAVETERM_VERSION")])
    .shapes(XTERM_JS_REPLIES)
    .features(&[
        IN_XTERM_JS_5_5,
        since("0.14", &[ClipboardWrite]),
        by("0.14", &[WorkingDirectory]),
        lacks(&[Sixel, Iterm2Images, KittyGraphics, KittyKeyboard, PrimarySelection]),
        lacks(&[NotifyOsc9, NotifyOsc99, NotifyOsc777, Progress, ShellIntegration]),
        NOT_IN_XTERM_JS,
    ])
    .behaviors(&[
        reads_utf8(),
        answers(ALL_COLORS),
        answers(&[Q::Modes, Q::Settings]),
        quirk(BlackBackground),
        // It copies at most 75 KiB.
        max_osc_len(100 * 1024),
    ])
    .from(&["wavetermdev/waveterm@a4447c156, frontend/app/view/term/", XTERM_JS_SOURCE]);

/// The terminal of ChromeOS and of Secure Shell.
pub(super) const HTERM: Definition = Definition::new("hterm", Emulator)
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

pub(super) const DOMTERM: Definition = Definition::new("domterm", Emulator)
    .term(&["domterm"])
    .sets(&[set("DOMTERM")])
    .shapes(&[own("62;1;*", "990;?;0")])
    .features(&[has(&[Truecolor, Hyperlinks, Italic, Strikethrough, CursorShapes])])
    // It overlooks private markers, in SGR at least, so these are not risked.
    .behaviors(&[mishandles(&[Q::ModifyOtherKeys, Q::SixelLimits]), ignores(&[Q::Modes])])
    .from(&["PerBothner/DomTerm, hlib/domterm-parser.js", "Alhadis/OSC8-Adoption"]);
