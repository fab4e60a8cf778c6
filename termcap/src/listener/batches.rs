//! The batches of queries that have not been answered to their end, and whom their replies are for.

use std::collections::VecDeque;
use std::mem;
use std::time::Duration;

use termcap_parse::{Batch, ColorSlot, Query, Reply, Sentinel, Theme};

use crate::evidence::Colors;
use crate::machine::MAX_INPUT_LEN;

/// When a batch has gone unanswered this long, all are taken as lost. Otherwise their missing
/// replies would be matched with those of every later batch.
const LOST_AFTER: Duration = Duration::from_secs(5);

/// Names one request of a caller's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Ticket(u64);

/// A reply, and the bytes that it was read from.
pub(crate) type RawReply = (Reply, Box<[u8]>);

/// What a reply means for the program's events.
pub(super) enum Outcome {
    Nothing,
    /// A theme report that nobody asked for.
    ThemeChanged(Theme),
    /// The colours that were asked for after such a report.
    ThemeChecked(Colors),
    /// The colours that were asked for with no report, which may be the same as before.
    ThemeRechecked(Colors),
}

#[derive(Clone, Copy)]
enum Recipient {
    Nobody,
    Caller(Ticket),
    ThemeCheck(Colors),
    ThemeRecheck(Colors),
}

struct Pending {
    batch: Batch,
    sent: Duration,
    /// How long its replies are waited for.
    patience: Duration,
    recipient: Recipient,
    /// Tells the reply to a theme query from a notification.
    awaits_theme: bool,
}

pub(super) struct Batches {
    sentinel: Sentinel,
    /// Terminals answer in order, so each reply belongs to the first.
    pending: VecDeque<Pending>,
    last_ticket: Ticket,
    replies: Vec<(Ticket, RawReply)>,
    /// The bytes in `replies`. A terminal that floods them is cut off at [`MAX_INPUT_LEN`].
    replies_len: usize,
    /// What is yet to be written to the terminal.
    pub(super) output: String,
}

impl Batches {
    /// `unanswered` is a round that detection gave up on, whose replies may still come.
    pub(super) fn new(sentinel: Sentinel, unanswered: Option<Batch>, sent: Duration) -> Self {
        let pending = unanswered.map(|batch| Pending {
            batch,
            sent,
            patience: LOST_AFTER,
            recipient: Recipient::Nobody,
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
    pub(super) fn send(&mut self, request: &str, now: Duration) -> Ticket {
        self.last_ticket.0 += 1;
        self.send_for(Recipient::Caller(self.last_ticket), request, now);
        self.last_ticket
    }

    /// Asks for the colours, since `report` may be of the desktop's theme.
    pub(super) fn check_theme(&mut self, report: Theme, now: Duration) {
        let checks = self.pending.iter_mut().filter_map(|pending| match &mut pending.recipient {
            Recipient::ThemeCheck(colors) => Some(colors),
            _ => None,
        });
        // Two checks at a time are enough, since the second is sent after the first report.
        if let Some(colors) = checks.skip(1).last() {
            colors.report = Some(report);
            return;
        }
        self.ask_for_colors(Recipient::ThemeCheck(Colors::reported(report)), now);
    }

    pub(super) fn recheck_theme(&mut self, now: Duration) {
        self.ask_for_colors(Recipient::ThemeRecheck(Colors::default()), now);
    }

    /// Waits no longer than `patience` for the batches that have been sent so far.
    pub(super) fn doubt(&mut self, patience: Duration) {
        let patience = patience.min(LOST_AFTER / 2);
        self.pending.iter_mut().for_each(|pending| pending.patience = patience);
    }

    pub(super) fn is_in_doubt(&self) -> bool {
        self.pending.front().is_some_and(|oldest| oldest.patience < LOST_AFTER)
    }

    fn ask_for_colors(&mut self, recipient: Recipient, now: Duration) {
        let [text, background] = [ColorSlot::Foreground, ColorSlot::Background].map(Query::Color);
        self.send_for(recipient, &format!("{text}{background}"), now);
    }

    fn send_for(&mut self, recipient: Recipient, request: &str, sent: Duration) {
        let text = format!("{request}{}", self.sentinel.query());
        for part in Batch::split(&text, self.sentinel) {
            self.pending.push_back(Pending {
                batch: Batch::new(part, self.sentinel),
                sent,
                patience: LOST_AFTER,
                recipient,
                awaits_theme: part.contains(&Query::Theme.to_string()),
            });
        }
        self.output += &text;
    }

    pub(super) fn on_reply(&mut self, reply: Reply, raw: &[u8]) -> Outcome {
        if let Reply::Theme(report) = reply {
            let first = self.pending.front_mut();
            let was_asked_for = first.is_some_and(|first| mem::take(&mut first.awaits_theme));
            if !was_asked_for {
                return Outcome::ThemeChanged(report);
            }
        }
        let Some(first) = self.pending.front_mut() else { return Outcome::Nothing };
        first.batch.on_reply(&reply, raw, 0);
        let is_over = self.sentinel.query().is_answered_by(&reply) && first.batch.has_ended();
        match &mut first.recipient {
            Recipient::ThemeCheck(colors) | Recipient::ThemeRecheck(colors) => {
                colors.on_reply(&reply)
            }
            Recipient::Caller(ticket) if self.replies_len < MAX_INPUT_LEN => {
                self.replies_len += raw.len();
                self.replies.push((*ticket, (reply, raw.into())));
            }
            _ => {}
        }
        if is_over { self.close_first() } else { Outcome::Nothing }
    }

    pub(super) fn close_first(&mut self) -> Outcome {
        match self.pending.pop_front().map(|pending| pending.recipient) {
            Some(Recipient::ThemeCheck(colors)) => Outcome::ThemeChecked(colors),
            Some(Recipient::ThemeRecheck(colors)) => Outcome::ThemeRechecked(colors),
            Some(Recipient::Nobody | Recipient::Caller(_)) | None => Outcome::Nothing,
        }
    }

    pub(super) fn is_answered(&self, ticket: Ticket) -> bool {
        !self
            .pending
            .iter()
            .any(|it| matches!(it.recipient, Recipient::Caller(own) if own == ticket))
    }

    /// The replies that have come for `ticket`. Any that come later are dropped.
    pub(super) fn take_replies(&mut self, ticket: Ticket) -> Vec<RawReply> {
        for pending in &mut self.pending {
            if matches!(pending.recipient, Recipient::Caller(own) if own == ticket) {
                pending.recipient = Recipient::Nobody;
            }
        }
        let (taken, others): (Vec<_>, _) =
            mem::take(&mut self.replies).into_iter().partition(|(own, _)| *own == ticket);
        self.replies = others;
        self.replies_len = self.replies.iter().map(|(_, (_, raw))| raw.len()).sum();
        taken.into_iter().map(|(_, reply)| reply).collect()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.pending.is_empty()
    }

    /// When the oldest batch will count as lost.
    pub(super) fn lost_at(&self) -> Option<Duration> {
        self.pending.front().map(|oldest| oldest.sent.saturating_add(oldest.patience))
    }

    /// The same, if a change of theme is waiting on one of them.
    pub(super) fn check_lost_at(&self) -> Option<Duration> {
        let is_check = |pending: &Pending| matches!(pending.recipient, Recipient::ThemeCheck(_));
        if self.pending.iter().any(is_check) { self.lost_at() } else { None }
    }

    pub(super) fn reports_due(&self) -> usize {
        self.pending.iter().map(|pending| pending.batch.reports_due()).sum()
    }
}
