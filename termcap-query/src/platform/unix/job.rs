//! The processes that may use the terminal beside this one: those of its job, and a few outside it.

use std::os::fd::BorrowedFd;

use libc::pid_t;
use rustix::fs::{self, FileType};
use rustix::stdio;

use super::member::Member;
use super::process::{self, File, OpenFile};
use super::relations::relations;
use crate::sharing::snapshot::ThreadState::{Polling, ReadingTty, Running};
use crate::sharing::snapshot::{
    InputMode, Process, Relation, Snapshot, Stdin, Stdout, ThreadState, TtyAccess,
};

/// POSIX leaves these descriptors to programs and scripts. Shells keep their own above them.
const PROGRAM_DESCRIPTORS: std::ops::RangeInclusive<i32> = 3..=9;

/// The foreground job, of which this process is a part.
pub(super) struct Job {
    /// This process, and its ancestors up to the first that has the terminal as its controlling one.
    pub(super) line: Vec<pid_t>,
    /// The device number of the terminal.
    pub(super) tty: u64,
    /// The descriptor that this process has opened for the probe.
    pub(super) probe_descriptor: i32,
}

impl Job {
    /// The other processes, or `None` if they cannot be listed.
    pub(super) fn others(&self, snapshot: &Snapshot) -> Option<Vec<Process>> {
        let listed = self.list()?;
        let (members, oldest) = self.read_members(&listed, snapshot)?;
        let relations = relations(&members);

        // After `exec 3>&1`, every command of a script has the tty there without having opened it.
        let own_files = members.first()?.files.iter().flatten();
        let inherited: Vec<_> = own_files
            .filter(|it| it.kind == File::Tty && it.number != self.probe_descriptor)
            .map(|it| it.number)
            .collect();
        let others = || members.iter().zip(relations.iter().copied()).skip(1);
        let mut processes: Vec<_> = others()
            .filter_map(|(member, relation)| describe(member, relation, &inherited))
            .collect();

        let oldest = &members[oldest];
        processes.extend(self.above(oldest, snapshot));
        // While the pipe is empty, the writer is in the way by itself.
        if snapshot.stdin != Stdin::EmptyPipe {
            let writers = others().filter(|&(_, relation)| relation == Relation::Upstream);
            let is_outside = |pid| pid != oldest.info.parent && !listed.contains(&pid);
            processes
                .extend(writers.filter_map(|(writer, _)| self.delegate_of(writer, &is_outside)));
        }
        processes.extend(hidden(&members, snapshot));
        // A process can start another and fall asleep while the others are being read.
        if snapshot.stdout == Stdout::Pipe && self.list()? != listed {
            processes
                .push(Process { threads: vec![Running], ..Process::unlisted(Relation::Ancestor) });
        }
        Some(processes)
    }

    /// The members of the process groups along the line.
    fn list(&self) -> Option<Vec<pid_t>> {
        let mut groups: Vec<_> = self.line.iter().map(|&pid| process::group_of(pid)).collect();
        groups.dedup();
        let mut listed = Vec::new();
        for group in groups {
            listed.extend(process::group_members(group)?);
        }
        Some(listed)
    }

    /// This process comes first, and its ancestors next. The number is the place of the oldest of those.
    fn read_members(&self, listed: &[pid_t], snapshot: &Snapshot) -> Option<(Vec<Member>, usize)> {
        let inspect = |pid| {
            Member::read(
                pid,
                || Some((process::info(pid)?, process::open_files(pid, self.tty))),
                |files| process::threads(pid, files, snapshot.has_blocked_reader),
            )
        };
        let own = *self.line.first()?;
        let info = process::info(own)?;
        let files = process::open_files(own, self.tty);
        let mut members = vec![Member { pid: own, info, files, threads: Vec::new() }];
        let mut others: Vec<_> = listed.iter().copied().filter(|&pid| pid != own).collect();
        while let Some(at) = others.iter().position(|&pid| Some(pid) == parent_of_last(&members)) {
            members.extend(inspect(others.remove(at)));
        }
        let oldest = members.len() - 1;
        // Reading descriptors is slow, and a job such as `xargs -P` has many processes. With no pipe
        // that could join them to us, only those that wait for input can be in the way.
        if is_ordinary(snapshot) && !members.iter().any(Member::may_write_to_pipe) {
            let may_read = |it: &ThreadState| matches!(it, Polling | ReadingTty);
            others.retain(|&pid| process::threads(pid, None, false).iter().any(may_read));
        }
        members.extend(others.into_iter().filter_map(inspect));
        Some((members, oldest))
    }

