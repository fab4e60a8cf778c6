//! Sorts what the terminal sends into events and replies. No I/O.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use termcap_parse::{self as parse, Parser, Reply, Theme};
use termcap_query::Window;

use crate::machine::MAX_INPUT_LEN;

/// When a batch has gone unanswered this long, all are taken as lost. Otherwise they would
/// spoil every later one.
const LOST_AFTER: Duration = Duration::from_secs(5);

const CTRL_C: u8 = 0x03;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

/// Something that happened at the terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// Keys, a paste or mouse reports, as the bytes that the terminal sent.
    Input(Vec<u8>),
    /// The window has a new size.
    Resize(Window),
    /// The theme has changed, or the colours within it. Needs [`Switch::ThemeNotifications`](crate::Switch).
    Theme(Theme),
    /// Ctrl-C was pressed.
    Interrupt,
    /// The terminal has hung up. Every later event is this one.
    Closed,
}

/// A batch that was sent, and whose DA1 reply has not come.
#[derive(Clone, Copy, Default)]
pub(super) struct Outstanding {
    pub(super) cursor_reports: usize,
    /// Tells the reply to a theme query from a notification.
    pub(super) asks_theme: bool,
}

pub(super) struct Inbox {
    pub(super) parser: Parser,
    queue: Queue,
    batches: VecDeque<Outstanding>,
    /// When the oldest open batch was sent.
    waiting_since: Instant,
}

struct Queue {
    events: VecDeque<Event>,
    /// The bytes that the events stand for, counting a few for each that is not input.
    weight: usize,
    in_paste: bool,
    /// The size last announced.
    window: Window,
    /// The size that the system last gave, which may differ for good from the terminal's own.
    system_window: Window,
}

impl Inbox {
    pub(super) fn new(window: Window) -> Self {
        let queue = Queue {
            events: VecDeque::new(),
            weight: 0,
            in_paste: false,
            window,
            system_window: window,
        };
        Self {
            parser: Parser::new(),
            queue,
            batches: VecDeque::new(),
            waiting_since: Instant::now(),
        }
    }

    /// Carries on from a probe: its input, and the round that it gave up on.
    pub(super) fn take_over(&mut self, parser: Parser, input: &[u8], unanswered: Option<usize>) {
        self.parser = parser;
        self.queue.push_input(input);
        self.forget_batches();
        if let Some(cursor_reports) = unanswered {
            self.expect(Outstanding { cursor_reports, asks_theme: true });
        }
    }

    pub(super) fn expect(&mut self, batch: Outstanding) {
        if self.batches.is_empty() {
            self.waiting_since = Instant::now();
        }
        self.batches.push_back(batch);
        self.recount();
    }

    pub(super) fn forget_batches(&mut self) {
        self.batches.clear();
        self.recount();
    }

    pub(super) fn has_lost_batch(&self) -> bool {
        !self.batches.is_empty() && self.waiting_since.elapsed() > LOST_AFTER
    }

    pub(super) fn open_batches(&self) -> usize {
        self.batches.len()
    }

    /// `on_reply` is given each reply, and how many batches were open when it came.
    pub(super) fn feed(&mut self, bytes: &[u8], mut on_reply: impl FnMut(Reply, &[u8], usize)) {
        let Self { parser, queue, batches, .. } = self;
        parser.feed(bytes, |event| {
            let (reply, raw) = match event {
                parse::Event::Input(bytes) => return queue.push_input(bytes),
                parse::Event::Reply(reply, raw) => (reply, raw),
            };
            let open = batches.len();
            match (&reply, batches.front_mut()) {
                (Reply::PrimaryAttributes(_), _) => _ = batches.pop_front(),
                (Reply::CursorPosition(_), Some(batch)) => {
                    batch.cursor_reports = batch.cursor_reports.saturating_sub(1)
                }
                (Reply::Theme(_), Some(batch)) if batch.asks_theme => batch.asks_theme = false,
                (&Reply::Theme(theme), _) => queue.push(Event::Theme(theme)),
                (&Reply::Resize { cells, pixels, .. }, _) => {
                    let mut window = Window::new(cells.width, cells.height);
                    window.pixels = pixels;
                    queue.resize(window);
                }
                _ => {}
            }
            on_reply(reply, raw, open);
        });
        self.recount();
    }

    pub(super) fn flush(&mut self) {
        self.parser.flush(|event| {
            if let parse::Event::Input(bytes) = event {
                self.queue.push_input(bytes);
            }
        });
        self.queue.in_paste = false;
    }

    pub(super) fn notice_window(&mut self, window: Window) {
        if window.cells.is_some()
            && std::mem::replace(&mut self.queue.system_window, window) != window
        {
            self.queue.resize(window);
        }
    }

    pub(super) fn next(&mut self) -> Option<Event> {
        let event = self.queue.events.pop_front()?;
        self.queue.weight -= weight(&event);
        Some(event)
    }

    pub(super) fn has_events(&self) -> bool {
        !self.queue.events.is_empty()
    }

    /// Whether reading must stop until events have been taken.
    pub(super) fn is_full(&self) -> bool {
        self.queue.weight >= MAX_INPUT_LEN
    }

    pub(super) fn undelivered_input(&mut self) -> Vec<u8> {
        self.flush();
        let bytes = |event| match event {
            Event::Input(bytes) => bytes,
            Event::Interrupt => vec![CTRL_C],
            _ => Vec::new(),
        };
        std::iter::from_fn(|| self.next()).flat_map(bytes).collect()
    }

    fn recount(&mut self) {
        self.parser
            .expect_cursor_reports(self.batches.iter().map(|batch| batch.cursor_reports).sum());
    }
}

impl Queue {
    fn push(&mut self, event: Event) {
        self.weight += weight(&event);
        match (event, self.events.back_mut()) {
            (Event::Input(bytes), _) if bytes.is_empty() => {}
            (Event::Input(bytes), Some(Event::Input(earlier))) => earlier.extend(bytes),
            (event, _) => self.events.push_back(event),
        }
    }

    /// The parser never cuts a paste marker in two. A Ctrl-C between the markers is text.
    fn push_input(&mut self, bytes: &[u8]) {
        let mut start = 0;
        for (at, &byte) in bytes.iter().enumerate() {
            if byte == CTRL_C && !self.in_paste {
                self.push(Event::Input(bytes[start..at].to_vec()));
                self.push(Event::Interrupt);
                start = at + 1;
            } else if bytes[at..].starts_with(if self.in_paste { PASTE_END } else { PASTE_START }) {
                self.in_paste = !self.in_paste;
            }
        }
        self.push(Event::Input(bytes[start..].to_vec()));
    }

    /// One change may be told twice, by the system and in band, and only one may have pixels.
    fn resize(&mut self, window: Window) {
        let pixels_differ =
            window.pixels.zip(self.window.pixels).is_some_and(|(new, old)| new != old);
        if window.cells != self.window.cells || pixels_differ {
            self.window = window;
            self.push(Event::Resize(window));
        }
    }
}

fn weight(event: &Event) -> usize {
    match event {
        Event::Input(bytes) => bytes.len(),
        _ => size_of::<Event>(),
    }
}
