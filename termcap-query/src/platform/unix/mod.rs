//! Linux, Android, macOS and the BSDs.

mod console;
mod descriptor;
mod lock;
mod modes;
mod rescue;
mod signals;
mod wait;

use std::io::{self, Read};
use std::os::fd::{AsFd, BorrowedFd};
use std::process::ChildStdout;
use std::sync::Arc;
use std::time::Duration;

use rustix::fs::OFlags;
use rustix::io::Errno;
use rustix::{stdio, termios};

use self::descriptor::Descriptor;
pub(crate) use self::lock::Lock;
use self::modes::Modes;
pub(crate) use self::rescue::Rescue;
pub(crate) use self::signals::{Deferral, signal_is_waiting};
use super::{Direction, Discipline};
use crate::{Console, Error, Stream, Window};

#[derive(Debug)]
pub(crate) struct Device {
    descriptor: Arc<Descriptor>,
    /// Present while the modes are changed.
    modes: Option<Modes>,
}

impl Device {
    pub(crate) fn controlling() -> Result<Self, Error> {
        let from_stream = || {
            let mut streams = [stdio::stdout(), stdio::stderr(), stdio::stdin()].into_iter();
            Descriptor::sharing(streams.find(|fd| termios::isatty(fd)).ok_or(Error::NotATerminal)?)
        };
        Descriptor::controlling().map_or_else(from_stream, Ok).map(Self::new)
    }

    pub(crate) fn behind(stream: Stream) -> Result<Self, Error> {
        let fd = match stream {
            Stream::Stdout => stdio::stdout(),
            Stream::Stderr => stdio::stderr(),
        };
        match Descriptor::controlling() {
            Some(descriptor) if is_controlling(fd) => Ok(Self::new(descriptor)),
            // `prog > /dev/pts/7`: whoever reads that terminal would get the replies.
            Some(_) => Err(Error::Background),
            None => Descriptor::sharing(fd).map(Self::new),
        }
    }

    pub(crate) fn from_fd(fd: BorrowedFd<'_>) -> Result<Self, Error> {
        if !termios::isatty(fd) {
            return Err(Error::NotATerminal);
        }
        let own = is_controlling(fd).then(Descriptor::controlling).flatten();
        own.map_or_else(|| Descriptor::sharing(fd), Ok).map(Self::new)
    }

    fn new(descriptor: Descriptor) -> Self {
        Self { descriptor: Arc::new(descriptor), modes: None }
    }

    pub(crate) fn fd(&self) -> BorrowedFd<'_> {
        self.descriptor.as_fd()
    }

    pub(crate) fn is_foreground(&self) -> bool {
        self.descriptor.is_foreground()
    }

    pub(crate) fn window(&self) -> Window {
        termios::tcgetwinsize(self.fd()).map_or_else(
            |_| Window::default(),
            |size| {
                Window::new(size.ws_col, size.ws_row).with_pixels(size.ws_xpixel, size.ws_ypixel)
            },
        )
    }

    pub(crate) fn console(&self) -> Option<Console> {
        console::identify(self.fd())
    }

    pub(crate) fn try_lock(&self) -> Option<Lock> {
        Lock::try_take(&self.descriptor)
    }

    pub(crate) fn has_input(&self) -> Result<bool, Error> {
        self.wait(Direction::Read, Duration::ZERO)
    }

    pub(crate) fn wait(&self, direction: Direction, limit: Duration) -> Result<bool, Error> {
        match wait::until_ready(self.fd(), direction, limit) {
            Err(Errno::INTR | Errno::AGAIN) => Ok(false),
            ready => ready.map_err(failure),
        }
    }

    pub(crate) fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Error> {
        match self.descriptor.read(buffer) {
            Ok(0) => Err(Error::Closed),
            Err(Errno::INTR | Errno::AGAIN) => Ok(0),
            count => count.map_err(failure),
        }
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) -> Result<usize, Error> {
        match self.descriptor.write(bytes) {
            Err(Errno::INTR | Errno::AGAIN) => Ok(0),
            count => count.map_err(failure),
        }
    }

    pub(crate) fn enter(&mut self, discipline: Discipline) -> Result<(), Error> {
        Modes::enter(&mut self.modes, self.descriptor.as_fd(), discipline).map_err(failure)
    }

    pub(crate) fn restore(&mut self) -> Result<(), Error> {
        self.modes.take().map_or(Ok(()), |modes| modes.restore(&self.descriptor)).map_err(failure)
    }
}

/// Only the controlling terminal tells its foreground group.
fn is_controlling(fd: BorrowedFd<'_>) -> bool {
    descriptor::foreground_group(fd).is_some()
}

/// A child of the program may still hold the pipe open, so its end is not waited for.
pub(crate) fn read_without_waiting(mut pipe: ChildStdout) -> Result<Vec<u8>, Error> {
    const MAX_OUTPUT: u64 = 64 * 1024;
    rustix::fs::fcntl_setfl(&pipe, OFlags::NONBLOCK).map_err(failure)?;
    let mut output = Vec::new();
    match pipe.by_ref().take(MAX_OUTPUT).read_to_end(&mut output) {
        Err(error) if error.kind() != io::ErrorKind::WouldBlock => Err(error.into()),
        _ => Ok(output),
    }
}

fn failure(errno: Errno) -> Error {
    match errno {
        Errno::IO | Errno::NXIO | Errno::PIPE => Error::Closed,
        _ => Error::Io(errno.into()),
    }
}
