//! A terminal that the program holds in raw mode, for the termcap crates only.
//!
//! [`custody`] decides who has the terminal, [`terminal`] leaves it and takes it again, [`shared`]
//! orders the output of all threads, and [`registry`] passes on signals, panics and the exit.

mod custody;
mod registry;
mod sequence;
mod shared;
mod terminal;

use std::sync::Arc;
use std::time::Duration;

pub use self::custody::Holder;
use self::custody::{Absence, Event};
pub use self::sequence::Assembler;
pub use self::shared::Receipt;
use self::shared::Shared;
pub use self::terminal::{Epoch, Restoring, Standing};
use self::terminal::{Kind, Unit};
use crate::platform::{self, Device, Direction, ProcessWatch, RawMode, Waiter};
use crate::tty::{RETRY, WAIT_SLICE};
use crate::{Deadline, Error};

/// How often a job in the background looks whether it is in the foreground again. bash sends no
/// signal for `fg` to a job that is running.
const BACKGROUND_SLICE: Duration = Duration::from_millis(50);

/// How soon output that found no room in the tty is tried again by a thread that waits for input.
const BLOCKED_SLICE: Duration = Duration::from_millis(5);

/// A way to use a held terminal from any thread.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Hold(Arc<Shared>);

/// The claim on a terminal, by which signals and the exit find it.
#[derive(Debug)]
pub(crate) struct Claim {
    pub(crate) hold: Hold,
    _watch: ProcessWatch,
}

impl Claim {
    /// Makes the terminal raw. From now on the claim restores its modes, and `device` does not.
    #[allow(unreachable_code, unused_variables, reason = "a system with no back end has no device")]
    pub(crate) fn new(device: &mut Device) -> Result<Self, Error> {
        let watch = ProcessWatch::begin(registry::on_process_event);
        let waiter = Waiter::new(device)?;
        device.enter(RawMode::Session)?;
        let shared = Arc::new(Shared::new(device.try_clone()?, waiter));
        registry::add(&shared)?;
        device.forget_modes();
        Ok(Self { hold: Hold(shared), _watch: watch })
    }

    /// Gives the terminal back, unless someone else has it already.
    pub(crate) fn release(self) -> Result<(), Error> {
        let shared = &self.hold.0;
        if shared.is_inherited() {
            return Ok(());
        }
        let restored = shared.terminal.lock().close();
        registry::remove(shared);
        shared.waiter.wake();
        restored
    }
}

impl Hold {
    /// The hold that this process has on the terminal behind `device`, through whichever descriptor.
    pub(crate) fn on(device: &Device) -> Option<Self> {
        registry::find(|| device.identity()).map(Self)
    }

    /// Whether this is a forked child's copy, through which nothing may be done.
    pub fn is_inherited(&self) -> bool {
        self.0.is_inherited()
    }

    /// Takes the terminal again if nothing stands in the way, and says who has it.
    pub fn standing(&self) -> Standing {
        if self.is_inherited() {
            return Standing { holder: Holder::Nobody, epoch: Epoch::default() };
        }
        let mut terminal = self.0.terminal.lock();
        let before = terminal.standing();
        // A thread that is unwinding is most likely about to end the hold.
        if !std::thread::panicking() {
            let job = terminal.job();
            terminal.handle(Event::Use(job));
        }
        if terminal.standing() != before {
            self.wake();
        }
        terminal.standing()
    }

    /// Leaves the terminal to another program until [`reclaim`](Self::reclaim).
    pub fn lend(&self) {
        self.handle(Event::Begin(Absence::Loan));
    }

    /// Ends one loan.
    pub fn reclaim(&self) -> Standing {
        self.handle(Event::Finish(Absence::Loan));
        self.standing()
    }

    /// Queues a frame or a query. It is dropped unless the program has the terminal until it is out.
    pub fn send(&self, bytes: Vec<u8>) -> Receipt {
        let epoch = self.standing().epoch;
        self.enqueue(Unit { bytes, kind: Kind::Passing { epoch } })
    }

