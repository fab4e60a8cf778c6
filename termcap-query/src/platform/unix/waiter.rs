//! Waiting for the tty, a signal or another thread at once, by the self-pipe trick.

use std::os::fd::{AsFd, BorrowedFd};
use std::sync::Arc;
use std::time::Duration;

use rustix::io::{self, Errno};
use rustix::process::{Signal, kill_current_process_group};
use rustix::termios;

use super::descriptor::Descriptor;
use super::{Device, failure, wait};
use crate::platform::Direction;
use crate::tty::WAIT_SLICE;
use crate::{Bell, Error};

/// The longest single wait, which keeps a timeout within what every system takes.
const LONGEST_WAIT: Duration = Duration::from_secs(24 * 60 * 60);

#[derive(Debug)]
pub(crate) struct Waiter {
    tty: Arc<Descriptor>,
    bell: Bell,
}

impl Waiter {
    pub(crate) fn new(device: &Device) -> Result<Self, Error> {
        Ok(Self { tty: Arc::clone(&device.descriptor), bell: Bell::new()? })
    }

    /// Waits for input or a wake-up.
    pub(crate) fn wait(&self, limit: Duration) -> Result<(), Error> {
        until_ready(&[self.tty_fd(), self.bell.as_fd()], Direction::Read, limit)?;
        self.bell.clear();
        Ok(())
    }

    /// Waits for a wake-up alone.
    pub(crate) fn sleep(&self, limit: Duration) -> Result<(), Error> {
        until_ready(&[self.bell.as_fd()], Direction::Read, limit)?;
        self.bell.clear();
        Ok(())
    }

    pub(crate) fn wait_for_tty(
        &self,
        direction: Direction,
        limit: Duration,
    ) -> Result<bool, Error> {
        until_ready(&[self.tty_fd()], direction, limit)
    }

    /// It is async-signal-safe.
    pub(crate) fn wake(&self) {
        self.bell.ring();
    }

    pub(crate) fn stop_job(&self) -> Result<(), Error> {
        kill_current_process_group(Signal::TSTP).map_err(failure)?;
        // Another thread may take the signal, and stop this one a little later.
        std::thread::sleep(Duration::from_millis(10));
        // After `bg`, this stops the job again until `fg`. It changes nothing.
        while !self.tty.is_foreground() {
            io::retry_on_intr(|| termios::tcdrain(self.tty_fd())).map_err(failure)?;
            if !self.tty.is_foreground() {
                std::thread::sleep(WAIT_SLICE);
            }
        }
        Ok(())
    }

    pub(crate) fn tty_fd(&self) -> BorrowedFd<'_> {
        self.tty.as_fd()
    }
}

fn until_ready<const N: usize>(
    fds: &[BorrowedFd<'_>; N],
    direction: Direction,
    limit: Duration,
) -> Result<bool, Error> {
    match wait::until_ready(fds, direction, limit.min(LONGEST_WAIT)) {
        Err(Errno::INTR | Errno::AGAIN) => Ok(false),
        ready => ready.map_err(failure),
    }
}
