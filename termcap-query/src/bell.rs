//! A descriptor that one thread makes readable for another.

use std::io::{self, Read, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::net::UnixStream;

/// A pair of sockets, which `poll`, `select`, epoll and kqueue all take, whether for reading or for
/// writing. For the termcap crates only.
#[doc(hidden)]
#[derive(Debug)]
pub struct Bell {
    heard: UnixStream,
    rung: UnixStream,
}

impl Bell {
    pub fn new() -> io::Result<Self> {
        let (heard, rung) = UnixStream::pair()?;
        heard.set_nonblocking(true)?;
        rung.set_nonblocking(true)?;
        Ok(Self { heard, rung })
    }

    /// Makes the descriptor readable. It is async-signal-safe.
    pub fn ring(&self) {
        _ = (&self.rung).write(&[0]);
    }

    /// Forgets every ring so far.
    pub fn clear(&self) {
        let mut rings = [0; 64];
        while (&self.heard).read(&mut rings).is_ok_and(|count| count == rings.len()) {}
    }
}

impl AsFd for Bell {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.heard.as_fd()
    }
}
