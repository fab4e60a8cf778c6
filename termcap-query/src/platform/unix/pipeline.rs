//! What the standard streams show of the programs on either side of this one.

use std::os::fd::BorrowedFd;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{self, FileType};
use rustix::stdio;

use super::{Device, Host, process};
use crate::platform::Neighbours;

/// Other programs of the job meet only on the controlling terminal.
impl Device {
    /// Whether standard input is a pipe with no data and no end yet.
    pub(crate) fn input_pipe_is_idle(&self) -> bool {
        let mut input = [PollFd::from_borrowed_fd(stdio::stdin(), PollFlags::IN)];
        self.is_controlling()
            && is_pipe(stdio::stdin())
            && poll(&mut input, Some(&Timespec::default())) == Ok(0)
    }

    pub(crate) fn neighbours(&self) -> Neighbours {
        if self.is_controlling() && is_pipe(stdio::stdout()) {
            process::neighbours()
        } else {
            Neighbours::None
        }
    }

    /// Whether what is written reaches a terminal whose replies go to someone else. Such a relay
    /// runs one command, with no job control.
    pub(crate) fn is_deaf(&self) -> bool {
        // Through libc, because in a pid namespace either may be numbered 0.
        // SAFETY: neither call takes memory.
        let leads = unsafe { libc::getpgrp() == libc::getsid(0) };
        leads && self.is_controlling() && process::host() == Host::Deaf
    }
}

/// Some shells join a pipeline with sockets.
fn is_pipe(fd: BorrowedFd<'_>) -> bool {
    let kind = fs::fstat(fd).map(|stat| FileType::from_raw_mode(stat.st_mode));
    matches!(kind, Ok(FileType::Fifo | FileType::Socket))
}
