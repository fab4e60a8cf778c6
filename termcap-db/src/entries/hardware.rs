//! Physical terminals, and serial lines set up for them.

use super::prelude::*;
use crate::claim::Claim;

const BEFORE_EXTENSIONS: &[Claim] = &[
    lacks(&[
        Truecolor,
        StyledUnderlines,
        UnderlineColor,
        Hyperlinks,
        ClipboardWrite,
        ShellIntegration,
    ]),
    lacks(&[
        Sixel,
        KittyGraphics,
        Iterm2Images,
        KittyKeyboard,
        BracketedPaste,
        FocusEvents,
        SgrMouse,
    ]),
    lacks(&[NotifyOsc9, NotifyOsc99, NotifyOsc777, Progress]),
    lacks(GLYPHS),
];

const SOURCES: &[&str] = &["xterm 379, ctlseqs.txt", "ncurses 6.4, terminfo.src"];

pub(super) const VT100: Definition = Definition::new("vt100", Hardware)
    .term(&["vt100", "vt101", "vt102"])
    .shapes(&[shared("1;?", ""), shared("6", "")])
    .features(BEFORE_EXTENSIONS)
    .behaviors(&[understands_only(&[Q::Cursor])])
    .from(SOURCES);

pub(super) const VT220: Definition = Definition::new("vt220", Hardware)
    .term(&["vt220"])
    .shapes(&[shared("62;*", "1;?;?")])
    .features(BEFORE_EXTENSIONS)
    .behaviors(&[understands_only(&[Q::Cursor, Q::Model])])
    .from(SOURCES);

pub(super) const VT420: Definition = Definition::new("vt420", Hardware)
    .term(&["vt420"])
    .shapes(&[shared("64;*", "41;?;?")])
    .features(BEFORE_EXTENSIONS)
    .behaviors(&[understands_only(&[Q::Cursor, Q::Model, Q::Modes])])
    .from(SOURCES);

pub(super) const VT52: Definition = Definition::new("vt52", PreAnsi)
    .term(&["vt52"])
    .features(BEFORE_EXTENSIONS)
    .behaviors(&[understands_only(&[])])
    .from(SOURCES);

pub(super) const ADM3A: Definition = Definition::new("adm3a", PreAnsi)
    .term(&["adm3a"])
    .features(BEFORE_EXTENSIONS)
    .behaviors(&[understands_only(&[])])
    .from(SOURCES);
