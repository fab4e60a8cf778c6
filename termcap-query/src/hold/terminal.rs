//! A held terminal, and what leaving it and taking it again come to.
//!
//! A signal handler runs this code. So nothing here allocates or frees, except in
//! [`close`](Terminal::close).

use std::mem;
use std::time::Duration;

use super::custody::{Custody, Effect, Event, Holder, Job};
use super::sequence;
use crate::platform::{Device, Direction};
use crate::tty::RETRY;
use crate::{Deadline, Error};

/// How long the restoring sequences wait for room in the tty's queue. After that, the output that
/// is in their way is discarded.
pub(super) const RESTORE_TIMEOUT: Duration = Duration::from_secs(1);

/// A unit that has no more bytes left than this is finished before the terminal is left.
const SHORT_REST: usize = 512;

/// What to write when the terminal is left, and when it is taken again. For the termcap crates only.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Restoring {
    pub leaving: Vec<u8>,
    pub returning: Vec<u8>,
}

/// Counts the times that the program has come back to the terminal. What was drawn or asked in an
/// earlier epoch may be lost. For the termcap crates only.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Epoch(u32);

/// Who has the terminal, and in which epoch. For the termcap crates only.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Standing {
    pub holder: Holder,
    pub epoch: Epoch,
}

/// Output that nothing else may come in the middle of.
#[derive(Debug)]
pub(super) struct Unit {
    pub(super) bytes: Vec<u8>,
    pub(super) kind: Kind,
}

#[derive(Debug)]
pub(super) enum Kind {
    /// A frame or a query, which is void once its epoch is over.
    Passing { epoch: Epoch },
    /// A change of modes, and how to undo and redo all the modes after it.
    Switch(Restoring),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Progress {
    Done,
    Blocked,
}

#[derive(Debug)]
pub(super) struct Terminal {
    device: Device,
    custody: Custody,
    epoch: Epoch,
    restoring: Restoring,
    /// Gives what to write last when the terminal is left.
    pub(super) epilogue: fn() -> &'static [u8],
    /// How much of the returning sequences is out. They go before any unit.
    returning_sent: usize,
    /// The unit that is being written, or was last.
    unit: Unit,
    unit_sent: usize,
}

impl Terminal {
    /// `device` is raw already.
    pub(super) fn new(device: Device) -> Self {
        Self {
            device,
            custody: Custody::default(),
            epoch: Epoch::default(),
            restoring: Restoring::default(),
            epilogue: || b"",
            returning_sent: 0,
            unit: Unit { bytes: Vec::new(), kind: Kind::Passing { epoch: Epoch::default() } },
            unit_sent: 0,
        }
    }

    pub(super) fn standing(&self) -> Standing {
        Standing { holder: self.custody.holder(), epoch: self.epoch }
    }

    /// How much of the present unit is out.
    pub(super) fn unit_sent(&self) -> usize {
        self.unit_sent
    }

    pub(super) fn job(&self) -> Job {
        if self.device.is_foreground() { Job::Foreground } else { Job::Background }
    }

    pub(super) fn handle(&mut self, event: Event) {
        let effect = self.advance(event);
        if matches!(effect, Effect::Leave | Effect::LeaveAndTake) {
            self.write_leaving();
            _ = self.device.leave_raw_mode();
        }
        if matches!(effect, Effect::Take | Effect::LeaveAndTake) {
            _ = self.device.return_to_raw_mode();
            self.epoch = Epoch(self.epoch.0.wrapping_add(1));
            self.returning_sent = 0;
            _ = self.write_some();
        }
    }

    /// Ends the hold in a program that goes on, so tty modes that another library has set stay.
    pub(super) fn close(&mut self) -> Result<(), Error> {
        if self.advance(Event::End) != Effect::Leave {
            return Ok(());
        }
        self.write_leaving();
        self.device.restore()
    }

