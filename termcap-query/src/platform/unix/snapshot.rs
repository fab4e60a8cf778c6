//! The snapshot of the other programs at a terminal, from the system's process table.

use std::os::fd::{AsRawFd, BorrowedFd};
use std::time::Duration;

use libc::pid_t;
use rustix::fs::{self, FileType};
use rustix::{stdio, termios};

use super::member::Member;
use super::process::{self, File, Host, OpenFile};
use super::relations::relations;
use super::{Device, wait};
use crate::Error;
use crate::platform::Direction;
use crate::sharing::snapshot::ThreadState::{Polling, ReadingTty};
use crate::sharing::snapshot::{
    InputMode, Process, ProcessId, Relation, Snapshot, Stdin, Stdout, ThreadState, TtyAccess,
};

/// POSIX leaves these descriptors to programs and scripts. Shells keep their own above them.
const PROGRAM_DESCRIPTORS: std::ops::RangeInclusive<i32> = 3..=9;

/// What standard input holds, after waiting up to `limit` for data if it is an empty pipe.
pub(crate) fn stdin_within(limit: Duration) -> Stdin {
    let is_empty = is_pipe(stdio::stdin())
        && matches!(
            wait::until_ready(&[stdio::stdin()], Direction::Read, limit),
            Ok(false) | Err(rustix::io::Errno::INTR)
        );
    if is_empty { Stdin::EmptyPipe } else { Stdin::Other }
}

impl Device {
    pub(crate) fn snapshot(&self, stdin: Stdin) -> Result<Snapshot, Error> {
        let mut snapshot = Snapshot::alone(self.input_mode()?);
        snapshot.has_blocked_reader = process::has_blocked_reader(&self.descriptor);
        // The programs of a job meet only on their controlling terminal.
        if !self.is_controlling() {
            return Ok(snapshot);
        }
        snapshot.stdin = stdin;
        snapshot.stdout = match stdio::stdout() {
            fd if termios::isatty(fd) => Stdout::Terminal,
            fd if is_pipe(fd) => Stdout::Pipe,
            _ => Stdout::File,
        };
        // Through libc, because in a pid namespace the group or the session may be numbered 0.
        // SAFETY: none of these calls takes memory.
        let (own, group, session) = unsafe { (libc::getpid(), libc::getpgrp(), libc::getsid(0)) };
        // Such a proxy runs one command, with no job control.
        if group == session {
            if let Host::OutputOnly(proxy) = process::host() {
                snapshot.output_only_proxy = Some(proxy);
            }
        }
        // The commonest case, a command by itself at a prompt, is spared the process table.
        if group == own && is_ordinary(&snapshot) {
            return Ok(snapshot);
        }
        snapshot.processes = self.job(own, group, session, &snapshot).unwrap_or_else(|| {
            let mut implied = snapshot.implied_processes();
            implied.push(Process::unlisted(Relation::Ancestor));
            implied
        });
        // These are read again last: a thread that was seen blocked may have only just got there.
        snapshot.mode = self.input_mode()?;
        snapshot.has_blocked_reader |= process::has_blocked_reader(&self.descriptor);
        Ok(snapshot)
    }

