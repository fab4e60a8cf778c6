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
#[cfg(any(windows, test))]
mod wide;

pub(crate) use system::{
    CacheFile, Device, Lock, Modes, SignalDeferral, SignalRestore, Waiter, read_without_waiting,
    signal_is_pending, stdin_within, stop_job, window_of,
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

/// What to write when a terminal that is held raw is left, and when it is taken again.
#[derive(Clone, Debug, Default)]
#[cfg_attr(not(any(unix, windows)), expect(dead_code, reason = "there is no terminal"))]
pub(crate) struct RestoreSequences {
    pub(crate) leaving: Box<[u8]>,
    pub(crate) returning: Box<[u8]>,
}
