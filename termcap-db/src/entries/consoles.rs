//! Consoles built into a kernel.

use super::prelude::*;
use crate::claim::Claim;

const NO_EXTENSIONS: Claim = lacks(&[
    Hyperlinks,
    StyledUnderlines,
    ClipboardWrite,
    ShellIntegration,
    Sixel,
    KittyGraphics,
    Iterm2Images,
    KittyKeyboard,
    NotifyOsc9,
    NotifyOsc99,
    NotifyOsc777,
    Progress,
]);

pub(super) const LINUX: Definition = Definition::new("linux", Emulator)
    .at_most(ColorDepth::Basic)
    .term(&["linux"])
    .shapes(&[shared("6", "")])
    .features(&[NO_EXTENSIONS, lacks(&[Truecolor]), lacks(GLYPHS)])
    // Older kernels print part of almost any other query, and none answers one.
    .behaviors(&[understands_only(&[Q::Cursor]), quirk(SmallFont)])
    .from(&["torvalds/linux@b91c4171c74e, drivers/tty/vt/vt.c", UCS_DETECT, TERMREAD]);

/// Its `TERM` is `xterm`.
pub(super) const FREEBSD_VT: Definition = Definition::new("freebsd-vt", Emulator)
    .shapes(&[own("1;2", "0;10;0")])
    .features(&[NO_EXTENSIONS])
    // It prints part of DECRQM and all of an APC.
    .behaviors(&[understands_only(&[Q::Model])])
    .from(&["freebsd/freebsd-src@00c969582756, sys/teken/", "Chawan, cha-terminal(7)"]);
