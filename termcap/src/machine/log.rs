//! What was sent, query by query, and what came back to each. Typed input never enters it.

use termcap_parse::Reply;
use termcap_query::Conflict;

use super::Request;

/// The longest reply that is kept, in bytes. Real ones have under 300.
const MAX_KEPT_LEN: usize = 1024;

#[derive(Debug, Default)]
pub(crate) struct Log {
    pub(crate) writes: Vec<Write>,
    /// Replies that were broken, repeated or unasked for. They may hold keys, so are only counted.
    pub(crate) strays: usize,
    /// Whether some reply has come twice, in which case any other may too.
    pub(super) has_repeats: bool,
    pub(crate) tmux: Option<String>,
    pub(crate) conflict: Option<Conflict>,
}

/// A round, or the erasing after one.
#[derive(Debug)]
pub(crate) struct Write {
    pub(crate) text: String,
    pub(crate) exchanges: Vec<Exchange>,
}

#[derive(Debug)]
pub(crate) struct Exchange {
    pub(crate) request: Request,
    pub(crate) reply: Option<Box<[u8]>>,
    /// The reply came after its round's DA1.
    pub(crate) late: bool,
}

impl Log {
    pub(super) fn send(&mut self, text: String, requests: Vec<Request>) {
        let exchanges =
            requests.into_iter().map(|request| Exchange { request, reply: None, late: false });
        self.writes.push(Write { text, exchanges: exchanges.collect() });
    }

    pub(crate) fn exchanges(&self) -> impl Iterator<Item = &Exchange> {
        self.writes.iter().flat_map(|write| &write.exchanges)
    }

    /// Gives `reply` to the first query that still awaits such a one. Returns whether any did.
    pub(super) fn on_reply(&mut self, reply: &Reply, raw: &[u8]) -> bool {
        let fits = |exchange: &Exchange| exchange.request.query().is_answered_by(reply);
        for Write { exchanges, .. } in self.writes.iter_mut().rev() {
            let late = exchanges.last().is_some_and(|end| end.reply.is_some());
            if let Some(open) = exchanges.iter_mut().find(|one| one.reply.is_none() && fits(one)) {
                open.reply = Some(if raw.len() <= MAX_KEPT_LEN { raw } else { &[] }.into());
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
