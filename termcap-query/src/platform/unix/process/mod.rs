//! The system's process table. Each system has a module with the same few functions.

#[cfg_attr(any(target_os = "linux", target_os = "android"), path = "linux.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
#[cfg_attr(target_os = "freebsd", path = "freebsd.rs")]
mod system;

use libc::pid_t;

#[cfg(not(any(target_os = "linux", target_os = "android")))]
pub(super) use self::not_linux::{has_blocked_reader, pid_namespace, shows_own_namespace};
pub(super) use self::system::{age, group_members, info, open_files, threads};
#[cfg(any(target_os = "linux", target_os = "android"))]
pub(super) use self::system::{has_blocked_reader, pid_namespace, shows_own_namespace};
use crate::sharing::snapshot::ProcessId;

/// The most descriptors that are read for one process. The tty and a shell's pipes have low numbers.
#[cfg(any(target_os = "linux", target_os = "android", target_os = "macos"))]
const MAX_FILES: usize = 128;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Info {
    pub(super) parent: pid_t,
    pub(super) name: String,
    /// When it started, in the system's own units. With the pid, this identifies it for good.
    pub(super) start: Option<u64>,
    /// The device number of its controlling terminal.
    pub(super) terminal: Option<u64>,
    pub(super) has_exited: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OpenFile {
    pub(super) number: i32,
    pub(super) kind: File,
    pub(super) is_readable: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code, reason = "only Linux shows them all"))]
pub(crate) enum File {
    /// Our controlling terminal.
    Tty,
    /// A pipe, with a number that both of its ends share.
    Pipe(u64),
    /// A socket or a pipe whose other end the system does not name.
    UnnamedChannel,
    /// An epoll instance that watches our controlling terminal for input.
    TtyWatcher,
    Null,
    Other,
}

/// What kind of program holds the other end of the pty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Host {
    Ordinary,
    /// It forwards output, and no input back.
    OutputOnly(ProcessId),
    /// It forwards bytes untouched, to whichever terminal is attached at the time.
    Detachable,
}

/// The parent of the session's leader made the pty.
pub(super) fn host() -> Host {
    // SAFETY: `getsid` takes no memory.
    let Some(pid) = info(unsafe { libc::getsid(0) }).map(|leader| leader.parent) else {
        return Host::Ordinary;
    };
    let words = system::command_line(pid);
    let mut words = words.iter().map(|word| word.rsplit('/').next().unwrap_or(word));
    let output_only =
        |name: &str| Host::OutputOnly(ProcessId { pid: pid.unsigned_abs(), name: name.into() });
    let has_no_input = || {
        let is_null_input = |file: &OpenFile| file.number == 0 && file.kind == File::Null;
        open_files(pid, 0).is_some_and(|files| files.iter().any(is_null_input))
    };
    match (words.next(), words.next(), words.next()) {
        (Some(name @ "script"), ..) if has_no_input() => output_only(name),
        (_, Some(name @ "unbuffer"), option) if option != Some("-p") => output_only(name),
        (Some("dtach" | "abduco" | "diss" | "shpool" | "zmx"), ..) => Host::Detachable,
        _ => Host::Ordinary,
    }
}

/// A name that the kernel keeps in an array, up to its first zero.
#[cfg(any(target_os = "macos", target_os = "freebsd"))]
fn c_string(letters: &[libc::c_char]) -> String {
    let bytes = letters.iter().map(|letter| letter.to_ne_bytes()[0]);
    bytes.take_while(|&byte| byte != 0).map(char::from).collect()
}

/// The time since `start`, which is in microseconds since the epoch.
#[cfg(any(target_os = "macos", target_os = "freebsd"))]
fn age_by_wall_clock(start: u64) -> std::time::Duration {
    let start = std::time::UNIX_EPOCH + std::time::Duration::from_micros(start);
    start.elapsed().unwrap_or_default()
}

/// Only Linux has pid namespaces, and a way to see that some thread is blocked in a read.
#[cfg(not(any(target_os = "linux", target_os = "android")))]
mod not_linux {
    pub(crate) fn has_blocked_reader(_: &super::super::Descriptor) -> bool {
        false
    }

    pub(crate) fn pid_namespace() -> Option<u64> {
        None
    }

    pub(crate) fn shows_own_namespace() -> bool {
        true
    }
}