    /// Queues a change of modes. If the program is away, it takes effect at the return.
    pub fn switch(&self, bytes: Vec<u8>, restoring: Restoring) -> Receipt {
        self.enqueue(Unit { bytes, kind: Kind::Switch(restoring) })
    }

    /// Has whatever `epilogue` gives written each time the terminal is left. A signal handler calls it.
    pub fn write_on_leaving(&self, epilogue: fn() -> &'static [u8]) {
        self.0.terminal.lock().epilogue = epilogue;
    }

    /// Writes as much of the queue as the tty takes now.
    pub fn write_some(&self) -> Result<(), Error> {
        if self.is_inherited() { Ok(()) } else { self.0.write_some().map(drop) }
    }

    /// Writes until the unit is out or has been dropped. After a timeout it stays in the queue.
    pub fn flush(&self, unit: Receipt, deadline: Deadline) -> Result<(), Error> {
        if self.is_inherited() {
            return Ok(());
        }
        let mut position = self.0.write_some()?;
        while position.done < unit {
            if deadline.has_passed() {
                // A thread that waits for input carries on with it.
                self.wake();
                return Err(Error::TimedOut);
            }
            let limit = deadline.remaining().min(WAIT_SLICE);
            let has_room = self.0.waiter.wait_for_tty(Direction::Write, limit)?;
            let before = std::mem::replace(&mut position, self.0.write_some()?);
            // A tty can be writable and still refuse, while another writer is in the middle of it.
            if has_room && position == before {
                std::thread::sleep(RETRY);
            }
        }
        Ok(())
    }

    /// Reads what has come. It never waits, and gives nothing while the program is away.
    pub fn read(&self, buffer: &mut [u8]) -> Result<usize, Error> {
        if self.is_inherited() {
            return Err(Error::Closed);
        }
        self.0.terminal.lock().read(buffer)
    }

    /// Waits for input, a resize, a change of holder or [`wake`](Self::wake). It may return sooner
    /// than `limit` for no reason. One thread at a time may call it.
    pub fn wait(&self, limit: Duration) -> Result<(), Error> {
        let waiter = &self.0.waiter;
        match self.standing().holder {
            Holder::Program if self.0.is_blocked() => waiter.wait(limit.min(BLOCKED_SLICE)),
            // Without SIGWINCH, the only way to notice a resize is to look from time to time.
            Holder::Program if !platform::sees_resizes(self.0.identity) => {
                waiter.wait(limit.min(WAIT_SLICE))
            }
            Holder::Program => waiter.wait(limit),
            Holder::Borrower | Holder::Interruption => waiter.sleep(limit),
            Holder::Shell => waiter.sleep(limit.min(BACKGROUND_SLICE)),
            Holder::Nobody => Ok(()),
        }
    }

    /// Waits a moment for input. Any number of threads may call it.
    pub fn wait_briefly(&self, limit: Duration) -> Result<(), Error> {
        let limit = limit.min(BLOCKED_SLICE);
        if self.standing().holder == Holder::Program {
            self.0.waiter.wait_for_tty(Direction::Read, limit)?;
        } else {
            std::thread::sleep(limit);
        }
        Ok(())
    }

    /// Ends the present [`wait`](Self::wait), or the next one.
    pub fn wake(&self) {
        self.0.waiter.wake();
    }

    /// Stops the whole job, as Ctrl-Z does, and returns when it is in the foreground again.
    pub fn stop_job(&self) -> Result<(), Error> {
        self.0.waiter.stop_job()
    }

    #[cfg(unix)]
    pub fn tty_fd(&self) -> std::os::fd::BorrowedFd<'_> {
        self.0.waiter.tty_fd()
    }

    #[cfg(windows)]
    pub fn input_handle(&self) -> std::os::windows::io::BorrowedHandle<'_> {
        self.0.waiter.handle()
    }

    fn handle(&self, event: Event) {
        if !self.is_inherited() {
            self.0.terminal.lock().handle(event);
            self.wake();
        }
    }

    fn enqueue(&self, unit: Unit) -> Receipt {
        if self.is_inherited() { Receipt::default() } else { self.0.enqueue(unit) }
    }
}