    /// What matters of the parent of `oldest`, which is our oldest ancestor among the members.
    ///
    /// A shell outside the foreground group cannot read the tty, but it may still be starting the rest
    /// of the pipeline. zsh sleeps meanwhile, until its new child has moved from zsh's group to ours.
    fn above(&self, oldest: &Member, snapshot: &Snapshot) -> Option<Process> {
        let parent = oldest.info.parent;
        if parent <= 0 || process::session_of(parent) != process::session_of(oldest.pid) {
            return None;
        }
        let group = process::group_of(parent);
        if group == process::group_of(oldest.pid) {
            // It is in our job, and so has been hidden from the list.
            return Some(Process::unlisted(Relation::Ancestor));
        }
        let running = |pid, relation| {
            if process::threads(pid, None, false).first() != Some(&Running) {
                return None;
            }
            let id = Some(process::info(pid)?.id(pid));
            Some(Process {
                id,
                relation,
                tty: TtyAccess::Inherited,
                threads: vec![Running],
                age: None,
            })
        };
        if snapshot.stdout != Stdout::Pipe {
            return running(parent, Relation::Ancestor);
        }
        let is_later_child = |&pid: &pid_t| {
            process::info(pid).is_some_and(|info| {
                let child = Member { pid, info, files: None, threads: Vec::new() };
                child.info.parent == parent && child.started_after(oldest)
            })
        };
        running(parent, Relation::Downstream).or_else(|| {
            let mut children = process::group_members(group)?.into_iter().filter(is_later_child);
            children.find_map(|pid| running(pid, Relation::Downstream))
        })
    }

    /// The process to which `writer` has passed both the tty and its output over a socket, as ssh
    /// does to its ControlMaster. Only such a writer is worth reading every process's descriptors for.
    fn delegate_of(&self, writer: &Member, is_outside: &dyn Fn(pid_t) -> bool) -> Option<Process> {
        let files = writer.files.as_ref()?;
        let has_socket = files.iter().any(|file| file.kind == File::UnnamedChannel);
        let (Some(File::Tty), Some(output @ File::Pipe(_))) = (writer.input(), writer.output())
        else {
            return None;
        };
        if !has_socket {
            return None;
        }
        let has_both = |files: Vec<OpenFile>| {
            files.iter().any(|file| file.kind == File::Tty && file.is_readable)
                && files.iter().any(|file| file.kind == output && !file.is_readable)
        };
        let mut outsiders = process::all().into_iter().filter(|&pid| is_outside(pid));
        let pid =
            outsiders.find(|&pid| process::open_files(pid, self.tty).is_some_and(has_both))?;
        let id = process::info(pid).map(|info| info.id(pid));
        Some(Process { id, ..Process::unlisted(Relation::Delegate) })
    }
}

/// Whether the tty and our standard streams are as a shell leaves them for a lone command.
pub(super) fn is_ordinary(snapshot: &Snapshot) -> bool {
    snapshot.mode == InputMode::Canonical
        && snapshot.stdout != Stdout::Pipe
        && !snapshot.has_blocked_reader
        && !is_pipe(stdio::stdin())
}

fn parent_of_last(members: &[Member]) -> Option<pid_t> {
    members.last().map(|member| member.info.parent)
}

/// Stand-ins for the far ends of pipes that no member holds, where other users' processes are hidden.
fn hidden(members: &[Member], snapshot: &Snapshot) -> Vec<Process> {
    let has_no_reader = |writer: &Member| {
        writer.may_write_to_pipe() && !members.iter().any(|other| writer.writes_to(other))
    };
    let has_no_writer =
        |reader: &Member| !members[1..].iter().any(|other| reader.reads_from(other));
    let mut implied = snapshot.implied_processes();
    implied.retain(|process| match process.relation {
        Relation::Upstream => has_no_writer(&members[0]),
        _ => members.iter().any(has_no_reader),
    });
    if implied.is_empty() || process::hides_other_users() { implied } else { Vec::new() }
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
        Relation::Downstream if member.info.has_exited => (TtyAccess::None, vec![Running]),
        _ if member.info.has_exited => return None,
        _ => (
            readable.map_or(TtyAccess::Unknown, |files| {
                files.map(access).max().unwrap_or(TtyAccess::None)
            }),
            member.threads.clone(),
        ),
    };
    let id = Some(member.info.id(member.pid));
    Some(Process { id, relation, tty, threads, age: member.info.start.map(process::age) })
}

/// Node.js and ksh join programs with sockets.
pub(super) fn is_pipe(fd: BorrowedFd<'_>) -> bool {
    let kind = fs::fstat(fd).map(|stat| FileType::from_raw_mode(stat.st_mode));
    matches!(kind, Ok(FileType::Fifo | FileType::Socket))
}
