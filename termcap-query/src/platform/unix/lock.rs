//! Taking turns at one terminal, between threads and between processes.

use std::os::fd::{AsFd, AsRawFd};
use std::sync::{Arc, Mutex, PoisonError};

use rustix::io::Errno;

use super::descriptor::{Descriptor, Origin};
use crate::platform::Identity;

/// The terminals that threads hold, each with its process: a forked child inherits the list, but
/// not the threads.
static HELD: Mutex<Vec<(u32, Identity)>> = Mutex::new(Vec::new());

#[derive(Debug)]
pub(crate) struct Lock {
    descriptor: Arc<Descriptor>,
    holder: (u32, Identity),
    byte: libc::off_t,
}

impl Lock {
    /// `None` while someone else has the terminal. Where the system refuses locks on devices,
    /// as a sandbox may, only threads are kept apart.
    pub(super) fn try_take(descriptor: &Arc<Descriptor>) -> Option<Self> {
        let byte = match descriptor.origin {
            // All terminals share the file `/dev/tty`, so each session locks a byte of its own.
            // SAFETY: `getsid` takes no memory.
            Origin::Controlling => unsafe { libc::getsid(0) }.max(0).into(),
            Origin::Named | Origin::Duplicate => 0,
        };
        let holder = (std::process::id(), descriptor.identity());
        let mut held = HELD.lock().unwrap_or_else(PoisonError::into_inner);
        if held.contains(&holder) || set(descriptor, libc::F_WRLCK as _, byte) == Some(Errno::AGAIN)
        {
            return None;
        }
        held.push(holder);
        Some(Self { descriptor: Arc::clone(descriptor), holder, byte })
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        set(&self.descriptor, libc::F_UNLCK as _, self.byte);
        HELD.lock().unwrap_or_else(PoisonError::into_inner).retain(|&held| held != self.holder);
    }
}

/// Through libc, because rustix locks only whole files. Returns the error, if any.
fn set(descriptor: &Descriptor, kind: libc::c_short, byte: libc::off_t) -> Option<Errno> {
    // A process loses an ordinary lock when any of its threads closes that file. Linux's other
    // kind belongs to the open file, so it will not do for one that other processes share.
    let command = match descriptor.origin {
        #[cfg(all(target_os = "linux", target_pointer_width = "64"))]
        Origin::Controlling | Origin::Named => libc::F_OFD_SETLK,
        _ => libc::F_SETLK,
    };
    // SAFETY: `flock` holds only integers, for which zero is valid.
    let mut range: libc::flock = unsafe { std::mem::zeroed() };
    range.l_type = kind;
    range.l_whence = libc::SEEK_SET as _;
    range.l_start = byte;
    range.l_len = 1;
    // SAFETY: the descriptor is open, and both commands take a pointer to a `flock`.
    let failed =
        unsafe { libc::fcntl(descriptor.as_fd().as_raw_fd(), command, &raw const range) } != 0;
    failed.then(|| Errno::from_io_error(&std::io::Error::last_os_error())).flatten()
}
