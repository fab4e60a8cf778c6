//! A descriptor that never blocks, and leaves no flag changed for anyone else.

use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};

use rustix::fs::{self, Mode, OFlags};
use rustix::{io, stdio, termios};

use super::failure;
use crate::Error;
use crate::platform::Identity;

const OPEN: OFlags =
    OFlags::RDWR.union(OFlags::NOCTTY).union(OFlags::NONBLOCK).union(OFlags::CLOEXEC);

#[derive(Debug)]
pub(crate) struct Descriptor {
    fd: OwnedFd,
    pub(super) origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    /// `/dev/tty`, opened anew.
    Controlling,
    /// The device, opened anew by its name.
    Named,
    /// A duplicate. Its flags are shared with the original, perhaps in other processes.
    Duplicate,
}

impl Descriptor {
    pub(super) fn controlling() -> Option<Self> {
        fs::open(c"/dev/tty", OPEN, Mode::empty())
            .ok()
            .map(|fd| Self { fd, origin: Origin::Controlling })
    }

    /// A way to read and write the terminal behind `fd`, which may itself be open one way only.
    pub(super) fn sharing(fd: BorrowedFd<'_>) -> Result<Self, Error> {
        let device = |fd| fs::fstat(fd).map(|stat| stat.st_rdev).ok();
        let both_ways = |&other: &BorrowedFd<'_>| {
            fs::fcntl_getfl(other).is_ok_and(|flags| flags & OFlags::RWMODE == OFlags::RDWR)
        };
        let mut candidates = [fd, stdio::stdin(), stdio::stdout(), stdio::stderr()].into_iter();
        let shared =
            match candidates.find(|other| both_ways(other) && device(*other) == device(fd)) {
                Some(found) => io::fcntl_dupfd_cloexec(found, 0)
                    .map(|fd| Self { fd, origin: Origin::Duplicate }),
                None => termios::ttyname(fd, [])
                    .and_then(|name| fs::open(name, OPEN, Mode::empty()))
                    .map(|fd| Self { fd, origin: Origin::Named }),
            };
        shared.map_err(failure)
    }

    pub(super) fn is_controlling(&self) -> bool {
        self.origin == Origin::Controlling
    }

    pub(super) fn identity(&self) -> Identity {
        if self.is_controlling() { Identity::Controlling } else { device_of(self.as_fd()) }
    }

    /// Job control does not apply to a terminal that is not the controlling one.
    pub(super) fn is_foreground(&self) -> bool {
        // SAFETY: `getpgrp` takes nothing and cannot fail.
        foreground_group(self.as_fd()).is_none_or(|group| group == unsafe { libc::getpgrp() })
    }

    pub(super) fn read(&self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.origin {
            Origin::Duplicate => self.without_blocking(|| io::read(&self.fd, buffer)),
            Origin::Controlling | Origin::Named => io::read(&self.fd, buffer),
        }
    }

    pub(super) fn write(&self, bytes: &[u8]) -> io::Result<usize> {
        match self.origin {
            Origin::Duplicate => self.without_blocking(|| io::write(&self.fd, bytes)),
            Origin::Controlling | Origin::Named => io::write(&self.fd, bytes),
        }
    }

    fn without_blocking(&self, call: impl FnOnce() -> io::Result<usize>) -> io::Result<usize> {
        let flags = fs::fcntl_getfl(&self.fd)?;
        fs::fcntl_setfl(&self.fd, flags | OFlags::NONBLOCK)?;
        let result = call();
        fs::fcntl_setfl(&self.fd, flags).and(result)
    }
}

impl AsFd for Descriptor {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.fd.as_fd()
    }
}

pub(super) fn device_of(fd: BorrowedFd<'_>) -> Identity {
    Identity::Device(fs::fstat(fd).map_or(0, |stat| stat.st_rdev.into()))
}

/// Through libc, because in a pid namespace a group may be numbered 0, which rustix cannot express.
pub(super) fn foreground_group(fd: BorrowedFd<'_>) -> Option<libc::pid_t> {
    // SAFETY: the descriptor is open, and no memory is passed.
    Some(unsafe { libc::tcgetpgrp(fd.as_raw_fd()) }).filter(|&group| group >= 0)
}
