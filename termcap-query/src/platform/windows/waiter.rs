//! Waiting for console input. Nothing signals a resize or another thread's read, so a wait is short.

use std::fs::File;
use std::os::windows::io::{AsHandle, BorrowedHandle};
use std::time::Duration;

use super::Device;
use super::input::wait_for_records;
use crate::Error;
use crate::platform::Direction;
use crate::tty::WAIT_SLICE;

#[derive(Debug)]
pub(crate) struct Waiter(File);

impl Waiter {
    pub(crate) fn new(device: &Device) -> Result<Self, Error> {
        Ok(Self(device.input.file.try_clone()?))
    }

    pub(crate) fn wait(&self, limit: Duration) -> Result<(), Error> {
        Ok(wait_for_records(&self.0, limit.min(WAIT_SLICE)).map(drop)?)
    }

    pub(crate) fn sleep(&self, limit: Duration) -> Result<(), Error> {
        std::thread::sleep(limit.min(WAIT_SLICE));
        Ok(())
    }

    pub(crate) fn wait_for_tty(
        &self,
        direction: Direction,
        limit: Duration,
    ) -> Result<bool, Error> {
        Ok(direction == Direction::Write || wait_for_records(&self.0, limit)?)
    }

    pub(crate) fn wake(&self) {}

    /// Windows has no jobs.
    pub(crate) fn stop_job(&self) -> Result<(), Error> {
        Err(Error::Unsupported)
    }

    pub(crate) fn handle(&self) -> BorrowedHandle<'_> {
        self.0.as_handle()
    }
}
