//! Sorts what a terminal sends after detection into input, news, and the replies to later queries.
//! It has no I/O and no clock. For the termcap crates only.

mod batches;
mod theme;

use alloc::vec::Vec;
use core::time::Duration;
use core::{fmt, mem};

use termcap_db::{Question, Questions};

pub use self::batches::{Batches, RawReply, Ticket};
use self::theme::ThemeChecks;
use crate::evidence::{Colors, Spec};
use crate::input::{Cut, InputQueue, KeyStyle, Taken, Unfinished, holds_report};
use crate::{Batch, Event, Parser, Query, Reply, Sentinel, Size, Visibility};

/// The least time that two bytes wait for more, if they may be Alt and a key.
const ALT_KEY_TIMEOUT: Duration = Duration::from_millis(50);

/// How long a reply waits for its rest, and how long a lone Esc waits while replies are due.
const REPLY_TIMEOUT: Duration = Duration::from_millis(500);

/// How long a link may stall in the middle of a key, a character or a paste. After that its rest is
/// taken for keys, which a program may act on.
const STALL_TIMEOUT: Duration = Duration::from_secs(10);

/// What waits in the queue beside the input.
#[derive(Debug)]
pub enum News {
    Resize(WindowSize),
    Visibility(Visibility),
    /// The program is back at the terminal.
    Resume,
    /// The terminal has reported a new theme, and then these colours.
    NewTheme(Colors),
    /// The colours were asked for with no such report, and may be the same as before.
    Colors(Colors),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WindowSize {
    pub cells: Size,
    pub pixels: Option<Size>,
}

/// What a probe has found out about asking this terminal, and what it left unfinished.
#[derive(Debug)]
pub struct Handover {
    pub sentinel: Sentinel,
    /// The questions that would leave stray output.
    pub harmful: Questions,
    /// The questions that the terminal is known not to answer.
    pub ignored: Questions,
    /// It may hold half a key or half a reply.
    pub parser: Parser,
    /// A round whose replies may still come.
    pub unanswered: Option<Batch>,
}

pub struct Inbox {
    /// The queries that are under way. The inbox gives them their replies.
    pub batches: Batches,
    /// How long a lone Esc waits for the rest of a sequence.
    pub escape_timeout: Duration,
    /// When the mouse or the focus was last reported, or a mode was switched that may report at once.
    pub last_report: Option<Duration>,
    /// Whether input is thrown away, because it was typed for another program.
    pub discards_input: bool,
    harmful: Questions,
    ignored: Questions,
    parser: Parser,
    checks: ThemeChecks,
    queue: InputQueue<News>,
    last_input: Duration,
    /// The size that was last queued as news.
    announced_size: Option<WindowSize>,
    /// The size that was last given from outside. It may differ for good from one reported in band.
    given_size: Option<WindowSize>,
}

impl Inbox {
    /// `queue` holds what was typed during the probe.
    pub fn new(
        probe: Handover,
        queue: InputQueue<News>,
        size: Option<WindowSize>,
        now: Duration,
    ) -> Self {
        Self {
            batches: Batches::new(probe.sentinel, probe.unanswered, now),
            escape_timeout: Duration::ZERO,
            last_report: None,
            discards_input: false,
            harmful: probe.harmful,
            ignored: probe.ignored,
            parser: probe.parser,
            checks: ThemeChecks::default(),
            queue,
            last_input: now,
            announced_size: size,
            given_size: size,
        }
    }

    /// For a later probe of the same terminal, which may finish a key that has begun.
    pub fn take_parser(&mut self) -> Parser {
        mem::take(&mut self.parser)
    }

    /// Goes on from that later probe, during which `input` was typed.
    pub fn continue_after(&mut self, probe: Handover, input: &[u8], now: Duration) {
        self.batches = Batches::new(probe.sentinel, probe.unanswered, now);
        self.harmful = probe.harmful;
        self.ignored = probe.ignored;
        self.parser = probe.parser;
        self.checks = ThemeChecks::default();
        self.queue.push_input(input);
    }

    /// Takes bytes from the terminal, cut anywhere.
    pub fn feed(&mut self, bytes: &[u8], now: Duration) {
        if !bytes.is_empty() {
            self.last_input = now;
        }
        let mut parser = mem::take(&mut self.parser);
        parser.expect_cursor_reports(self.batches.reports_due());
        parser.feed(bytes, |event| match event {
            Event::Input(bytes) => self.on_input(bytes, now),
            Event::Reply(reply, raw) => self.on_reply(reply, raw, now),
        });
        self.parser = parser;
    }

    /// Takes a size that came by another way than the input, if the size is known.
    pub fn resize(&mut self, size: Option<WindowSize>) {
        let Some(size) = size else { return };
        if self.given_size != Some(size) {
            self.given_size = Some(size);
            self.announce(size);
        }
    }

    /// The program is back at the terminal. Replies that were due may have been read by the shell, or
    /// may be on their way still, so they are waited for no longer than `patience`.
    pub fn resume(&mut self, patience: Duration) {
        self.batches.doubt(patience);
        self.queue.push_other(News::Resume);
    }

