//! Waiting for events.

use std::io;
use std::time::Duration;

use termcap_parse::{Pending, Reply, Theme};
use termcap_query::{Deadline, Error, Window};

use super::{Event, Session};
use crate::profile::{Fact, Facts, Source};
use crate::verdict;

/// How long a lone Esc waits for the rest of a sequence.
const KEY_PATIENCE: Duration = Duration::from_millis(50);

/// How long it waits while replies are due, and how long half a reply waits.
const REPLY_PATIENCE: Duration = Duration::from_millis(500);

impl Session {
    /// Waits for the next event. A reply that comes after its query gave up is dropped, never
    /// delivered as input; only a cursor report more than five seconds late passes for F3.
    pub fn next_event(&mut self) -> io::Result<Event> {
        loop {
            if let Some(event) = self.poll_event(Duration::MAX)? {
                return Ok(event);
            }
        }
    }

    /// Waits up to `timeout` for an event. With no wait, it takes only what has come already.
    pub fn poll_event(&mut self, timeout: Duration) -> io::Result<Option<Event>> {
        let deadline = Deadline::after(timeout);
        let mut looked = false;
        loop {
            if let Some(event) = self.inbox.next() {
                self.follow(&event);
                return Ok(Some(event));
            }
            if looked && deadline.has_passed() {
                return Ok(None);
            }
            looked = true;
            let limit = self
                .next_wakeup()
                .map_or(deadline.remaining(), |due| due.min(deadline.remaining()));
            match self.receive(limit, |_, _, _| {}) {
                Ok(0) if self.next_wakeup() == Some(Duration::ZERO) => self.inbox.flush(),
                Ok(0) if self.inbox.has_lost_batch() => self.inbox.forget_batches(),
                Ok(_) => {}
                Err(Error::Closed) if self.inbox.parser.pending().is_some() => self.inbox.flush(),
                Err(Error::Closed) => return Ok(Some(Event::Closed)),
                Err(error) => return Err(error.into()),
            }
            // Looking costs less than owning the program's SIGWINCH handler.
            self.inbox.notice_window(self.tty.window());
        }
    }

    /// How soon [`poll_event`](Self::poll_event) will have something without any more input, such
    /// as a lone Esc. For the timeout of an event loop.
    pub fn next_wakeup(&self) -> Option<Duration> {
        let patience = match self.inbox.parser.pending() {
            _ if self.inbox.has_events() => Duration::ZERO,
            Some(Pending::Key) if self.inbox.open_batches() == 0 => KEY_PATIENCE,
            Some(_) => REPLY_PATIENCE,
            None => return None,
        };
        Some(patience.saturating_sub(self.last_heard.elapsed()))
    }

    /// Reads once, and returns how many bytes came.
    pub(super) fn receive(
        &mut self,
        limit: Duration,
        on_reply: impl FnMut(Reply, &[u8], usize),
    ) -> Result<usize, Error> {
        let mut buffer = [0; 4096];
        let count = self.tty.read(&mut buffer, limit)?;
        if count > 0 {
            self.last_heard = std::time::Instant::now();
            self.inbox.feed(&buffer[..count], on_reply);
        }
        Ok(count)
    }

    fn follow(&mut self, event: &Event) {
        match *event {
            Event::Theme(theme) => self.profile.update(|facts| set_theme(facts, Some(theme))),
            Event::Resize(window) => self.profile.update(|facts| set_window(facts, window)),
            _ => {}
        }
    }
}

pub(super) fn set_theme(facts: &mut Facts, theme: Option<Theme>) {
    if facts.theme.source() != Source::Override {
        facts.theme = Fact::maybe(theme, Source::Query).or_fact(facts.theme);
    }
}

fn set_window(facts: &mut Facts, window: Window) {
    let Some(cells) = window.cells else { return };
    (facts.columns, facts.rows) = verdict::sides(Fact::new(cells, Source::System));
    if let Some(cell) = window.pixels.zip(window.cells).and_then(verdict::cell_within) {
        (facts.cell_width, facts.cell_height) = verdict::sides(Fact::new(cell, Source::System));
    }
    let times = |cell: Fact<u16>, count| {
        Fact::maybe(cell.value().and_then(|cell| cell.checked_mul(count)), Source::System)
    };
    (facts.pixel_width, facts.pixel_height) =
        (times(facts.cell_width, cells.width), times(facts.cell_height, cells.height));
}
