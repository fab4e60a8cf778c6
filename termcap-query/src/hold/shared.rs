//! A held terminal as threads and signal handlers share it, with its one way out.
//!
//! Output waits in a queue of whole units. Any thread may move the queue on, and none blocks while it
//! has the terminal locked. So a signal handler never waits long for the lock, even on a slow link.

use std::collections::VecDeque;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::terminal::{Progress, Terminal, Unit};
use crate::Error;
use crate::platform::{Device, Identity, SignalLock, Waiter};

/// Names a unit of output. For the termcap crates only.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Receipt(u64);

/// How far the output has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Position {
    /// The last unit that is out, or was dropped.
    pub(super) done: Receipt,
    /// The bytes that are out of the next one.
    sent: usize,
}

#[derive(Debug)]
pub(super) struct Shared {
    pub(super) terminal: SignalLock<Terminal>,
    pub(super) waiter: Waiter,
    pub(super) identity: Identity,
    /// Whether a panic's message may be printed on this terminal.
    pub(super) shows_messages: bool,
    queue: Mutex<Queue>,
    process: u32,
}

#[derive(Debug, Default)]
struct Queue {
    units: VecDeque<Unit>,
    begun: Receipt,
    done: Receipt,
    is_blocked: bool,
}

impl Shared {
    pub(super) fn new(device: Device, waiter: Waiter) -> Self {
        Self {
            waiter,
            identity: device.identity(),
            shows_messages: device.shows_messages(),
            terminal: SignalLock::new(Terminal::new(device)),
            queue: Mutex::default(),
            process: std::process::id(),
        }
    }

    /// A forked child inherits a copy, and must leave the terminal to its parent.
    pub(super) fn is_inherited(&self) -> bool {
        self.process != std::process::id()
    }

    pub(super) fn enqueue(&self, unit: Unit) -> Receipt {
        let mut queue = self.queue();
        queue.units.push_back(unit);
        Receipt(queue.begun.0 + queue.units.len() as u64)
    }

    /// Writes as much as the tty takes now.
    pub(super) fn write_some(&self) -> Result<Position, Error> {
        let mut queue = self.queue();
        loop {
            let mut terminal = self.terminal.lock();
            queue.is_blocked = terminal.write_some()? == Progress::Blocked;
            if queue.is_blocked {
                return Ok(Position { done: queue.done, sent: terminal.unit_sent() });
            }
            queue.done = queue.begun;
            let Some(next) = queue.units.pop_front() else {
                return Ok(Position { done: queue.done, sent: 0 });
            };
            queue.begun.0 += 1;
            let spent = terminal.begin(next);
            drop(terminal);
            drop(spent);
        }
    }

    /// Whether output was left waiting for room in the tty.
    pub(super) fn is_blocked(&self) -> bool {
        self.queue().is_blocked
    }

    fn queue(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
