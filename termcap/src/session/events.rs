//! Waiting for events.

use std::io;
use std::time::Duration;

use termcap_query::{Deadline, Error};

use super::{SWITCH_TIMEOUT, Session};
use crate::listener::Event;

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
        loop {
            if self.tty.has_returned() {
                self.listener.push(Event::Resume);
            }
            if let Some(event) = self.listener.pop() {
                return Ok(Some(event));
            }
            let limit = self
                .next_wakeup()
                .map_or(deadline.remaining(), |due| due.min(deadline.remaining()));
            let count = match self.receive(limit) {
                Err(Error::Closed) => {
                    self.listener.flush();
                    return Ok(Some(self.listener.pop().unwrap_or(Event::Closed)));
                }
                count => count?,
            };
            // Looking costs less than owning the program's SIGWINCH handler.
            self.listener.resize(self.tty.window());
            // Nothing is given up on while the tty may still hold the rest of it.
            let event = if count == 0 {
                self.listener.next_event(self.clock.elapsed())
            } else {
                self.listener.pop()
            };
            if event.is_some() || deadline.has_passed() {
                return Ok(event);
            }
        }
    }

    /// How soon [`poll_event`](Self::poll_event) will have something without any more input, such
    /// as a lone Esc. For the timeout of an event loop.
    pub fn next_wakeup(&self) -> Option<Duration> {
        self.listener.next_wakeup(self.clock.elapsed())
    }

    /// Reads once, and returns how many bytes came.
    pub(super) fn receive(&mut self, limit: Duration) -> Result<usize, Error> {
        let mut buffer = [0; 4096];
        let count = self.tty.read(&mut buffer, limit)?;
        self.listener.feed(&buffer[..count], self.clock.elapsed());
        self.write_output(Deadline::after(SWITCH_TIMEOUT)).map(|()| count)
    }

    pub(super) fn write_output(&mut self, deadline: Deadline) -> Result<(), Error> {
        match self.listener.take_output() {
            output if output.is_empty() => Ok(()),
            output => self.tty.write(&output, deadline),
        }
    }
}