    /// Asks for the colours, which then come as [`News::Colors`].
    pub fn recheck_theme(&mut self) {
        if self.can_check_theme() {
            self.checks.mark_stale();
        }
    }

    /// Whether sending `query` would leave stray output on this terminal.
    pub fn is_harmful(&self, query: &Query) -> bool {
        Spec::of_query(query).is_some_and(|spec| self.harmful.has(spec.question))
    }

    /// The queries that are yet to be written to the terminal.
    pub fn take_output(&mut self) -> Vec<u8> {
        self.batches.take_output()
    }

    /// The next item that is whole already.
    pub fn pop(&mut self) -> Option<Taken<News>> {
        self.queue.pop()
    }

    /// Gives up on the replies, and on the rest of a key, that are overdue.
    pub fn expire(&mut self, now: Duration) {
        if self.batches.lost_at().is_some_and(|lost_at| lost_at <= now) {
            self.forget_batches();
        }
        self.checks.refresh(&mut self.batches, now);
        if self.queue.is_empty() && self.rest_due_by().is_some_and(|due| due <= now) {
            self.flush();
        }
    }

    /// How soon there may be an item without any more input.
    pub fn next_wakeup(&self, now: Duration) -> Option<Duration> {
        if !self.queue.is_empty() {
            return Some(Duration::ZERO);
        }
        let due = self.rest_due_by().or(self.checks.due(&self.batches, now))?;
        Some(due.saturating_sub(now))
    }

    /// If a key, a paste or a reply has begun to arrive, when to stop waiting for its rest.
    pub fn rest_due_by(&self) -> Option<Duration> {
        let least = match self.parser.unfinished().max(self.queue.unfinished())? {
            Unfinished::Escape if self.batches.is_empty() => Duration::ZERO,
            Unfinished::AltKey if self.batches.is_empty() => ALT_KEY_TIMEOUT,
            Unfinished::Escape
            | Unfinished::AltKey
            | Unfinished::Introducer
            | Unfinished::Reply => REPLY_TIMEOUT,
            Unfinished::Sequence | Unfinished::Paste => STALL_TIMEOUT,
        };
        let timeout = least.max(self.escape_timeout);
        Some(self.last_input.saturating_add(timeout))
    }

    /// Stops waiting for the rest of a key, a paste or a reply.
    pub fn flush(&mut self) {
        self.parser.flush(|event| {
            if let Event::Input(bytes) = event {
                self.queue.push_input(bytes);
            }
        });
        self.queue.flush();
    }

    /// Stops waiting for replies. A change of theme is then queued with what has come.
    pub fn forget_batches(&mut self) {
        self.batches.give_up();
        self.queue_checked_colors();
    }

    /// Empties the queue, and returns its input as bytes.
    pub fn take_input(&mut self) -> Vec<u8> {
        self.flush();
        self.queue.take_input()
    }

    pub fn is_empty(&self) -> bool {
        self.queue.is_empty()
    }

    /// Whether reading must stop until items have been taken.
    pub fn is_full(&self) -> bool {
        self.queue.is_full()
    }

    pub fn cut(&self) -> Cut {
        self.queue.cut()
    }

    pub fn key_style(&self) -> KeyStyle {
        self.queue.style
    }

    pub fn set_key_style(&mut self, style: KeyStyle) {
        self.queue.style = style;
    }

    fn on_input(&mut self, bytes: &[u8], now: Duration) {
        if holds_report(bytes) {
            self.last_report = Some(now);
        }
        if !self.discards_input {
            self.queue.push_input(bytes);
        }
    }

    fn on_reply(&mut self, reply: Reply, raw: &[u8], now: Duration) {
        if let Reply::Resize { cells, pixels, .. } = reply {
            self.announce(WindowSize { cells, pixels });
            self.last_report = Some(now);
        }
        if let Reply::Visibility(visibility) = reply {
            self.queue.push_other(News::Visibility(visibility));
        }
        match self.batches.on_reply(reply, raw) {
            Some(report) if self.can_check_theme() => {
                self.checks.on_report(report, &mut self.batches, now)
            }
            Some(report) => self.queue.push_other(News::NewTheme(Colors::reported(report))),
            None => self.queue_checked_colors(),
        }
    }

    fn queue_checked_colors(&mut self) {
        while let Some(news) = self.checks.pop(&mut self.batches) {
            self.queue.push_other(news);
        }
    }

    fn can_check_theme(&self) -> bool {
        !self.harmful.union(self.ignored).has(Question::Background)
    }

    /// One change may be told twice, by the system and in band, and only one of them may have pixels.
    fn announce(&mut self, new: WindowSize) {
        let is_same = |old: WindowSize| {
            old.cells == new.cells && old.pixels.zip(new.pixels).is_none_or(|(old, new)| old == new)
        };
        if !self.announced_size.is_some_and(is_same) {
            self.announced_size = Some(new);
            self.queue.push_other(News::Resize(new));
        }
    }
}

/// Shows no input.
impl fmt::Debug for Inbox {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Inbox").field("queue", &self.queue).finish_non_exhaustive()
    }
}
