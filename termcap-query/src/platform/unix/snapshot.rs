//! The snapshot of the other programs at a terminal, from the system's process table.

use std::os::fd::AsRawFd;
use std::time::Duration;

use libc::pid_t;
use rustix::{stdio, termios};

use super::ancestry::{self, Tie};
use super::job::{Job, is_ordinary, is_pipe};
use super::process::{self, Host};
use super::{Device, wait};
use crate::Error;
use crate::platform::Direction;
use crate::sharing::snapshot::{Process, Relation, Snapshot, Stdin, Stdout};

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
        let own = process::own_pid();
        let line = if self.is_controlling() {
            vec![own]
        } else {
            match self.tie() {
                Some(Tie::Descent { line, controlled }) if controlled.is_foreground => line,
                Some(Tie::Descent { .. } | Tie::Severed) => return Err(Error::Background),
                Some(Tie::Hidden) => return Ok(Snapshot { may_be_background: true, ..snapshot }),
                // No job belongs to this terminal, or the program has chosen it for ends of its own.
                None => return Ok(snapshot),
            }
        };
        snapshot.stdin = stdin;
        snapshot.stdout = match stdio::stdout() {
            fd if termios::isatty(fd) => Stdout::Terminal,
            fd if is_pipe(fd) => Stdout::Pipe,
            _ => Stdout::File,
        };
        if self.is_controlling() {
            let group = process::group_of(own);
            // Such a proxy runs one command, with no job control.
            if group == process::session_of(own) {
                if let Host::OutputOnly(proxy) = process::host(own) {
                    snapshot.output_only_proxy = Some(proxy);
                }
            }
            // The commonest case, a command by itself at a prompt, is spared the process table.
            if group == own && is_ordinary(&snapshot) {
                return Ok(snapshot);
            }
        }
        snapshot.processes = self.others(line, &snapshot).unwrap_or_else(|| {
            let mut implied = snapshot.implied_processes();
            implied.push(Process::unlisted(Relation::Ancestor));
            implied
        });
        // These are read again last: a thread that was seen blocked may have only just got there.
        snapshot.mode = self.input_mode()?;
        snapshot.has_blocked_reader |= process::has_blocked_reader(&self.descriptor);
        Ok(snapshot)
    }

    fn tie(&self) -> Option<Tie> {
        let tty = ancestry::terminal_of_streams()?;
        let has_another = process::info(process::own_pid())?.terminal.is_some_and(|own| own != tty);
        if has_another || ancestry::device_of(self.fd()) != Some(tty) {
            return None;
        }
        ancestry::tie_to(tty)
    }

    fn others(&self, line: Vec<pid_t>, snapshot: &Snapshot) -> Option<Vec<Process>> {
        let tty = process::info(*line.last()?)?.terminal?;
        Job { line, tty, probe_descriptor: self.fd().as_raw_fd() }.others(snapshot)
    }
}