    /// The other processes of our group, and the shell above them. `None` if they cannot be listed.
    fn job(
        &self,
        own: pid_t,
        group: pid_t,
        session: pid_t,
        snapshot: &Snapshot,
    ) -> Option<Vec<Process>> {
        let listed = process::group_members(group)?;
        let own_info = process::info(own)?;
        let tty = own_info.terminal?;
        let inspect = |pid| {
            Member::read(
                pid,
                || Some((process::info(pid)?, process::open_files(pid, tty))),
                |files| process::threads(pid, files, snapshot.has_blocked_reader),
            )
        };
        let files = process::open_files(own, tty);
        let mut members = vec![Member { pid: own, info: own_info, files, threads: Vec::new() }];
        let mut others: Vec<_> = listed.iter().copied().filter(|&pid| pid != own).collect();
        while let Some(at) = others.iter().position(|&pid| Some(pid) == parent_of_last(&members)) {
            members.extend(inspect(others.remove(at)));
        }
        let shell = parent_of_last(&members)?;
        // Reading descriptors is slow, and a job such as `xargs -P` has many processes. With no pipe
        // that could join them to us, only those that wait for input can be in the way.
        if is_ordinary(snapshot) && !members.iter().any(Member::may_write_to_pipe) {
            let may_read = |it: &ThreadState| matches!(it, Polling | ReadingTty);
            others.retain(|&pid| process::threads(pid, None, false).iter().any(may_read));
        }
        members.extend(others.into_iter().filter_map(inspect));

        // After `exec 3>&1`, every command of a script has the tty there without having opened it.
        let own_files = members.first()?.files.iter().flatten();
        let inherited: Vec<_> = own_files
            .filter(|it| it.kind == File::Tty && it.number != self.fd().as_raw_fd())
            .map(|it| it.number)
            .collect();
        let mut processes: Vec<_> = members
            .iter()
            .zip(relations(&members))
            .skip(1)
            .filter_map(|(member, relation)| describe(member, relation, &inherited))
            .collect();
        // SAFETY: `getsid` takes no memory.
        if shell > 0 && unsafe { libc::getsid(shell) } == session {
            processes.extend(job_control_shell(shell));
        }
        // A process can start another and fall asleep while the others are being read.
        if snapshot.stdout == Stdout::Pipe && process::group_members(group)? != listed {
            let threads = vec![ThreadState::Running];
            processes.push(Process { threads, ..Process::unlisted(Relation::Ancestor) });
        }
        Some(processes)
    }
}

/// Whether the tty and our standard streams are as a shell leaves them for a lone command.
fn is_ordinary(snapshot: &Snapshot) -> bool {
    snapshot.mode == InputMode::Canonical
        && snapshot.stdout != Stdout::Pipe
        && !snapshot.has_blocked_reader
        && !is_pipe(stdio::stdin())
}

fn parent_of_last(members: &[Member]) -> Option<pid_t> {
    members.last().map(|member| member.info.parent)
}

fn describe(member: &Member, relation: Relation, inherited: &[i32]) -> Option<Process> {
    let access = |file: &OpenFile| match file.kind {
        File::Tty
            if PROGRAM_DESCRIPTORS.contains(&file.number) && !inherited.contains(&file.number) =>
        {
            TtyAccess::Opened
        }
        File::Tty => TtyAccess::Inherited,
        _ => TtyAccess::None,
    };
    let readable = member.files.as_ref().map(|files| files.iter().filter(|file| file.is_readable));
    let (tty, threads) = match relation {
        // Its parent is about to go on, perhaps to start a pager.
        Relation::Downstream if member.info.has_exited => {
            (TtyAccess::None, vec![ThreadState::Running])
        }
        _ if member.info.has_exited => return None,
        _ => (
            readable.map_or(TtyAccess::Unknown, |files| {
                files.map(access).max().unwrap_or(TtyAccess::None)
            }),
            member.threads.clone(),
        ),
    };
    let id = Some(ProcessId { pid: member.pid.unsigned_abs(), name: member.info.name.clone() });
    Some(Process { id, relation, tty, threads, age: member.info.start.map(process::age) })
}

/// A shell outside the foreground group cannot read the tty. It matters only while it runs, when it
/// may be starting the rest of the pipeline.
fn job_control_shell(pid: pid_t) -> Option<Process> {
    let is_running = process::threads(pid, None, false).first() == Some(&ThreadState::Running);
    let name = is_running.then(|| process::info(pid))??.name;
    Some(Process {
        id: Some(ProcessId { pid: pid.unsigned_abs(), name }),
        tty: TtyAccess::Inherited,
        threads: vec![ThreadState::Running],
        ..Process::unlisted(Relation::Ancestor)
    })
}

/// Node.js and ksh join programs with sockets.
fn is_pipe(fd: BorrowedFd<'_>) -> bool {
    let kind = fs::fstat(fd).map(|stat| FileType::from_raw_mode(stat.st_mode));
    matches!(kind, Ok(FileType::Fifo | FileType::Socket))
}
