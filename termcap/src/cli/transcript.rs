//! What was sent, query by query, and what came back to each. Typed input never enters it.

use termcap_parse::{Event, Parser, Query, Reply};

use crate::Question;
use crate::driver::Traffic;
use crate::machine::{Ask, may_be_key};

/// The most replies kept for one query. A terminal that repeats itself endlessly adds no more.
const MAX_REPEATS: usize = 4;

#[derive(Default)]
pub(super) struct Transcript {
    pub(super) writes: Vec<Write>,
    /// Replies that were cut short or answered nothing. They may hold keys, so are only counted.
    pub(super) strays: usize,
    pub(super) tmux: Option<String>,
    parser: Parser,
}

/// A round, or the erasing after one.
pub(super) struct Write {
    pub(super) bytes: Vec<u8>,
    pub(super) exchanges: Vec<Exchange>,
}

pub(super) struct Exchange {
    pub(super) ask: Ask,
    pub(super) replies: Vec<(Reply, Vec<u8>)>,
    /// The reply came after its round's DA1.
    pub(super) late: bool,
}

/// The asks in `bytes`, in order, without the moves between them.
pub(super) fn asks_in(mut bytes: &[u8]) -> Vec<Ask> {
    let mut known = vec![Ask::Corner, Ask::Plain(Query::PrimaryAttributes)];
    Question::ALL.iter().for_each(|&question| Ask::each(question, |ask, _| known.push(ask)));
    let known: Vec<_> = known.into_iter().map(|ask| (ask.to_string(), ask)).collect();
    let mut asks = Vec::new();
    while !bytes.is_empty() {
        let found = known.iter().find(|(text, _)| bytes.starts_with(text.as_bytes()));
        asks.extend(found.map(|(_, ask)| ask.clone()));
        bytes = &bytes[found.map_or(1, |(text, _)| text.len())..];
    }
    asks
}

impl Transcript {
    pub(super) fn note(&mut self, traffic: Traffic<'_>) {
        match traffic {
            Traffic::Sent(bytes) => {
                let exchanges = asks_in(bytes).into_iter().map(|ask| Exchange {
                    ask,
                    replies: Vec::new(),
                    late: false,
                });
                self.writes.push(Write { bytes: bytes.into(), exchanges: exchanges.collect() });
                self.parser.expect_cursor_reports(usize::MAX);
            }
            Traffic::Received(bytes) => self.parser.feed(bytes, |event| {
                if let Event::Reply(reply, raw) = event {
                    let placed = self.writes.iter_mut().rev().any(|write| write.place(&reply, raw));
                    self.strays += usize::from(!placed);
                }
            }),
            Traffic::FromTmux(line) => self.tmux = Some(line.into()),
        }
    }
}

impl Write {
    fn place(&mut self, reply: &Reply, raw: &[u8]) -> bool {
        let late = self.exchanges.last().is_some_and(|end| !end.replies.is_empty());
        let mut fitting: Vec<_> = self
            .exchanges
            .iter_mut()
            .filter(|exchange| exchange.ask.query().is_answered_by(reply))
            .collect();
        let open = fitting.iter().position(|exchange| exchange.replies.is_empty());
        let index = match (open, reply) {
            (Some(index), _) => index,
            // One report too many: one was a key. If that was an earlier one, the rest move up.
            (None, &Reply::CursorPosition(position)) => {
                let is_key = |exchange: &&mut Exchange| matches!(exchange.replies[..], [(Reply::CursorPosition(at), _)] if may_be_key(at) && at != position);
                let Some(key) = fitting.iter().position(is_key).filter(|_| !late) else {
                    return false;
                };
                fitting[key].replies.clear();
                for index in key + 1..fitting.len() {
                    fitting[index - 1].replies = std::mem::take(&mut fitting[index].replies);
                }
                fitting.len() - 1
            }
            (None, Reply::PrimaryAttributes(_)) => return false,
            (None, _) if fitting.last().is_some_and(|last| last.replies.len() < MAX_REPEATS) => {
                fitting.len() - 1
            }
            (None, _) => return false,
        };
        fitting[index].late |= late && open.is_some();
        fitting[index].replies.push((reply.clone(), raw.into()));
        true
    }
}
