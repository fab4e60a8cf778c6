//! The standard streams, and what kind of file each leads to.

use std::io::{self, IsTerminal};

#[cfg(windows)]
use crate::platform::is_file;

/// One of the process's output streams.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stream {
    /// Standard output.
    Stdout,
    /// Standard error.
    Stderr,
}

impl Stream {
    /// Whether it goes to a terminal. On Windows an MSYS or Cygwin pty counts, known by the name
    /// of its pipe.
    pub fn is_terminal(self) -> bool {
        match self {
            Self::Stdout => io::stdout().is_terminal(),
            Self::Stderr => io::stderr().is_terminal(),
        }
    }

    /// Whether it goes to a regular file. For the termcap crates only.
    #[doc(hidden)]
    pub fn is_file(self) -> bool {
        #[cfg(any(unix, windows))]
        match self {
            Self::Stdout => is_file(io::stdout()),
            Self::Stderr => is_file(io::stderr()),
        }
        #[cfg(not(any(unix, windows)))]
        false
    }
}

/// Whether `fd` is a regular file. For the termcap crates only.
#[cfg(unix)]
#[doc(hidden)]
pub fn is_file(fd: impl std::os::fd::AsFd) -> bool {
    let file = fd.as_fd().try_clone_to_owned().map(std::fs::File::from);
    file.and_then(|file| file.metadata()).is_ok_and(|metadata| metadata.is_file())
}
