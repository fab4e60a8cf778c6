//! Why a terminal cannot be talked to.

use std::{fmt, io};

/// Why a terminal cannot be talked to.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// There is no terminal there.
    NotATerminal,
    /// Another job or session has the terminal.
    Background,
    /// This kind of terminal, or this system, cannot be read with a timeout.
    Unsupported,
    /// Typed input is waiting, and was left where it is.
    InputPending,
    /// The deadline passed.
    TimedOut,
    /// The terminal hung up.
    Closed,
    /// A system call failed.
    Io(io::Error),
    /// Another program is using the terminal, or may be about to.
    Shared,
    /// This process holds the terminal already, as it does while a session is open.
    AlreadyHeld,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotATerminal => "not a terminal",
            Self::Background => "the process is not in the terminal's foreground",
            Self::Unsupported => "this terminal cannot be queried",
            Self::InputPending => "typed input is waiting",
            Self::TimedOut => "the terminal took too long",
            Self::Closed => "the terminal hung up",
            Self::Shared => "another program is using the terminal",
            Self::AlreadyHeld => "this process already has a session on the terminal",
            Self::Io(error) => return error.fmt(f),
        })
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = match error {
            Error::Io(error) => return error,
            Error::NotATerminal => io::ErrorKind::NotConnected,
            Error::Background | Error::InputPending | Error::Shared | Error::AlreadyHeld => {
                io::ErrorKind::ResourceBusy
            }
            Error::Unsupported => io::ErrorKind::Unsupported,
            Error::TimedOut => io::ErrorKind::TimedOut,
            Error::Closed => io::ErrorKind::BrokenPipe,
        };
        Self::new(kind, error)
    }
}
