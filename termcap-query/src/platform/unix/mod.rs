//! Linux, Android, macOS and the BSDs.

mod ancestry;
mod cache_file;
mod console;
mod descriptor;
mod job;
mod lock;
mod mask;
mod member;
mod modes;
mod process;
mod relations;
mod signals;
mod snapshot;
mod wait;
mod waiter;

use std::io::{self, Read};
use std::os::fd::{AsFd, BorrowedFd};
use std::process::ChildStdout;
use std::sync::Arc;
use std::time::Duration;

use rustix::fs::OFlags;
use rustix::io::Errno;
use rustix::{stdio, termios};

pub(crate) use self::cache_file::CacheFile;
use self::descriptor::Descriptor;
pub(crate) use self::lock::Lock;
pub(crate) use self::mask::SignalMask;
pub(crate) use self::modes::Modes;
use self::modes::Restored;
pub(crate) use self::signals::{ProcessWatch, SignalDeferral, sees_resizes, signal_is_pending};
pub(crate) use self::snapshot::stdin_within;
pub(crate) use self::waiter::Waiter;
use super::{Direction, Identity, RawMode};
use crate::sharing::snapshot::InputMode;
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
        let fd = fd_of(stream);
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

    /// The same terminal, with the same way back to its modes.
    pub(crate) fn try_clone(&self) -> Result<Self, Error> {
        Ok(Self { descriptor: Arc::clone(&self.descriptor), modes: self.modes.clone() })
    }

    /// Leaves it to a clone to restore the modes.
    pub(crate) fn forget_modes(&mut self) {
        self.modes = None;
    }

    pub(crate) fn identity(&self) -> Identity {
        self.descriptor.identity()
    }

    /// Whether it is the program's own terminal, and so may show what goes to standard error.
    pub(crate) fn shows_messages(&self) -> bool {
        self.is_controlling() || descriptor::device_of(stdio::stderr()) == self.identity()
    }

    pub(crate) fn fd(&self) -> BorrowedFd<'_> {
        self.descriptor.as_fd()
    }

    pub(crate) fn is_foreground(&self) -> bool {
        self.descriptor.is_foreground()
    }

    pub(crate) fn is_controlling(&self) -> bool {
        self.descriptor.is_controlling()
    }

    pub(crate) fn window(&self) -> Window {
        window_behind(self.fd())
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
        match wait::until_ready(&[self.fd()], direction, limit) {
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

    pub(crate) fn enter(&mut self, raw_mode: RawMode) -> Result<(), Error> {
        Modes::enter(&mut self.modes, self.descriptor.as_fd(), raw_mode).map_err(failure)
    }

    /// Restores the modes for a while. It is async-signal-safe, and needs SIGTTOU blocked.
    pub(crate) fn leave_raw_mode(&mut self) -> Result<(), Error> {
        let Some(modes) = &self.modes else { return Ok(()) };
        modes.force_restore(&self.descriptor).map_err(failure)
    }

    /// Modes that the user has set meanwhile become the ones to restore, but not those that a crashed
    /// editor has left. It is async-signal-safe, and needs SIGTTOU blocked.
    pub(crate) fn return_to_raw_mode(&mut self) -> Result<(), Error> {
        if self.input_mode()? == InputMode::Canonical {
            self.modes = None;
        }
        self.enter(RawMode::Session)
    }

    /// Throws away the output that the tty has yet to send. It is async-signal-safe.
    pub(crate) fn discard_output(&self) {
        _ = termios::tcflush(self.fd(), termios::QueueSelector::OFlush);
    }

    fn input_mode(&self) -> Result<InputMode, Error> {
        modes::input_mode(self.fd()).map_err(failure)
    }

    pub(crate) fn reenter_if_reset(&self) -> Result<(), Error> {
        self.modes.iter().try_for_each(|modes| modes.reenter_if_reset(self.fd())).map_err(failure)
    }

    pub(crate) fn borrow_raw(&mut self) -> Result<Modes, Error> {
        if !self.is_foreground() {
            return Err(Error::Background);
        }
        Modes::borrow(self.fd()).map_err(failure)
    }

    pub(crate) fn give_back(&mut self, found: Modes) -> Result<(), Error> {
        let _mask = SignalMask::job_control();
        found.restore(&self.descriptor).map(drop).map_err(failure)
    }

    pub(crate) fn restore(&mut self) -> Result<(), Error> {
        let Some(modes) = self.modes.take() else { return Ok(()) };
        let _mask = SignalMask::job_control();
        if modes.restore(&self.descriptor).map_err(failure)? == Restored::TakenOver {
            modes.restore_at_exit(&self.descriptor);
        }
        Ok(())
    }
}

fn fd_of(stream: Stream) -> BorrowedFd<'static> {
    match stream {
        Stream::Stdout => stdio::stdout(),
        Stream::Stderr => stdio::stderr(),
    }
}

/// The id of this process's POSIX session, if it began in this pid namespace.
pub(crate) fn own_session() -> Option<i32> {
    Some(process::session_of(process::own_pid())).filter(|&session| session > 0)
}

pub(crate) fn window_of(stream: Stream) -> Window {
    window_behind(fd_of(stream))
}

fn window_behind(fd: BorrowedFd<'_>) -> Window {
    let size = termios::tcgetwinsize(fd);
    size.map(|it| Window::new(it.ws_col, it.ws_row).with_pixels(it.ws_xpixel, it.ws_ypixel))
        .unwrap_or_default()
}

/// Only Windows ends the other threads before it tells of an exit.
pub(crate) fn other_threads_have_ended() -> bool {
    false
}

/// Only the controlling terminal tells its foreground group.
fn is_controlling(fd: BorrowedFd<'_>) -> bool {
    descriptor::foreground_group(fd).is_some()
}

/// A child of the program may still hold the pipe open, so its end is not waited for.
pub(crate) fn read_without_waiting(pipe: &mut ChildStdout) -> Result<Vec<u8>, Error> {
    const MAX_OUTPUT: u64 = 64 * 1024;
    rustix::fs::fcntl_setfl(&*pipe, OFlags::NONBLOCK).map_err(failure)?;
    let mut output = Vec::new();
    match pipe.take(MAX_OUTPUT).read_to_end(&mut output) {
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
