//! What was sent, query by query, and what came back to each. Typed input never enters it.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use super::Request;
use crate::Reply;

/// The longest reply that is kept, in bytes. Real ones have under 300.
const MAX_KEPT_LEN: usize = 1024;

#[derive(Debug, Default)]
pub struct Log {
    pub writes: Vec<Write>,
    /// Replies that were broken, repeated or unasked for. They may hold keys, so are only counted.
    pub strays: usize,
    /// Whether some reply has come twice, in which case any other may too.
    pub has_repeats: bool,
}

/// A round, or the erasing after one.
#[derive(Debug)]
pub struct Write {
    pub text: String,
    pub exchanges: Vec<Exchange>,
}

#[derive(Debug)]
pub struct Exchange {
    pub request: Request,
    pub reply: Option<Box<[u8]>>,
    /// The reply came after its round's DA1.
    pub late: bool,
}

impl Log {
    pub(super) fn send(&mut self, text: String, requests: Vec<Request>) {
        let exchanges =
            requests.into_iter().map(|request| Exchange { request, reply: None, late: false });
        self.writes.push(Write { text, exchanges: exchanges.collect() });
    }

    pub fn exchanges(&self) -> impl Iterator<Item = &Exchange> {
        self.writes.iter().flat_map(|write| &write.exchanges)
    }

    /// Gives `reply` to the first query that still awaits such a one. Returns whether any did.
    pub(super) fn on_reply(&mut self, reply: &Reply, raw: &[u8]) -> bool {
        let fits = |exchange: &Exchange| exchange.request.query().is_answered_by(reply);
        for Write { exchanges, .. } in self.writes.iter_mut().rev() {
            let late = exchanges.last().is_some_and(|end| end.reply.is_some());
            if let Some(open) = exchanges.iter_mut().find(|one| one.reply.is_none() && fits(one)) {
                let kept = if raw.len() <= MAX_KEPT_LEN { raw } else { &[] };
                open.reply = Some(kept.into());
                open.late = late;
                return true;
            }
        }
        let repeated = self.exchanges().any(|one| fits(one) && one.reply.as_deref() == Some(raw));
        self.has_repeats |= repeated;
        self.strays += 1;
        false
    }
}
