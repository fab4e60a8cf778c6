//! Other processes, as `/proc` shows them.

use std::fs;
use std::io::{ErrorKind, Read};

use libc::pid_t;
use rustix::fs::readlink;

use super::{Host, Process};
use crate::platform::Neighbours;

pub(super) fn of(pid: pid_t) -> Option<Process> {
    let stat = text(&format!("/proc/{pid}/stat"));
    // The fields after the name, which may hold anything, count from 3 in proc(5).
    let field = |number: usize| {
        stat.rsplit(')').next()?.split_ascii_whitespace().nth(number - 3)?.parse::<u64>().ok()
    };
    Some(Process {
        parent: field(4)?.try_into().ok()?,
        start: field(22)?,
        terminal: field(7).filter(|&device| device != 0),
    })
}

/// The parent of the session's leader made the pty.
pub(super) fn host() -> Host {
    // SAFETY: `getsid` takes no memory.
    let Some(Process { parent, .. }) = of(unsafe { libc::getsid(0) }) else {
        return Host::Ordinary;
    };
    let line = text(&format!("/proc/{parent}/cmdline"));
    let mut words = line.split('\0').map(|word| word.rsplit('/').next().unwrap_or(word));
    match (words.next(), words.next(), words.next()) {
        (Some("script"), ..) if descriptor(parent, 0).is_ok_and(|file| file == b"/dev/null") => {
            Host::Deaf
        }
        (_, Some("unbuffer"), option) if option != Some("-p") => Host::Deaf,
        (name, ..) => Host::named(name.unwrap_or_default()),
    }
}

pub(super) fn neighbours() -> Neighbours {
    // SAFETY: none of these calls takes memory.
    let (own, parent, group, session) =
        unsafe { (libc::getpid(), libc::getppid(), libc::getpgrp(), libc::getsid(0)) };
    // SAFETY: as above.
    let in_group = |pid: pid_t| unsafe { libc::getpgid(pid) } == group;
    // SAFETY: as above.
    let in_session = |pid: pid_t| unsafe { libc::getsid(pid) } == session;
    // Any ancestor up to the job's shell may have yet to start the next program of the pipeline.
    // They are looked at first, so that a child which one has just started is in the list.
    let above = |&pid: &pid_t| of(pid).filter(|_| in_group(pid)).map(|process| process.parent);
    let ancestors: Vec<_> = std::iter::successors(Some(parent), above)
        .take_while(|&pid| pid > 0 && in_session(pid))
        .collect();
    let is_forking = ancestors.iter().any(|pid| is_running(&format!("/proc/{pid}")));
    let others =
        numbers_in("/proc", |pid| pid != own && in_group(pid) && !ancestors.contains(&pid));
    let readers = readers_of(own, &others);
    let sum = others.iter().map(|&pid| u64::from(pid.unsigned_abs())).sum();
    let state = |&pid: &pid_t| {
        let threads = numbers_in(&format!("/proc/{pid}/task"), |_| true);
        let runs = threads.iter().any(|thread| is_running(&format!("/proc/{pid}/task/{thread}")));
        match (readers.contains(&pid), runs) {
            (true, true) => Neighbours::ReaderBusy,
            // In `prog | (sleep 1; less)` the pager is yet to come.
            (true, false) if text(&format!("/proc/{pid}/wchan")).contains("nanosleep") => {
                Neighbours::ReaderBusy
            }
            // One that has just been started has the pipe, but not yet as its input.
            (false, true) if holds(pid, descriptor(own, 1).ok()) => Neighbours::ReaderBusy,
            (false, true) => Neighbours::Stirring,
            // Its parent is about to go on, perhaps to start a pager.
            (_, false) if matches!(state_of(&format!("/proc/{pid}")), None | Some('Z' | 'X')) => {
                Neighbours::Stirring
            }
            (_, false) => Neighbours::Asleep(sum),
        }
    };
    let forking = is_forking.then_some(Neighbours::Forking);
    others.iter().map(state).chain(forking).max().unwrap_or(Neighbours::None)
}

/// Those of `others` that read what `writer` writes, directly or further down the pipeline. One
/// that hides its descriptors, as sudo does, is counted in.
fn readers_of(writer: pid_t, others: &[pid_t]) -> Vec<pid_t> {
    let (mut readers, mut writers) = (Vec::new(), vec![writer]);
    while let Some(writer) = writers.pop() {
        let pipe = descriptor(writer, 1).ok().filter(|file| file.starts_with(b"pipe:"));
        for &pid in others {
            let reads = match descriptor(pid, 0) {
                // The two ends of a socket have different names.
                Ok(file) => file.starts_with(b"socket:") || Some(file) == pipe,
                Err(error) => error.kind() == ErrorKind::PermissionDenied,
            };
            if reads && !readers.contains(&pid) {
                readers.push(pid);
                writers.push(pid);
            }
        }
    }
    readers
}

/// Whether it has `file` open, other than to write its own output there.
fn holds(pid: pid_t, file: Option<Vec<u8>>) -> bool {
    let numbers = numbers_in(&format!("/proc/{pid}/fd"), |number| number > 2);
    numbers.into_iter().any(|number| descriptor(pid, number).ok() == file)
}

fn descriptor(pid: pid_t, number: i32) -> rustix::io::Result<Vec<u8>> {
    readlink(format!("/proc/{pid}/fd/{number}"), []).map(Into::into)
}

/// Waiting for the disk counts.
fn is_running(directory: &str) -> bool {
    matches!(state_of(directory), Some('R' | 'D'))
}

fn state_of(directory: &str) -> Option<char> {
    text(&format!("{directory}/stat")).rsplit(')').next()?.trim_start().chars().next()
}

fn numbers_in(directory: &str, wanted: impl Fn(pid_t) -> bool) -> Vec<pid_t> {
    let entries = fs::read_dir(directory).into_iter().flatten().flatten();
    entries
        .filter_map(|entry| entry.file_name().to_str()?.parse().ok())
        .filter(|&pid| wanted(pid))
        .collect()
}

/// The start of a file, or nothing: a process may end at any moment.
fn text(path: &str) -> String {
    let mut bytes = [0; 1024];
    let len = fs::File::open(path).and_then(|mut file| file.read(&mut bytes)).unwrap_or(0);
    String::from_utf8_lossy(&bytes[..len]).into_owned()
}