    /// Never waits, and takes nothing from whoever else has the terminal.
    pub(super) fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Error> {
        if !self.is_held() || !self.device.wait(Direction::Read, Duration::ZERO)? {
            return Ok(0);
        }
        match self.device.read(buffer) {
            // A read from the background fails as one after a hang-up does.
            Err(Error::Closed) if self.job() == Job::Background => Ok(0),
            count => count,
        }
    }

    /// Puts `unit` in the place of the one that is done. Returns what the caller must free.
    pub(super) fn begin(&mut self, mut unit: Unit) -> Unit {
        let is_current = match &mut unit.kind {
            Kind::Passing { epoch } => *epoch == self.epoch,
            Kind::Switch(restoring) => {
                mem::swap(&mut self.restoring, restoring);
                self.returning_sent = self.restoring.returning.len();
                true
            }
        };
        self.unit_sent = if is_current && self.is_held() { 0 } else { unit.bytes.len() };
        mem::replace(&mut self.unit, unit)
    }

    /// Writes as much as the tty takes now. After an error, the unit counts as done.
    pub(super) fn write_some(&mut self) -> Result<Progress, Error> {
        match write_rest(&mut self.device, &self.restoring.returning, &mut self.returning_sent) {
            Ok(Progress::Done) => {
                write_rest(&mut self.device, &self.unit.bytes, &mut self.unit_sent)
            }
            unfinished => unfinished,
        }
    }

    fn is_held(&self) -> bool {
        self.custody.holder() == Holder::Program
    }

    fn advance(&mut self, event: Event) -> Effect {
        let (custody, effect) = self.custody.after(event);
        self.custody = custody;
        effect
    }

    /// Brings whatever is half written to an end, and undoes the modes.
    fn write_leaving(&mut self) {
        let Restoring { leaving, returning } = &self.restoring;
        let last = (self.epilogue)();
        let deadline = Deadline::after(RESTORE_TIMEOUT);
        let returning_rest = returning.get(self.returning_sent..).unwrap_or_default();
        let is_out = write_all(&mut self.device, &[returning_rest], deadline)
            && write_all(&mut self.device, &self.unit.ending(self.unit_sent), deadline)
            && write_all(&mut self.device, &[leaving, last], deadline);
        if !is_out && !leaving.is_empty() {
            self.device.discard_output();
            write_all(&mut self.device, &[sequence::RESYNCHRONIZE, leaving, last], deadline);
        }
        self.returning_sent = returning.len();
        self.unit_sent = self.unit.bytes.len();
    }
}

impl Unit {
    /// What must still be written if the terminal is left after `sent` bytes.
    fn ending(&self, sent: usize) -> [&[u8]; 3] {
        let rest = self.bytes.get(sent..).unwrap_or_default();
        match self.kind {
            Kind::Passing { .. } if sent == 0 => [b""; 3],
            Kind::Passing { .. } if rest.len() > SHORT_REST => sequence::ending(&self.bytes, sent),
            Kind::Passing { .. } | Kind::Switch(_) => [rest, b"", b""],
        }
    }
}

fn write_rest(device: &mut Device, bytes: &[u8], sent: &mut usize) -> Result<Progress, Error> {
    while *sent < bytes.len() {
        match device.write(&bytes[*sent..]) {
            Ok(0) => return Ok(Progress::Blocked),
            Ok(count) => *sent += count,
            Err(error) => {
                *sent = bytes.len();
                return Err(error);
            }
        }
    }
    Ok(Progress::Done)
}

/// Returns whether all of it went out. It tries once even if the deadline has passed.
fn write_all(device: &mut Device, parts: &[&[u8]], deadline: Deadline) -> bool {
    for &part in parts {
        let mut rest = part;
        while !rest.is_empty() {
            match device.write(rest) {
                Ok(0) if !deadline.has_passed() => std::thread::sleep(RETRY),
                Ok(0) | Err(_) => return false,
                Ok(count) => rest = rest.get(count..).unwrap_or_default(),
            }
        }
    }
    true
}
