//! An open terminal.

use std::time::Duration;

use crate::hold::{Claim, Hold, Holder};
use crate::platform::{self, Device, Direction, Modes};
use crate::{Conflict, Console, Deadline, Error, Stream, Tenure, Window};

/// The longest single wait. A signal that another thread takes does not wake this one, so it has
/// to look.
pub(crate) const WAIT_SLICE: Duration = Duration::from_millis(25);

/// The pause before trying again when the system has no way to wait for what is needed.
pub(crate) const RETRY: Duration = Duration::from_millis(1);

/// An open terminal. Dropping it restores any modes that were changed through it.
#[derive(Debug)]
pub struct Tty {
    pub(crate) device: Device,
    /// Present while the terminal is kept raw.
    pub(crate) claim: Option<Claim>,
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
        Self { device, claim: None, tenure: Tenure::Guest, conflict: None, has_writer: false }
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
        if let Some(hold) = self.hold_in_use() {
            return hold.flush(hold.send(bytes.into()), deadline);
        }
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
            let has_room =
                self.device.wait(Direction::Write, deadline.remaining().min(WAIT_SLICE))?;
            if has_room && written == 0 {
                std::thread::sleep(deadline.remaining().min(RETRY));
            }
        }
    }

    /// Waits up to `limit` for bytes. It may return 0 sooner, so call it in a loop.
    pub fn read(&mut self, buffer: &mut [u8], limit: Duration) -> Result<usize, Error> {
        if buffer.is_empty() {
            return Ok(0);
        }
        if let Some(Claim { hold, .. }) = &self.claim {
            hold.wait_briefly(limit)?;
            return hold.read(buffer);
        }
        if !self.device.wait(Direction::Read, limit.min(WAIT_SLICE))? {
            return Ok(0);
        }
        self.device.read(buffer)
    }

    /// Puts the modes back as they were, without waiting for output to drain.
    pub fn restore(&mut self) -> Result<(), Error> {
        match self.claim.take() {
            Some(claim) => claim.release(),
            None => self.device.restore(),
        }
    }

    /// The hold through which this process has the terminal now, which may be another `Tty`'s.
    pub(crate) fn hold_in_use(&self) -> Option<Hold> {
        Hold::on(&self.device).filter(|hold| hold.standing().holder == Holder::Program)
    }
}

/// The modes as [`Tty::borrow_raw`] found them. For the termcap crates only.
#[doc(hidden)]
#[derive(Debug)]
pub struct Borrowed(Modes);

impl Borrowed {
    /// Whether another library had taken the terminal out of raw mode.
    pub fn was_changed_by_another(&self) -> bool {
        self.0.changes_anything()
    }
}

#[doc(hidden)]
impl Tty {
    /// Whether a session of this process has the terminal now.
    pub fn is_in_session(&self) -> bool {
        self.hold_in_use().is_some()
    }

    /// Makes replies unechoed and readable, whatever another library in the process has done to the
    /// modes, until [`give_back`](Self::give_back).
    pub fn borrow_raw(&mut self) -> Result<Borrowed, Error> {
        self.device.borrow_raw().map(Borrowed)
    }

    /// Puts back the modes that were found.
    pub fn give_back(&mut self, found: Borrowed) -> Result<(), Error> {
        self.device.give_back(found.0)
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
