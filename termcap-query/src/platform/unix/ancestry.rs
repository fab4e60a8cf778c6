//! How a process with no controlling terminal is tied to the terminal on its standard streams.
//!
//! `su -c` and `bwrap --new-session` start their command in a session of its own. The kernel then
//! applies no job control to the command, and does not tell it which job has the terminal.

use std::os::fd::BorrowedFd;

use libc::pid_t;
use rustix::{fs, stdio, termios};

use super::process::{self, File, Info};

/// How the terminal came to this process.
pub(super) enum Tie {
    /// It controls the last process of `line`, which leads up from this process.
    Descent { line: Vec<pid_t>, controlled: Info },
    /// It controls a session in which this process has no ancestor, as after `setsid prog`.
    Severed,
    /// It was handed down by a process that cannot be seen, as from outside a pid namespace.
    Hidden,
}

pub(super) fn device_of(fd: BorrowedFd<'_>) -> Option<u64> {
    Some(fs::fstat(fd).ok()?.st_rdev as _)
}

/// The device number of the terminal on the standard streams, if they have just one.
pub(super) fn terminal_of_streams() -> Option<u64> {
    let streams = [stdio::stdin(), stdio::stdout(), stdio::stderr()].into_iter();
    let mut devices = streams.filter(|fd| termios::isatty(fd)).filter_map(device_of);
    let first = devices.next()?;
    devices.all(|device| device == first).then_some(first)
}

/// `None` if nothing shows that `tty` controls any session.
pub(super) fn tie_to(tty: u64) -> Option<Tie> {
    if !process::shows_own_namespace() {
        return None;
    }
    let mut line = Vec::new();
    for (pid, info) in process::lineage() {
        line.push(pid);
        if info.terminal == Some(tty) {
            return Some(Tie::Descent { line, controlled: info });
        }
    }
    let oldest = *line.last()?;
    let has_hidden_parent = process::info(oldest)?.parent > 0;
    let is_controlled = |pid| process::info(pid).is_some_and(|info| info.terminal == Some(tty));
    if !has_hidden_parent && process::all().into_iter().any(is_controlled) {
        return Some(Tie::Severed);
    }
    let files_of_oldest = process::open_files(oldest, tty)?;
    files_of_oldest.iter().any(|file| file.kind == File::Tty).then_some(Tie::Hidden)
}
