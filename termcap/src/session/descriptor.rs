//! What an event loop waits on.

#[cfg(unix)]
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, RawFd};
#[cfg(windows)]
use std::os::windows::io::{AsHandle, BorrowedHandle};

#[cfg(any(unix, windows))]
use super::Session;

#[cfg(unix)]
impl Session {
    /// A descriptor that is readable whenever the session has an event: input, a resize, a resume,
    /// a lone Esc, or keys that a query has read.
    ///
    /// Only wait on it. When it is readable, call [`poll_event`](Self::poll_event) with no wait until
    /// that gives `None`. It is a socket, so `poll`, epoll and kqueue all take it. The first call
    /// starts a thread, which reads the terminal until the session ends.
    pub fn event_fd(&self) -> BorrowedFd<'_> {
        match super::watcher::bell(&self.shared) {
            Some(bell) => bell.as_fd(),
            None => self.shared.hold.tty_fd(),
        }
    }
}

/// The tty itself, for calls such as `tcgetattr`. To wait for events, use [`Session::event_fd`].
#[cfg(unix)]
impl AsFd for Session {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.shared.hold.tty_fd()
    }
}

/// The number of [`Session::event_fd`], and not of the tty, so that tokio's `AsyncFd::new(session)`
/// wakes for every event. It stays open, and the same, for as long as this value lives.
#[cfg(unix)]
impl AsRawFd for Session {
    fn as_raw_fd(&self) -> RawFd {
        self.event_fd().as_raw_fd()
    }
}

/// For an event loop: the console's input handle, which is signalled when there is input.
#[cfg(windows)]
impl AsHandle for Session {
    fn as_handle(&self) -> BorrowedHandle<'_> {
        self.shared.hold.input_handle()
    }
}
