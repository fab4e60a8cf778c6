//! The batches of queries that have not been answered to their end, and whom their replies are for.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::mem;
use core::time::Duration;

use crate::input::MAX_INPUT_LEN;
use crate::{Batch, Query, Reply, Sentinel, Theme};

/// When a batch has gone unanswered this long, all are taken as lost. Otherwise their missing
/// replies would be matched with those of every later batch.
const LOST_AFTER: Duration = Duration::from_secs(5);

/// Names one request.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ticket(u64);

/// A reply, and the bytes that it was read from.
pub type RawReply = (Reply, Box<[u8]>);

#[derive(Debug)]
struct Pending {
    batch: Batch,
    sent: Duration,
    /// How long its replies are waited for.
    patience: Duration,
    /// `None` once nobody wants its replies.
    ticket: Option<Ticket>,
    /// Tells the reply to a theme query from a notification.
    awaits_theme: bool,
}

#[derive(Debug)]
pub struct Batches {
    sentinel: Sentinel,
    /// Terminals answer in order, so each reply belongs to the first.
    pending: VecDeque<Pending>,
    last_ticket: Ticket,
    replies: Vec<(Ticket, RawReply)>,
    /// The bytes in `replies`. A terminal that floods them is cut off at [`MAX_INPUT_LEN`].
    replies_len: usize,
    /// What is yet to be written to the terminal.
    output: String,
}

impl Batches {
    /// `unanswered` is a round that detection gave up on, whose replies may still come.
    pub(super) fn new(sentinel: Sentinel, unanswered: Option<Batch>, sent: Duration) -> Self {
        let pending = unanswered.map(|batch| Pending {
            batch,
            sent,
            patience: LOST_AFTER,
            ticket: None,
            awaits_theme: true,
        });
        Self {
            sentinel,
            pending: pending.into_iter().collect(),
            last_ticket: Ticket::default(),
            replies: Vec::new(),
            replies_len: 0,
            output: String::new(),
        }
    }

    /// Queues `request` for output. Its replies are kept until [`take_replies`](Self::take_replies).
    pub fn send(&mut self, request: &str, now: Duration) -> Ticket {
        self.last_ticket.0 += 1;
        let text = format!("{request}{}", self.sentinel.query());
        for part in Batch::split(&text, self.sentinel) {
            self.pending.push_back(Pending {
                batch: Batch::new(part, self.sentinel),
                sent: now,
                patience: LOST_AFTER,
                ticket: Some(self.last_ticket),
                awaits_theme: part.contains(&Query::Theme.to_string()),
            });
        }
        self.output += &text;
        self.last_ticket
    }

    pub(super) fn take_output(&mut self) -> Vec<u8> {
        mem::take(&mut self.output).into_bytes()
    }

    /// Returns the theme if `reply` is a report of a new one, which nobody asked for.
    pub(super) fn on_reply(&mut self, reply: Reply, raw: &[u8]) -> Option<Theme> {
        if let Reply::Theme(report) = reply {
            let first = self.pending.front_mut();
            let was_asked_for = first.is_some_and(|first| mem::take(&mut first.awaits_theme));
            if !was_asked_for {
                return Some(report);
            }
        }
        let first = self.pending.front_mut()?;
        first.batch.on_reply(&reply, raw, 0);
        let is_over = self.sentinel.query().is_answered_by(&reply) && first.batch.has_ended();
        match first.ticket {
            Some(ticket) if self.replies_len < MAX_INPUT_LEN => {
                self.replies_len += raw.len();
                self.replies.push((ticket, (reply, raw.into())));
            }
            _ => {}
        }
        if is_over {
            self.end_first();
        }
        None
    }

    /// If nobody waits for the first batch any more, it may have been lost, and these replies may be
    /// those of the next. The next then keeps the first one's clock. Otherwise a program that keeps
    /// asking would stay one batch behind for ever.
    fn end_first(&mut self) {
        let Some(ended) = self.pending.pop_front() else { return };
        let Some(next) = self.pending.front_mut() else { return };
        if ended.ticket.is_none() && next.patience == LOST_AFTER {
            next.sent = ended.sent;
        }
    }

    pub fn is_answered(&self, ticket: Ticket) -> bool {
        !self.pending.iter().any(|pending| pending.ticket == Some(ticket))
    }

    /// The replies that have come for `ticket`. Any that come later are dropped.
    pub fn take_replies(&mut self, ticket: Ticket) -> Vec<RawReply> {
        for pending in &mut self.pending {
            pending.ticket.take_if(|own| *own == ticket);
        }
        let (taken, others): (Vec<_>, _) =
            mem::take(&mut self.replies).into_iter().partition(|(own, _)| *own == ticket);
        self.replies = others;
        self.replies_len = self.replies.iter().map(|(_, (_, raw))| raw.len()).sum();
        taken.into_iter().map(|(_, reply)| reply).collect()
    }

    /// Stops waiting for replies. Each request then counts as answered by what has come.
    pub(super) fn give_up(&mut self) {
        self.pending.clear();
    }

    /// Notes that the replies that are due may never come. They are waited for no longer than `patience`.
    pub(super) fn doubt(&mut self, patience: Duration) {
        for pending in &mut self.pending {
            pending.patience = patience.min(LOST_AFTER / 2);
        }
    }

    /// How long a new batch must be held back, if at all. While an earlier batch may have been lost, the
    /// replies to a new one could be taken for the earlier one's.
    pub fn hold_off(&self, now: Duration) -> Option<Duration> {
        let left = self.lost_at()?.saturating_sub(now);
        let is_doubted = self.pending.front()?.patience < LOST_AFTER;
        (is_doubted || left.is_zero()).then_some(left)
    }

    pub fn is_empty(&self) -> bool {
        self.pending.is_empty()
    }

    /// When the oldest batch will count as lost.
    pub(super) fn lost_at(&self) -> Option<Duration> {
        self.pending.front().map(|oldest| oldest.sent.saturating_add(oldest.patience))
    }

    pub(super) fn reports_due(&self) -> usize {
        self.pending.iter().map(|pending| pending.batch.reports_due()).sum()
    }
}
