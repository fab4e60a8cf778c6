//! Whether a probe may start, given a snapshot. This is the table under "The rules" in
//! docs/sharing.md, and it is the same on every system.

use std::cmp::Reverse;
use std::time::Duration;

use super::snapshot::ThreadState::*;
use super::snapshot::{InputMode, Process, Relation, Snapshot, Stdin, Stdout, TtyAccess};
use super::{Conflict, InputState, Tenure};

/// How long a process gets to settle where the system does not show when it has.
const BRIEFLY: Duration = Duration::from_millis(40);

/// How long a visitor waits for the rest of its pipeline to start.
const A_MOMENT: Duration = Duration::from_millis(10);

/// How long a writer that has begun to write gets to block or to exit.
const WRITER_EXIT: Duration = Duration::from_millis(100);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Decision {
    Ask,
    /// Take another snapshot soon. If the conflict is still there after `limit`, do as `then` says.
    Wait {
        conflict: Conflict,
        limit: Duration,
        then: Fallback,
    },
    Refuse(Conflict),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fallback {
    Ask,
    Refuse,
}

/// What stands in a probe's way. Of several, the first listed decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Obstacle {
    OutputOnlyProxy,
    PasswordPrompt,
    Pager,
    Reader,
    SilentWriter,
    PossibleReader,
    StillStarting,
    Invisible,
    PipelineIncomplete,
    BusyWriter,
    Unsettled,
}

pub(super) fn decide(
    snapshot: &Snapshot,
    tenure: Tenure,
    input: InputState,
    timeout: Duration,
) -> Decision {
    use Obstacle::*;
    // A program that is taking the terminal over backs off only from a prompt or a pager.
    let is_guest = matches!(tenure, Tenure::Guest | Tenure::Visitor);
    let counts =
        |obstacle| is_guest || !matches!(obstacle, OutputOnlyProxy | Reader | PossibleReader);
    // Of several writers the oldest counts, or a loop of short commands would never seem old.
    let gravest = obstacles(snapshot)
        .filter(|&(obstacle, _)| counts(obstacle))
        .min_by_key(|&(obstacle, process)| (obstacle, Reverse(process.map(|it| it.age))));
    let Some((obstacle, process)) = gravest else { return Decision::Ask };
    let id = match obstacle {
        OutputOnlyProxy => snapshot.output_only_proxy.clone(),
        _ => process.and_then(|process| process.id.clone()),
    };
    let conflict = Conflict { obstacle, process: id };
    let is_old = process.is_some_and(|process| process.age >= Some(timeout));
    let (limit, then) = match obstacle {
        OutputOnlyProxy | PasswordPrompt | Pager | Reader | PossibleReader => {
            return Decision::Refuse(conflict);
        }
        SilentWriter if !is_guest => (timeout / 2, Fallback::Ask),
        SilentWriter if is_old || input == InputState::Ignored => {
            return Decision::Refuse(conflict);
        }
        BusyWriter if tenure == Tenure::Visitor => return Decision::Refuse(conflict),
        _ if tenure == Tenure::Visitor => (A_MOMENT, Fallback::Refuse),
        SilentWriter => (timeout, Fallback::Refuse),
        StillStarting => (timeout / 2, Fallback::Refuse),
        Invisible => (BRIEFLY, Fallback::Refuse),
        PipelineIncomplete => (timeout / 2, Fallback::Ask),
        BusyWriter => (WRITER_EXIT, Fallback::Ask),
        Unsettled => (BRIEFLY, Fallback::Ask),
    };
    Decision::Wait { conflict, limit, then: if is_guest { then } else { Fallback::Ask } }
}

/// Every obstacle, with the process behind it where that is known.
fn obstacles(snapshot: &Snapshot) -> impl Iterator<Item = (Obstacle, Option<&Process>)> {
    let processes = || snapshot.processes.iter();
    let prompter = processes()
        .find(|process| process.has_thread(ReadingTty))
        .or_else(|| processes().find(|process| process.tty >= TtyAccess::Opened));
    let of_the_terminal = [
        snapshot.output_only_proxy.as_ref().map(|_| (Obstacle::OutputOnlyProxy, None)),
        (snapshot.mode == InputMode::CanonicalWithoutEcho)
            .then_some((Obstacle::PasswordPrompt, prompter)),
        snapshot.has_blocked_reader.then_some((Obstacle::Reader, None)),
        // If we are in the background, the shell is about to start its line editor.
        snapshot.may_be_background.then_some(match snapshot.mode {
            InputMode::NonCanonical => (Obstacle::PossibleReader, None),
            InputMode::Canonical | InputMode::CanonicalWithoutEcho => (Obstacle::Unsettled, None),
        }),
    ];
    let of_processes =
        processes().filter_map(|process| Some((obstacle_of(process, snapshot)?, Some(process))));
    of_the_terminal.into_iter().flatten().chain(of_processes)
}

fn obstacle_of(process: &Process, snapshot: &Snapshot) -> Option<Obstacle> {
    use Obstacle::*;
    use Relation::*;
    let main = process.main_thread();
    let tty = process.tty;
    let runs = process.has_thread(Running);
    let polls = process.has_thread(Polling);
    // In non-canonical mode some program wants keys, and it may not be this one.
    let wants_keys = snapshot.mode == InputMode::NonCanonical;
    let is_invisible = wants_keys
        && snapshot.stdout != Stdout::Terminal
        && main == Unknown
        && tty != TtyAccess::None;
    Some(match process.relation {
        Downstream if wants_keys && (tty >= TtyAccess::Opened || main == Timer) => Pager,
        Downstream if wants_keys && (polls || process.has_thread(ReadingTty)) => Pager,
        _ if process.has_thread(ReadingTty) => Reader,
        Upstream if snapshot.stdin == Stdin::EmptyPipe => SilentWriter,

        Delegate => PossibleReader,
        Upstream | Unrelated if polls && tty == TtyAccess::Opened => PossibleReader,
        Unrelated if wants_keys && polls && tty == TtyAccess::Inherited => PossibleReader,
        AncestorMovedOn if wants_keys => PossibleReader,
        Ancestor if wants_keys && does_more_than_wait(process) => PossibleReader,

        // A pager has set its modes by the time that it blocks. In `prog | (sleep 1; less)` it is
        // yet to come.
        Downstream if runs || main == Timer || (tty == TtyAccess::Opened && !polls) => {
            StillStarting
        }
        Ancestor if wants_keys && runs => StillStarting,
        _ if is_invisible => Invisible,
        // The shell may not have started the pager yet.
        Ancestor | AncestorMovedOn if main == Running && snapshot.stdout == Stdout::Pipe => {
            PipelineIncomplete
        }
        // Node.js sets the tty's modes as it exits, which `npm --version` does just after it writes.
        Upstream if runs && tty != TtyAccess::None => BusyWriter,
        Downstream if process.has_thread(Unknown) => Unsettled,
        Unrelated if wants_keys && runs && tty != TtyAccess::None => Unsettled,
        _ => return None,
    })
}

/// Whether an ancestor has a thread that may be watching the tty.
///
/// Collecting our output takes one thread. fish uses a second thread for that, which polls while the
/// main one waits on a lock. Any other thread that polls is there for something else.
fn does_more_than_wait(ancestor: &Process) -> bool {
    let pollers = ancestor.threads.iter().filter(|&&thread| thread == Polling).count();
    let needed = usize::from(!ancestor.has_thread(WaitingForChild));
    matches!(ancestor.main_thread(), Polling | Timer) || pollers > needed
}

#[cfg(test)]
mod tests;
