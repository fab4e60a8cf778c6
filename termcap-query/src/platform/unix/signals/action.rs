//! `sigaction` and `errno`, behind safe types.

use std::ffi::c_void;
use std::sync::atomic::{AtomicI32, AtomicUsize, Ordering::SeqCst};
use std::{mem, ptr};

#[cfg(any(target_os = "android", target_os = "netbsd", target_os = "openbsd"))]
use libc::__errno as errno_location;
#[cfg(any(target_os = "linux", target_os = "dragonfly"))]
use libc::__errno_location as errno_location;
#[cfg(any(target_os = "macos", target_os = "freebsd"))]
use libc::__error as errno_location;
use libc::{c_int, siginfo_t};

pub(super) type Handler = extern "C" fn(c_int, *mut siginfo_t, *mut c_void);

/// What a signal does. Every method is async-signal-safe.
#[derive(Clone, Copy)]
pub(super) struct Action(libc::sigaction);

impl Action {
    // SAFETY: all zeros is a valid `sigaction`: `SIG_DFL`, an empty mask and no flags.
    pub(super) const DEFAULT: Self = Self(unsafe { mem::zeroed() });

    /// Runs `handler` with every other signal blocked, so that no handler can nest in it.
    ///
    /// It runs on the alternate stack, because Go's runtime requires that of all handlers. Rust
    /// gives that stack 8 KiB, and the kernel takes 3.5 KiB of it for each signal on a CPU with
    /// AVX-512. So there is room for one small handler, and not for two.
    pub(super) fn calling(handler: Handler) -> Self {
        let mut action = Self::DEFAULT;
        action.0.sa_sigaction = handler as libc::sighandler_t;
        action.0.sa_flags = (libc::SA_RESTART | libc::SA_ONSTACK | libc::SA_SIGINFO) as _;
        // SAFETY: the pointer is to a valid set.
        unsafe { libc::sigfillset(&raw mut action.0.sa_mask) };
        action
    }

    /// If `other` has a handler, takes its choice of stack, and of restarting system calls.
    pub(super) fn on_the_stack_of(mut self, other: &Self) -> Self {
        if !other.is_default() && !other.is_ignore() {
            self.0.sa_flags &= other.0.sa_flags | libc::SA_SIGINFO;
        }
        self
    }

    pub(super) fn of(signal: c_int) -> Self {
        let mut current = Self::DEFAULT;
        // SAFETY: a null action only reads, into valid memory.
        unsafe { libc::sigaction(signal, ptr::null(), &raw mut current.0) };
        current
    }

    /// Returns the action that it replaces.
    pub(super) fn install(&self, signal: c_int) -> Self {
        let mut previous = Self::DEFAULT;
        // SAFETY: both pointers are valid. The action is one that the system gave us, or has this
        // crate's handler, which makes only async-signal-safe calls.
        unsafe { libc::sigaction(signal, &raw const self.0, &raw mut previous.0) };
        previous
    }

    pub(super) fn is_default(&self) -> bool {
        self.0.sa_sigaction == libc::SIG_DFL
    }

    pub(super) fn is_ignore(&self) -> bool {
        self.0.sa_sigaction == libc::SIG_IGN
    }

    /// Whether it has the flags of Rust's handler for faults. Runtimes that recover from faults, such
    /// as wasmtime's, Go's and Java's, set others.
    pub(super) fn resembles_rusts(&self) -> bool {
        const TELLING: c_int = libc::SA_SIGINFO
            | libc::SA_ONSTACK
            | libc::SA_NODEFER
            | libc::SA_RESTART
            | libc::SA_RESETHAND;
        self.0.sa_flags & TELLING == libc::SA_SIGINFO | libc::SA_ONSTACK
    }

    pub(super) fn calls(&self, handler: Handler) -> bool {
        self.0.sa_sigaction == handler as libc::sighandler_t
    }
}

/// An action's handler and flags, in a form that a signal handler may read.
pub(super) struct AtomicAction {
    handler: AtomicUsize,
    flags: AtomicI32,
}

impl AtomicAction {
    pub(super) const fn new() -> Self {
        Self { handler: AtomicUsize::new(libc::SIG_DFL), flags: AtomicI32::new(0) }
    }

    pub(super) fn store(&self, action: &Action) {
        self.flags.store(action.0.sa_flags, SeqCst);
        self.handler.store(action.0.sa_sigaction, SeqCst);
    }

    pub(super) fn install(&self, signal: c_int) {
        let mut action = Action::DEFAULT;
        action.0.sa_sigaction = self.handler.load(SeqCst);
        action.0.sa_flags = self.flags.load(SeqCst);
        action.install(signal);
    }

    pub(super) fn has_handler(&self) -> bool {
        !matches!(self.handler.load(SeqCst), libc::SIG_DFL | libc::SIG_IGN)
    }

    /// Calls its handler, if it has one, as the next link in a chain of handlers.
    pub(super) fn call(&self, signal: c_int, info: *mut siginfo_t, context: *mut c_void) {
        match self.handler.load(SeqCst) {
            libc::SIG_DFL | libc::SIG_IGN => {}
            // SAFETY: the system gave us this address as a handler, and the flag tells its form.
            handler if self.flags.load(SeqCst) & libc::SA_SIGINFO != 0 => unsafe {
                mem::transmute::<libc::sighandler_t, Handler>(handler)(signal, info, context)
            },
            // SAFETY: as above.
            handler => unsafe {
                mem::transmute::<libc::sighandler_t, extern "C" fn(c_int)>(handler)(signal)
            },
        }
    }
}

/// Puts `errno` back when it is dropped, for the code that a handler has interrupted.
pub(super) struct SavedErrno(c_int);

impl SavedErrno {
    pub(super) fn new() -> Self {
        // SAFETY: the address is that of this thread's `errno`.
        Self(unsafe { *errno_location() })
    }
}

impl Drop for SavedErrno {
    fn drop(&mut self) {
        // SAFETY: as above.
        unsafe { *errno_location() = self.0 };
    }
}
