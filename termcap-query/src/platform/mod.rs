//! The system calls. Each platform has the same few items, and no logic that could live above it.

#[cfg_attr(
    any(
        target_os = "linux",
        target_os = "android",
        target_os = "macos",
        target_os = "freebsd",
        target_os = "netbsd",
        target_os = "openbsd",
        target_os = "dragonfly"
    ),
    path = "unix/mod.rs"
)]
#[cfg_attr(windows, path = "windows/mod.rs")]
#[allow(unsafe_code)]
mod system;

#[cfg(any(windows, test))]
mod keys;
#[allow(unsafe_code)]
mod signal_lock;
#[cfg(any(windows, test))]
mod wide;

pub(crate) use signal_lock::SignalLock;
#[cfg(windows)]
pub(crate) use system::is_file;
pub(crate) use system::{
    CacheFile, Device, Lock, Modes, ProcessWatch, SignalDeferral, SignalMask, Waiter, own_session,
    read_without_waiting, sees_resizes, signal_is_pending, stdin_within, window_of,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Read,
    Write,
}

/// How raw to make a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RawMode {
    /// Bytes arrive at once, unechoed and unchanged. Ctrl-C and Ctrl-S work as before.
    Probe,
    /// Those keys are bytes too.
    Session,
}

/// Tells one terminal from another, whichever descriptor leads to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code, reason = "only Unix has several terminals"))]
pub(crate) enum Identity {
    Controlling,
    Device(i128),
}

/// What happens to the process, as far as it matters to a terminal that it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code, reason = "only Unix has job control"))]
pub(crate) enum ProcessEvent {
    /// A signal is about to stop it. `Woken` follows.
    Stopping,
    Woken,
    /// A signal is about to end it. `Survived` follows if it does not.
    Dying,
    Survived,
    /// SIGCONT has come, whatever stopped it.
    Continued,
    Resized,
    Exiting,
}
