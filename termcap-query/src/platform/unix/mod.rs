//! Linux, Android, macOS and the BSDs.

mod console;
mod descriptor;
mod lock;
mod modes;
mod pipeline;
#[cfg_attr(any(target_os = "linux", target_os = "android"), path = "process/linux.rs")]
#[cfg_attr(not(any(target_os = "linux", target_os = "android")), path = "process/bsd.rs")]
mod process;
mod rescue;
mod shelf;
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
pub(crate) use self::modes::Modes;
use self::modes::Restored;
pub(crate) use self::rescue::Rescue;
pub(crate) use self::shelf::Shelf;
pub(crate) use self::signals::{Deferral, signal_is_waiting};
use super::{Direction, Discipline, Reading};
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

    pub(crate) fn is_controlling(&self) -> bool {
        self.descriptor.is_controlling()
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

    pub(crate) fn reading(&self) -> Result<Reading, Error> {
        modes::reading(self.fd()).map_err(failure)
    }

    pub(crate) fn borrow_raw(&mut self) -> Result<Modes, Error> {
        if !self.is_foreground() {
            return Err(Error::Background);
        }
        Modes::borrow(self.fd()).map_err(failure)
    }

    pub(crate) fn give_back(&mut self, found: Modes) -> Result<(), Error> {
        found.restore(&self.descriptor).map(drop).map_err(failure)
    }

    pub(crate) fn restore(&mut self) -> Result<(), Error> {
        let Some(modes) = self.modes.take() else { return Ok(()) };
        if modes.restore(&self.descriptor).map_err(failure)? == Restored::TakenOver {
            modes.restore_at_exit(&self.descriptor);
        }
        Ok(())
    }
}

pub(crate) fn stop_job(device: &Device) -> Result<(), Error> {
    rustix::process::kill_current_process_group(rustix::process::Signal::TSTP).map_err(failure)?;
    // Another thread may take the signal, and stop this one a little later.
    std::thread::sleep(Duration::from_millis(10));
    // After `bg`, this stops the job again until `fg`. It changes nothing.
    while !device.is_foreground() {
        rustix::io::retry_on_intr(|| termios::tcdrain(device.fd())).map_err(failure)?;
        std::thread::sleep(crate::tty::RETRY);
    }
    Ok(())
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

/// What kind of program holds the other end of the pty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code, reason = "only Linux tells them all"))]
enum Host {
    Ordinary,
    /// It passes output on, and no input back.
    Deaf,
    /// It passes bytes through untouched, to whichever terminal is attached at the time.
    Detachable,
}

impl Host {
    fn named(name: &str) -> Self {
        match name {
            "dtach" | "abduco" | "diss" | "shpool" | "zmx" => Self::Detachable,
            _ => Self::Ordinary,
        }
    }
}

/// What the system tells of a process.
#[derive(Clone, Copy, Debug)]
struct Process {
    parent: libc::pid_t,
    /// When it started, in units of the system's own. With its number, this names it for good.
    start: u64,
    /// The device number of its controlling terminal.
    terminal: Option<u64>,
}
