//! Builds typed replies from whole frames, in `vte`'s callbacks.
//!
//! `vte` reads the structure. Where it would lose something without saying so, the value comes
//! from the frame instead: numbers past 65535, the text of strings, and all of an APC.

mod apc;
mod csi;
mod dcs;
mod osc;

use vte::{Params, Perform};

use crate::Reply;
use crate::framer::StringKind;

/// The most parameters in a control sequence. A reply with more is malformed.
pub const MAX_PARAMETERS: usize = 32;

/// The longest text of an XTVERSION or DA3 reply, in bytes. A longer one is malformed.
pub const MAX_NAME_LEN: usize = 256;

/// `vte` is given only the head of an OSC, which is at most this long.
const OSC_HEAD_LEN: usize = 16;

#[derive(Default)]
pub(crate) struct Decoder(vte::Parser<OSC_HEAD_LEN>);

/// Each method gives `None` for bytes that are no reply: a key, or a query that was echoed.
impl Decoder {
    #[inline]
    pub(crate) fn csi(&mut self, frame: &[u8]) -> Option<Reply> {
        let mut builder = Builder { body: frame.get(2..frame.len() - 1)?, reply: None };
        self.0.advance(&mut builder, frame);
        builder.reply
    }

    #[inline]
    pub(crate) fn string(&mut self, kind: StringKind, head: &[u8], body: &[u8]) -> Option<Reply> {
        let terminator: &[u8] = match kind {
            StringKind::Apc => return apc::reply(body),
            StringKind::Osc => b"\x07",
            StringKind::Dcs => b"\x1b\\",
        };
        let mut builder = Builder { body, reply: None };
        self.0.advance(&mut builder, head);
        self.0.advance(&mut builder, terminator);
        builder.reply
    }
}

struct Builder<'a> {
    /// A control sequence between its introducer and its final byte, or the text of a string.
    body: &'a [u8],
    reply: Option<Reply>,
}

impl Perform for Builder<'_> {
    #[inline]
    fn csi_dispatch(&mut self, params: &Params, marks: &[u8], overflowed: bool, action: char) {
        self.reply = csi::reply(params, marks, action, self.body)
            .map(|reply| if overflowed { Reply::Malformed } else { reply });
    }

    #[inline]
    fn hook(&mut self, params: &Params, marks: &[u8], _: bool, action: char) {
        let status = params.iter().flatten().next().copied().unwrap_or(0);
        self.reply = Some(dcs::reply(status, marks, action, self.body).unwrap_or(Reply::Malformed));
    }

    #[inline]
    fn osc_dispatch(&mut self, params: &[&[u8]], _: bool) {
        self.reply = params.first().and_then(|code| osc::reply(code, self.body));
    }
}
