//! Asking the system what a stream leads to.

use termcap_query::{Error, Stream, Tty};

use crate::setup::{Destination, Endpoint, Target};

pub(crate) fn endpoint(tty: &Tty) -> Endpoint {
    Endpoint::Terminal(tty.window(), tty.console())
}

impl Endpoint {
    pub(super) fn of_stream(stream: Stream) -> Self {
        if !stream.is_terminal() {
            return Self::Pipe;
        }
        Self::Terminal(termcap_query::window(stream).unwrap_or_default(), None)
    }
}

impl Target {
    pub(crate) fn open(self) -> Result<Tty, Error> {
        match self {
            Self::Stream(stream) => Tty::behind(stream),
            Self::Controlling => Tty::controlling(),
        }
    }

    /// A terminal that cannot be opened, such as an MSYS pty, is a terminal still.
    pub(super) fn is_terminal(self) -> bool {
        match self {
            Self::Stream(stream) => stream.is_terminal(),
            Self::Controlling => {
                cfg!(any(unix, windows)) && !matches!(Tty::controlling(), Err(Error::NotATerminal))
            }
        }
    }

    pub(super) fn is_file(self) -> bool {
        matches!(self, Self::Stream(stream) if stream.is_file())
    }
}

impl Destination {
    pub(super) fn of_stream(stream: Stream) -> Self {
        if stream.is_terminal() {
            Self::Terminal
        } else if stream.is_file() {
            Self::File
        } else {
            Self::Pipe
        }
    }
}
