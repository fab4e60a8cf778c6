//! Any system without a module of its own, wasm included: there is no terminal to open.

#[path = "no_cache.rs"]
mod no_cache;

use std::process::ChildStdout;
use std::time::Duration;

pub(crate) use self::no_cache::CacheFile;
use super::{Direction, Identity, ProcessEvent, RawMode};
use crate::sharing::snapshot::{Snapshot, Stdin};
use crate::{Console, Error, Stream, Window};

#[derive(Debug)]
pub(crate) enum Device {}

#[derive(Debug)]
pub(crate) enum Lock {}

#[derive(Debug)]
pub(crate) enum Modes {}

#[derive(Debug)]
pub(crate) struct ProcessWatch;

pub(crate) struct SignalMask;

#[derive(Debug)]
pub(crate) struct SignalDeferral;

impl Device {
    pub(crate) fn controlling() -> Result<Self, Error> {
        Err(Error::Unsupported)
    }

    pub(crate) fn behind(_: Stream) -> Result<Self, Error> {
        Err(Error::Unsupported)
    }

    #[cfg(unix)]
    pub(crate) fn from_fd(_: std::os::fd::BorrowedFd<'_>) -> Result<Self, Error> {
        Err(Error::Unsupported)
    }

    #[cfg(unix)]
    pub(crate) fn fd(&self) -> std::os::fd::BorrowedFd<'_> {
        match *self {}
    }

    pub(crate) fn try_clone(&self) -> Result<Self, Error> {
        match *self {}
    }

    pub(crate) fn forget_modes(&mut self) {
        match *self {}
    }

    pub(crate) fn identity(&self) -> Identity {
        match *self {}
    }

    pub(crate) fn shows_messages(&self) -> bool {
        match *self {}
    }

    pub(crate) fn leave_raw_mode(&mut self) -> Result<(), Error> {
        match *self {}
    }

    pub(crate) fn return_to_raw_mode(&mut self) -> Result<(), Error> {
        match *self {}
    }

    pub(crate) fn discard_output(&self) {
        match *self {}
    }

    pub(crate) fn is_foreground(&self) -> bool {
        match *self {}
    }

    pub(crate) fn window(&self) -> Window {
        match *self {}
    }

    pub(crate) fn console(&self) -> Option<Console> {
        match *self {}
    }

    pub(crate) fn try_lock(&self) -> Option<Lock> {
        match *self {}
    }

    pub(crate) fn has_input(&self) -> Result<bool, Error> {
        match *self {}
    }

    pub(crate) fn wait(&self, _: Direction, _: Duration) -> Result<bool, Error> {
        match *self {}
    }

    pub(crate) fn read(&mut self, _: &mut [u8]) -> Result<usize, Error> {
        match *self {}
    }

    pub(crate) fn write(&mut self, _: &[u8]) -> Result<usize, Error> {
        match *self {}
    }

    pub(crate) fn enter(&mut self, _: RawMode) -> Result<(), Error> {
        match *self {}
    }

    pub(crate) fn is_controlling(&self) -> bool {
        match *self {}
    }

    pub(crate) fn snapshot(&self, _: Stdin) -> Result<Snapshot, Error> {
        match *self {}
    }

    pub(crate) fn reenter_if_reset(&self) -> Result<(), Error> {
        match *self {}
    }

    pub(crate) fn borrow_raw(&mut self) -> Result<Modes, Error> {
        match *self {}
    }

    pub(crate) fn give_back(&mut self, _: Modes) -> Result<(), Error> {
        match *self {}
    }

    pub(crate) fn restore(&mut self) -> Result<(), Error> {
        match *self {}
    }
}

impl Modes {
    pub(crate) fn changes_anything(&self) -> bool {
        match *self {}
    }
}

impl ProcessWatch {
    pub(crate) fn begin(_: fn(ProcessEvent)) -> Self {
        Self
    }
}

impl SignalMask {
    pub(crate) fn all() -> Self {
        Self
    }
}

#[derive(Debug)]
pub(crate) enum Waiter {}

impl Waiter {
    pub(crate) fn new(device: &Device) -> Result<Self, Error> {
        match *device {}
    }

    pub(crate) fn wait(&self, _: Duration) -> Result<(), Error> {
        match *self {}
    }

    pub(crate) fn wake(&self) {
        match *self {}
    }

    pub(crate) fn sleep(&self, _: Duration) -> Result<(), Error> {
        match *self {}
    }

    pub(crate) fn wait_for_tty(&self, _: Direction, _: Duration) -> Result<bool, Error> {
        match *self {}
    }

    pub(crate) fn stop_job(&self) -> Result<(), Error> {
        match *self {}
    }

    #[cfg(unix)]
    pub(crate) fn tty_fd(&self) -> std::os::fd::BorrowedFd<'_> {
        match *self {}
    }
}

impl SignalDeferral {
    pub(crate) fn begin() -> Self {
        Self
    }
}

pub(crate) fn stdin_within(_: Duration) -> Stdin {
    Stdin::Other
}

pub(crate) fn own_session() -> Option<i32> {
    None
}

pub(crate) fn window_of(_: Stream) -> Window {
    Window::default()
}

pub(crate) fn signal_is_pending() -> bool {
    false
}

pub(crate) fn read_without_waiting(_: &mut ChildStdout) -> Result<Vec<u8>, Error> {
    Err(Error::Unsupported)
}

pub(crate) fn sees_resizes(_: Identity) -> bool {
    false
}

pub(crate) fn other_threads_have_ended() -> bool {
    false
}
