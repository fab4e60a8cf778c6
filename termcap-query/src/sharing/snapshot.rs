//! What the system shows of the other programs at a terminal, as plain data.
#![cfg_attr(not(target_os = "linux"), allow(dead_code, reason = "only Linux shows all of it"))]

use std::time::Duration;

/// The terminal and its foreground job at one moment. Each platform fills in what it can see.
#[derive(Clone, Debug)]
pub(crate) struct Snapshot {
    pub(crate) mode: InputMode,
    pub(crate) stdin: Stdin,
    pub(crate) stdout: Stdout,
    /// Some thread, perhaps one of our own, is blocked in a `read` of the tty.
    pub(crate) has_blocked_reader: bool,
    /// The terminal is not the controlling one, and nothing shows which job has it.
    pub(crate) may_be_background: bool,
    /// The program that holds the other end of the pty, if it forwards output and no input.
    pub(crate) output_only_proxy: Option<ProcessId>,
    /// The other processes of the foreground job, and the shell that started it.
    pub(crate) processes: Vec<Process>,
}

/// How the tty is set to deliver input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum InputMode {
    /// Line by line, as a shell leaves it for a command.
    Canonical,
    /// Line by line and unseen, as at a password prompt.
    CanonicalWithoutEcho,
    /// Key by key, as for a line editor, a pager or a full-screen program.
    NonCanonical,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stdin {
    /// A pipe with no data in it and no end yet.
    EmptyPipe,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stdout {
    Terminal,
    Pipe,
    File,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ProcessId {
    pub(crate) pid: u32,
    pub(crate) name: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Process {
    /// `None` stands for processes that may be there, but that the system does not list.
    pub(crate) id: Option<ProcessId>,
    pub(crate) relation: Relation,
    pub(crate) tty: TtyAccess,
    /// What each thread is blocked on, the main thread first.
    pub(crate) threads: Vec<ThreadState>,
    pub(crate) age: Option<Duration>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Ancestor,
    /// An ancestor that has started another command since ours, and so is not waiting for ours.
    AncestorMovedOn,
    /// It writes our input, directly or through other programs.
    Upstream,
    /// It reads our output, directly or through other programs.
    Downstream,
    /// It is outside the job, and a writer of our input has handed it the tty and its own output.
    Delegate,
    Unrelated,
}

/// Whether a process has a descriptor from which it could read the tty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum TtyAccess {
    None,
    /// A standard stream, or a shell's private copy of one.
    Inherited,
    /// One that it opened or duplicated for its own use, as pagers and ssh do.
    Opened,
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ThreadState {
    /// Running, ready to run, or waiting for the disk.
    Running,
    /// In a `read` of the tty, or in an `epoll` that watches it.
    ReadingTty,
    /// In `select` or `poll`. The system does not tell on which descriptors.
    Polling,
    /// Waiting for a child to end, or for data from a pipe.
    WaitingForChild,
    /// Sleeping for a set time.
    Timer,
    /// Blocked on something that cannot be the tty, such as a lock.
    Other,
    Unknown,
}

impl Snapshot {
    /// A terminal with no sign of any other program.
    pub(crate) fn alone(mode: InputMode) -> Self {
        Self {
            mode,
            stdin: Stdin::Other,
            stdout: Stdout::Terminal,
            has_blocked_reader: false,
            may_be_background: false,
            output_only_proxy: None,
            processes: Vec::new(),
        }
    }

    /// Whether one snapshot is enough. Threads are read one by one, so a process whose threads wake
    /// each other can seem asleep once. That matters if it may be a pager, or may want keys.
    pub(crate) fn is_steady(&self) -> bool {
        let matters = |it: &Process| {
            it.relation == Relation::Downstream || self.mode == InputMode::NonCanonical
        };
        !self.processes.iter().any(|process| process.threads.len() > 1 && matters(process))
    }

    /// Stand-ins for the processes that the standard streams imply, where none can be listed.
    pub(crate) fn implied_processes(&self) -> Vec<Process> {
        let writer = (self.stdin == Stdin::EmptyPipe).then_some(Relation::Upstream);
        let reader = (self.stdout == Stdout::Pipe).then_some(Relation::Downstream);
        writer.into_iter().chain(reader).map(Process::unlisted).collect()
    }
}

impl Process {
    pub(crate) fn unlisted(relation: Relation) -> Self {
        let threads = vec![ThreadState::Unknown];
        Self { id: None, relation, tty: TtyAccess::Unknown, threads, age: None }
    }

    pub(crate) fn main_thread(&self) -> ThreadState {
        self.threads.first().copied().unwrap_or(ThreadState::Unknown)
    }

    pub(crate) fn has_thread(&self, state: ThreadState) -> bool {
        self.threads.contains(&state)
    }
}
