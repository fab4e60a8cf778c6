//! Blocking signals in one thread. Everything here is async-signal-safe.

use std::marker::PhantomData;
use std::{fmt, mem, ptr};

use libc::{c_int, sigset_t};

/// The signals that a faulty instruction raises. If one is blocked, the system kills the process.
const SYNCHRONOUS: [c_int; 4] = [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE];

/// While it lives, some signals are blocked in this thread.
pub(crate) struct SignalMask {
    previous: sigset_t,
    /// The mask must be put back by the thread that changed it.
    not_send: PhantomData<*const ()>,
}

impl SignalMask {
    /// This thread is not stopped for touching the tty from the background.
    pub(super) fn job_control() -> Self {
        Self::after(libc::SIG_BLOCK, &set_of(&[libc::SIGTTOU, libc::SIGTTIN]))
    }

    /// No handler runs in this thread, unless the thread crashes.
    pub(crate) fn all() -> Self {
        let mut set = set_of(&[]);
        // SAFETY: the pointer is to a valid set.
        unsafe { libc::sigfillset(&raw mut set) };
        for signal in SYNCHRONOUS {
            // SAFETY: as above.
            unsafe { libc::sigdelset(&raw mut set, signal) };
        }
        Self::after(libc::SIG_BLOCK, &set)
    }

    /// `signal` is let through, even in its own handler.
    pub(super) fn allowing(signal: c_int) -> Self {
        Self::after(libc::SIG_UNBLOCK, &set_of(&[signal]))
    }

    fn after(how: c_int, set: &sigset_t) -> Self {
        let mut mask = Self { previous: *set, not_send: PhantomData };
        // SAFETY: both pointers are to valid sets.
        unsafe { libc::pthread_sigmask(how, set, &raw mut mask.previous) };
        mask
    }

    /// Sends `signal` to this thread, where it takes effect at once. If the program has blocked it
    /// in this thread, it goes to the process instead.
    pub(super) fn raise(&self, signal: c_int) {
        // SAFETY: the mask is initialised, and the other calls take no memory.
        unsafe {
            match libc::sigismember(&raw const self.previous, signal) {
                1 => libc::kill(libc::getpid(), signal),
                _ => libc::raise(signal),
            };
        }
    }
}

fn set_of(signals: &[c_int]) -> sigset_t {
    // SAFETY: a zeroed set is valid, and every pointer is to it.
    unsafe {
        let mut set = mem::zeroed();
        libc::sigemptyset(&raw mut set);
        for &signal in signals {
            libc::sigaddset(&raw mut set, signal);
        }
        set
    }
}

impl Drop for SignalMask {
    fn drop(&mut self) {
        // SAFETY: the mask is the one that the system gave us.
        unsafe {
            libc::pthread_sigmask(libc::SIG_SETMASK, &raw const self.previous, ptr::null_mut())
        };
    }
}

impl fmt::Debug for SignalMask {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("SignalMask")
    }
}
