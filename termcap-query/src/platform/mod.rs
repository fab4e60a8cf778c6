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
    Deferral, Device, Lock, Modes, Rescue, Shelf, read_without_waiting, signal_is_waiting, stop_job,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Read,
    Write,
}

/// How raw to make a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Discipline {
    /// Bytes arrive at once, unechoed and unchanged. Ctrl-C and Ctrl-S work as before.
    Probe,
    /// Those keys are bytes too.
    Session,
}

/// How a program that reads a terminal has left its modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(any(unix, windows)), expect(dead_code, reason = "there is no terminal"))]
pub(crate) enum Reading {
    Lines,
    /// Whole lines, unechoed.
    Secret,
    Keys,
}

/// What the other programs of the job are doing, when standard output is a pipe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code, reason = "only Linux tells them all"))]
pub(crate) enum Neighbours {
    None,
    /// The number is the sum of theirs, and changes when one ends or starts another.
    Asleep(u64),
    /// One is running, or the system does not tell.
    Stirring,
    /// An ancestor is running, and may be about to start one.
    Forking,
    /// One that reads our output is running, or waiting for a time to come.
    ReaderBusy,
}

/// What to write when a terminal that is held raw is left, and when it is taken again.
#[derive(Clone, Debug, Default)]
#[cfg_attr(not(any(unix, windows)), expect(dead_code, reason = "there is no terminal"))]
pub(crate) struct Words {
    pub(crate) leaving: Box<[u8]>,
    pub(crate) returning: Box<[u8]>,
}
