//! Waiting for events.

use std::io;
use std::time::Duration;

use termcap_query::{Deadline, Holder};

use super::Session;
use crate::listener::Event;

/// How soon an event loop should look again while the job is in the background.
const BACKGROUND_WAKEUP: Duration = Duration::from_millis(100);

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
        let mut state = self.shared.lock();
        let event = loop {
            let event = self.shared.take_event(&mut state)?;
            if event.is_some() || deadline.has_passed() {
                break event;
            }
            let limit = state.time_to_next_event().min(deadline.remaining());
            state = self.shared.wait(state, limit);
        };
        drop(state);
        self.profile.free_older();
        Ok(event)
    }

    /// How soon [`poll_event`](Self::poll_event) will have something without any more input, such
    /// as a lone Esc. It is the timeout for an event loop that waits on the terminal itself.
    pub fn next_wakeup(&self) -> Option<Duration> {
        let mut state = self.shared.lock();
        if state.catch_up() == Holder::Shell {
            return Some(BACKGROUND_WAKEUP);
        }
        let time = state.time_to_next_event();
        (time != Duration::MAX).then_some(time)
    }
}
