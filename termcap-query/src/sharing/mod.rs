//! Whether another program is using the terminal, or is about to.
//!
//! A probe is unsafe if another process may read the tty before the replies are in, since it would
//! take them for typing. It is also unsafe if another process may save or set the modes meanwhile:
//! one of the two programs would later restore the wrong ones. Neither harm can be repaired, so the
//! probe must not start.
//!
//! Each platform takes a [`Snapshot`], and [`policy`] decides from that alone.

mod policy;
pub(crate) mod snapshot;

use std::fmt;
use std::time::Duration;

use termcap_parse::Text;

use self::policy::{Decision, Fallback, Obstacle};
use self::snapshot::{ProcessId, Relation, Snapshot, Stdin};
use crate::platform::{self, Lock};
use crate::tty::RETRY;
use crate::{Deadline, Error, Tty};

/// How often a new snapshot is taken while waiting for input.
const INPUT_SLICE: Duration = Duration::from_millis(10);

/// How often the lock is tried. Any oftener, and many waiting processes starve the one that has it.
const LOCK_RETRY: Duration = Duration::from_millis(5);

/// What claim a program has on its terminal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tenure {
    /// It only asks, and backs off at any sign of another program.
    #[default]
    Guest,
    /// It is taking the terminal over, as a picker at the end of a slow pipeline does. It backs off
    /// only from a password prompt or a pager that is there already.
    Incoming,
    /// The terminal is its own, whatever the signs.
    Owner,
    /// A guest that can do without asking, and so does not wait for other programs either. For the
    /// termcap crates only.
    #[doc(hidden)]
    Visitor,
}

/// Why a terminal counts as shared, and with which process.
///
/// It displays as a sentence, such as "less (process 4242) reads this program's output and has taken
/// the terminal".
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    obstacle: Obstacle,
    process: Option<ProcessId>,
}

impl Conflict {
    /// The other process's id, if the system shows it.
    pub fn pid(&self) -> Option<u32> {
        self.process.as_ref().map(|process| process.pid)
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.process {
            Some(ProcessId { pid, name }) => write!(f, "{} (process {pid}) ", Text::new(name))?,
            None => f.write_str("another process or thread ")?,
        }
        f.write_str(match self.obstacle {
            Obstacle::OutputOnlyProxy => "forwards output to the terminal, but no replies back",
            Obstacle::PasswordPrompt => "has turned echo off, as a password prompt does",
            Obstacle::Pager => "reads this program's output and has taken the terminal",
            Obstacle::Reader => "is reading the terminal",
            Obstacle::SilentWriter => {
                "has written nothing to this program's input yet, and may be about to prompt"
            }
            Obstacle::PossibleReader => "is not waiting for this program, and may be reading keys",
            Obstacle::Invisible => {
                "may be reading keys, and the system does not show whether it is"
            }
            Obstacle::StillStarting
            | Obstacle::PipelineIncomplete
            | Obstacle::BusyWriter
            | Obstacle::Unsettled => "is still busy, and may be about to use the terminal",
        })
    }
}

/// How long to wait for other programs. For the termcap crates only.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct WaitLimits {
    /// The probe's timeout, by which the policy measures each of its waits.
    pub timeout: Duration,
    /// When all waiting must end.
    pub deadline: Deadline,
    pub input: InputState,
}

/// Whether the program has had any of its input. For the termcap crates only.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InputState {
    Unread,
    /// The writer is past any prompt, even if the pipe is empty now.
    Read,
    /// The program will never read it, so it does not wait for the writer.
    Ignored,
}

/// Waits, for as long as it takes, until a pipe on standard input has data or has ended. It reads
/// nothing. For the termcap crates only.
#[doc(hidden)]
pub fn wait_for_input() {
    while platform::stdin_within(Duration::from_secs(60)) == Stdin::EmptyPipe {}
}

impl Tty {
    /// Why the last [`turn`](Self::turn) failed with [`Error::Shared`].
    pub fn conflict(&self) -> Option<&Conflict> {
        self.conflict.as_ref()
    }

    /// Whether another job has the terminal. For the termcap crates only.
    #[doc(hidden)]
    pub fn is_in_background(&self) -> bool {
        !self.device.is_foreground()
    }

    /// Locks out other probes, once the policy allows this one.
    pub(crate) fn lock_when_free(&mut self, limits: WaitLimits) -> Result<Lock, Error> {
        self.conflict = None;
        let mut waiting: Option<(Conflict, Deadline)> = None;
        let mut was_free = false;
        loop {
            if !self.device.is_foreground() {
                return Err(Error::Background);
            }
            // With the lock held, whatever the snapshot shows is not another probe's doing.
            let Some(lock) = self.device.try_lock() else {
                if limits.deadline.has_passed() {
                    return Err(Error::TimedOut);
                }
                std::thread::sleep(LOCK_RETRY.min(limits.deadline.remaining()));
                continue;
            };
            if self.tenure == Tenure::Owner || self.is_in_session() {
                return Ok(lock);
            }
            let snapshot = self.snapshot(limits.input)?;
            self.has_writer = snapshot.processes.iter().any(|it| it.relation == Relation::Upstream);
            let is_steady = snapshot.is_steady();
            let (conflict, limit, then) =
                match policy::decide(&snapshot, self.tenure, limits.input, limits.timeout) {
                    Decision::Ask if was_free || is_steady => return Ok(lock),
                    // A process may have seemed asleep only for a moment, so look once more.
                    Decision::Ask => {
                        was_free = true;
                        std::thread::sleep(RETRY);
                        continue;
                    }
                    Decision::Refuse(conflict) => (conflict, Duration::ZERO, Fallback::Refuse),
                    Decision::Wait { conflict, limit, then } => (conflict, limit, then),
                };
            was_free = false;
            // Each conflict has a time limit of its own, from when it was first seen.
            waiting.take_if(|(earlier, _)| *earlier != conflict);
            let (conflict, own_deadline) =
                waiting.get_or_insert((conflict, Deadline::after(limit)));
            let remaining = limit.min(own_deadline.remaining()).min(limits.deadline.remaining());
            if remaining.is_zero() {
                if then == Fallback::Ask {
                    return Ok(lock);
                }
                self.conflict = Some(conflict.clone());
                return Err(Error::Shared);
            }
            #[allow(clippy::drop_non_drop, reason = "a system with no back end has no lock")]
            drop(lock);
            match conflict.obstacle {
                Obstacle::SilentWriter => _ = platform::stdin_within(remaining.min(INPUT_SLICE)),
                _ => std::thread::sleep(RETRY),
            }
        }
    }

    fn snapshot(&self, input: InputState) -> Result<Snapshot, Error> {
        self.device.snapshot(match input {
            InputState::Unread | InputState::Ignored => platform::stdin_within(Duration::ZERO),
            InputState::Read => Stdin::Other,
        })
    }
}
