//! The system's process table. Each system has a module with the same few functions.

#[cfg_attr(any(target_os = "linux", target_os = "android"), path = "linux.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
#[cfg_attr(target_os = "freebsd", path = "freebsd.rs")]
mod system;

use libc::pid_t;

#[cfg(not(any(target_os = "linux", target_os = "android")))]
pub(super) use self::not_linux::{
    boot_id, has_blocked_reader, hides_other_users, pid_namespace, shows_own_namespace,
};
pub(super) use self::system::{age, all, group_members, info, open_files, threads};
#[cfg(any(target_os = "linux", target_os = "android"))]
pub(super) use self::system::{
    boot_id, has_blocked_reader, hides_other_users, pid_namespace, shows_own_namespace,
};
use crate::sharing::snapshot::ProcessId;

/// The most descriptors that are read for one process. The tty and a shell's pipes have low numbers.
#[cfg(any(target_os = "linux", target_os = "android", target_os = "macos"))]
const MAX_FILES: usize = 128;

/// A chain of parents that is longer than this has been read while it changed.
const MAX_ANCESTORS: usize = 64;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Info {
    pub(super) parent: pid_t,
    pub(super) name: String,
    /// When it started, in the system's own units. With the pid, this identifies it for good.
    pub(super) start: Option<u64>,
    /// The device number of its controlling terminal.
    pub(super) terminal: Option<u64>,
    /// Whether its group is the foreground group of that terminal.
    pub(super) is_foreground: bool,
    pub(super) has_exited: bool,
}

impl Info {
    pub(super) fn id(&self, pid: pid_t) -> ProcessId {
        ProcessId { pid: pid.unsigned_abs(), name: self.name.clone() }
    }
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

pub(super) fn own_pid() -> pid_t {
    rustix::process::getpid().as_raw_nonzero().get()
}

/// Negative if the process is gone. This and [`session_of`] go through libc, because in a pid
/// namespace a group or a session may be numbered 0, which rustix cannot express.
pub(super) fn group_of(pid: pid_t) -> pid_t {
    // SAFETY: `getpgid` takes no memory.
    unsafe { libc::getpgid(pid) }
}

pub(super) fn session_of(pid: pid_t) -> pid_t {
    // SAFETY: `getsid` takes no memory.
    unsafe { libc::getsid(pid) }
}

/// This process and its ancestors, as far up as they can be seen.
pub(super) fn lineage() -> impl Iterator<Item = (pid_t, Info)> {
    let read = |pid| if pid > 0 { Some((pid, info(pid)?)) } else { None };
    std::iter::successors(read(own_pid()), move |(_, child)| read(child.parent)).take(MAX_ANCESTORS)
}

/// What holds the controlling terminal of `member`. The parent of the session's leader made the pty.
pub(super) fn host(member: pid_t) -> Host {
    let Some(pid) = info(session_of(member)).map(|leader| leader.parent) else {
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

    /// Start times are by the wall clock, so they do not repeat after a restart.
    pub(crate) fn boot_id() -> String {
        String::new()
    }

    /// FreeBSD does so with `security.bsd.see_other_uids=0`.
    pub(crate) fn hides_other_users() -> bool {
        super::info(1).is_none()
    }

    pub(crate) fn pid_namespace() -> Option<u64> {
        None
    }

    pub(crate) fn shows_own_namespace() -> bool {
        true
    }
}
