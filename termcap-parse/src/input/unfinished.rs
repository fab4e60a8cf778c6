//! What has begun to arrive and has not ended, which decides how long its rest is waited for.

use crate::framer::ESC;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unfinished {
    /// The Esc key, or the start of anything.
    Escape,
    /// Alt and a key, or the start of a reply.
    AltKey,
    /// Alt-[ or Alt-O, or more likely the start of a special key.
    Introducer,
    Reply,
    /// A character or a control sequence. No key sends this much by itself.
    Sequence,
    Paste,
}

impl Unfinished {
    /// `held` is the start of a key, and of no reply.
    pub(crate) fn of_key(held: &[u8]) -> Option<Self> {
        Some(match held {
            [] => return None,
            [ESC] => Self::Escape,
            [ESC, b'[' | b'O'] => Self::Introducer,
            [ESC, b'[' | 0x80..=0xff, ..] | [0x80..=0xff, ..] => Self::Sequence,
            [_, _] => Self::AltKey,
            _ => Self::Reply,
        })
    }
}
