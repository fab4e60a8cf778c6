//! Waiting for events.

use std::io;
use std::time::Duration;

use termcap_query::{Deadline, Error};

use super::Session;
use super::shared::{Hold, Shared, State};
use crate::listener::Event;

/// How often one look for an event reads the tty, so that a flood of replies cannot hold it up.
const MAX_READS: usize = 64;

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
        let event = self.shared.poll_event(Deadline::after(timeout));
        self.update_profile();
        Ok(event?)
    }

    /// How soon [`poll_event`](Self::poll_event) will have something without any more input, such
    /// as a lone Esc. For the timeout of an event loop.
    pub fn next_wakeup(&self) -> Option<Duration> {
        self.shared.lock().next_wakeup()
    }
}

impl State {
    fn next_wakeup(&self) -> Option<Duration> {
        self.listener.next_wakeup(self.clock.elapsed()).filter(|_| self.hold == Hold::Held)
    }
}

impl Shared {
    fn poll_event(&self, deadline: Deadline) -> Result<Option<Event>, Error> {
        let mut state = self.lock();
        loop {
            let event = match state.hold {
                Hold::Held => self.take_event(&mut state),
                Hold::Suspended => Ok(None),
                Hold::Closed => Err(Error::Closed),
            };
            let limit = state.next_wakeup().unwrap_or(Duration::MAX).min(deadline.remaining());
            let waited = match event {
                Ok(None) if !deadline.has_passed() => self.wait(state, limit),
                Err(Error::Closed) => {
                    state.listener.flush();
                    return Ok(Some(state.listener.pop().unwrap_or(Event::Closed)));
                }
                event => return event,
            };
            // A hang-up shows again at the next read.
            state = match waited {
                Err(Error::Closed) => self.lock(),
                waited => waited?,
            };
        }
    }

    /// The next event, if there is one without waiting.
    fn take_event(&self, state: &mut State) -> Result<Option<Event>, Error> {
        let mut reads = 0..MAX_READS;
        while !state.listener.has_events() && reads.next().is_some() {
            // The wake-up is cleared by the read, so these two come after it.
            let count = self.read(state)?;
            if state.tty.has_returned() {
                state.announce_resume();
            }
            state.listener.resize(state.tty.window());
            // Nothing is given up on while the tty may still hold the rest of it.
            if count == 0 {
                return Ok(state.listener.next_event(state.clock.elapsed()));
            }
        }
        // An event loop must come back for whatever is left in the tty.
        if reads.is_empty() {
            self.waiter.wake();
        }
        Ok(state.listener.pop())
    }
}
