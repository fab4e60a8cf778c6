//! Waiting for a held terminal without owning it, so that other threads can use it meanwhile.

use std::time::Duration;

use crate::{Error, Tty, platform};

/// Wakes for input, a resize, a resume after a stop, or another thread. For the termcap crates only.
#[doc(hidden)]
#[derive(Debug)]
pub struct Waiter(platform::Waiter);

impl Waiter {
    pub fn new(tty: &Tty) -> Result<Self, Error> {
        platform::Waiter::new(&tty.device).map(Self)
    }

    /// It may return sooner than `limit` for no reason. One thread at a time may call it.
    pub fn wait(&self, limit: Duration) -> Result<(), Error> {
        self.0.wait(limit)
    }

    /// Ends the present wait or the next one, and makes the event descriptor readable.
    pub fn wake(&self) {
        self.0.wake();
    }

    /// Forgets any wake-up so far.
    pub fn clear(&self) {
        self.0.clear();
    }

    #[cfg(unix)]
    pub fn tty_fd(&self) -> std::os::fd::BorrowedFd<'_> {
        self.0.tty_fd()
    }

    /// Readable whenever [`wait`](Self::wait) would return.
    #[cfg(unix)]
    pub fn event_fd(&self) -> std::os::fd::BorrowedFd<'_> {
        self.0.event_fd()
    }

    #[cfg(windows)]
    pub fn handle(&self) -> std::os::windows::io::BorrowedHandle<'_> {
        self.0.handle()
    }
}
