//! An open terminal.

use std::io::{self, IsTerminal};
use std::time::Duration;

use crate::platform::{self, Device, Direction, SignalRestore};
use crate::{Conflict, Console, Deadline, Error, Tenure, Window};

/// The longest single wait. A signal that another thread takes does not wake this one, so it has
/// to look.
pub(crate) const WAIT_SLICE: Duration = Duration::from_millis(25);

/// The pause before trying again when the system has no way to wait for what is needed.
pub(crate) const RETRY: Duration = Duration::from_millis(1);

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
}

/// An open terminal. Dropping it restores any modes that were changed through it.
#[derive(Debug)]
pub struct Tty {
    pub(crate) device: Device,
    pub(crate) signal_restore: Option<SignalRestore>,
    pub(crate) tenure: Tenure,
    pub(crate) conflict: Option<Conflict>,
    /// Whether the process that writes our input was still alive at the last snapshot.
    pub(crate) has_writer: bool,
}

impl Tty {
    /// Opens the controlling terminal, or failing that a standard stream that is a terminal.
    pub fn controlling() -> Result<Self, Error> {
        Device::controlling().map(Self::new)
    }

    /// Opens the terminal that `stream` goes to.
    pub fn behind(stream: Stream) -> Result<Self, Error> {
        if !stream.is_terminal() {
            return Err(Error::NotATerminal);
        }
        Device::behind(stream).map(Self::new)
    }

    /// Uses the terminal that `fd` refers to. The descriptor stays the caller's.
    #[cfg(unix)]
    pub fn from_fd(fd: impl std::os::fd::AsFd) -> Result<Self, Error> {
        Device::from_fd(fd.as_fd()).map(Self::new)
    }

    fn new(device: Device) -> Self {
        Self {
            device,
            signal_restore: None,
            tenure: Tenure::Guest,
            conflict: None,
            has_writer: false,
        }
    }

    /// Says what claim the program has on the terminal. That decides when a turn backs off.
    pub fn set_tenure(&mut self, tenure: Tenure) {
        self.tenure = tenure;
    }

    /// Whether it is the process's controlling terminal.
    pub fn is_controlling(&self) -> bool {
        self.device.is_controlling()
    }

    /// Has a Windows console act on escape sequences until [`restore`](Self::restore). Other
    /// terminals always do.
    pub fn heed_sequences(&mut self) -> Result<(), Error> {
        #[cfg(windows)]
        self.device.heed_sequences()?;
        Ok(())
    }

    /// The size that the system has on record.
    pub fn window(&self) -> Window {
        self.device.window()
    }

    /// The system console that this is, if it is one.
    pub fn console(&self) -> Option<Console> {
        self.device.console()
    }

    /// Writes all of `bytes`, in one system call unless output is held up.
    pub fn write(&mut self, mut bytes: &[u8], deadline: Deadline) -> Result<(), Error> {
        loop {
            let written = self.device.write(bytes)?;
            bytes = bytes.get(written..).unwrap_or_default();
            if bytes.is_empty() {
                return Ok(());
            }
            if deadline.has_passed() || platform::signal_is_pending() {
                return Err(Error::TimedOut);
            }
            // A tty can be writable and still refuse, while another writer is in the middle of it.
            if self.device.wait(Direction::Write, deadline.remaining().min(WAIT_SLICE))?
                && written == 0
            {
                std::thread::sleep(deadline.remaining().min(RETRY));
            }
        }
    }

    /// Waits up to `limit` for bytes. It may return 0 sooner, so call it in a loop.
    pub fn read(&mut self, buffer: &mut [u8], limit: Duration) -> Result<usize, Error> {
        if buffer.is_empty() || !self.device.wait(Direction::Read, limit.min(WAIT_SLICE))? {
            return Ok(0);
        }
        self.device.read(buffer)
    }

    /// Puts the modes back as they were, without waiting for output to drain.
    pub fn restore(&mut self) -> Result<(), Error> {
        let restored = self.device.restore();
        self.signal_restore = None;
        restored
    }
}

impl Drop for Tty {
    fn drop(&mut self) {
        _ = self.restore();
    }
}

#[cfg(unix)]
impl std::os::fd::AsFd for Tty {
    fn as_fd(&self) -> std::os::fd::BorrowedFd<'_> {
        self.device.fd()
    }
}

/// The console's input handle, which is signalled when there is input.
#[cfg(windows)]
impl std::os::windows::io::AsHandle for Tty {
    fn as_handle(&self) -> std::os::windows::io::BorrowedHandle<'_> {
        self.device.handle()
    }
}
