//! What a session and its handles share, and how their threads take turns to read.
//!
//! Any thread that holds the lock may read the tty without blocking, and whatever it reads goes to the
//! one listener. To wait for more, one thread at a time polls with the lock released. The others
//! wait for that one on a condition variable.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use termcap_query::{Deadline, Error, Tty, Waiter};

use super::SWITCH_TIMEOUT;
use super::switches::Switches;
use crate::listener::{Event, Listener, RawReply, Ticket};
use crate::profile::Status;
use crate::setup::Options;

pub(super) struct Shared {
    state: Mutex<State>,
    changed: Condvar,
    pub(super) waiter: Waiter,
}

pub(super) struct State {
    pub(super) tty: Tty,
    pub(super) options: Options,
    pub(super) listener: Listener,
    pub(super) switches: Switches,
    pub(super) clock: Instant,
    pub(super) hold: Hold,
    /// How often the session has come back to a terminal that it had left.
    pub(super) resumes: u32,
    is_polling: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hold {
    Held,
    /// The terminal has been lent to another program, and must not be touched.
    Suspended,
    Closed,
}

/// The lock is handed from call to call, since waiting gives it up for a while.
pub(super) type Guard<'a> = MutexGuard<'a, State>;

impl Shared {
    pub(super) fn new(
        tty: Tty,
        options: Options,
        listener: Listener,
        switches: Switches,
        clock: Instant,
    ) -> Result<Self, Error> {
        let waiter = Waiter::new(&tty)?;
        let state = State {
            tty,
            options,
            listener,
            switches,
            clock,
            hold: Hold::Held,
            resumes: 0,
            is_polling: false,
        };
        Ok(Self { state: Mutex::new(state), changed: Condvar::new(), waiter })
    }

    pub(super) fn lock(&self) -> Guard<'_> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Has every waiting thread, and any event loop, look again.
    pub(super) fn notify(&self) {
        self.waiter.wake();
        self.changed.notify_all();
    }

    /// Reads what the tty holds now, and returns how many bytes that was.
    pub(super) fn read(&self, state: &mut State) -> Result<usize, Error> {
        if !state.is_polling {
            self.waiter.clear();
        }
        let count = state.read(Duration::ZERO)?;
        if count > 0 && state.is_polling {
            self.notify();
        }
        Ok(count)
    }

    /// Gives the lock up until something may have happened, for `limit` at most.
    pub(super) fn wait<'a>(
        &'a self,
        mut state: Guard<'a>,
        limit: Duration,
    ) -> Result<Guard<'a>, Error> {
        if state.is_polling || state.hold == Hold::Suspended {
            return Ok(self
                .changed
                .wait_timeout(state, limit)
                .unwrap_or_else(PoisonError::into_inner)
                .0);
        }
        state.is_polling = true;
        drop(state);
        let waited = self.waiter.wait(limit);
        let mut state = self.lock();
        state.is_polling = false;
        self.changed.notify_all();
        waited.map(|()| state)
    }

    /// Sends `request` as one batch, and returns its replies. Input is kept for the events.
    pub(super) fn exchange(
        &self,
        request: &str,
        deadline: Deadline,
    ) -> Result<Vec<RawReply>, Error> {
        let mut state = self.lock();
        let ticket = state.send(request, deadline)?;
        let waited = (move || {
            loop {
                state.check_held()?;
                self.read(&mut state)?;
                if state.listener.batches.is_answered(ticket) {
                    return Ok(());
                }
                state.check_limits(deadline)?;
                state = self.wait(state, deadline.remaining())?;
            }
        })();
        let replies = self.lock().listener.batches.take_replies(ticket);
        // Keys or a signal may have come meanwhile, for a thread that waits for events.
        self.notify();
        waited.map(|()| replies)
    }
}

/// These keep the lock, so no other thread reads or sends while they wait.
impl State {
    pub(super) fn check_held(&self) -> Result<(), Error> {
        match self.hold {
            Hold::Held => Ok(()),
            Hold::Suspended => Err(Error::Shared),
            Hold::Closed => Err(Error::Closed),
        }
    }

    pub(super) fn announce_resume(&mut self) {
        self.resumes = self.resumes.wrapping_add(1);
        self.listener.push(Event::Resume);
    }

    pub(super) fn send(&mut self, request: &str, deadline: Deadline) -> Result<Ticket, Error> {
        self.check_held()?;
        if self.listener.profile.status() == Status::Unsupported {
            return Err(Error::Unsupported);
        }
        // Whatever did come for a lost batch is read first, so that it is not taken for this one's.
        while self.listener.batches.lost_at().is_some_and(|lost_at| lost_at <= self.clock.elapsed())
        {
            self.check_limits(deadline)?;
            if self.read(Duration::ZERO)? == 0 {
                self.listener.forget_batches();
            }
        }
        let ticket = self.listener.batches.send(request, self.clock.elapsed());
        self.write_output(deadline).map(|()| ticket)
    }

    /// Reads until every batch has been answered.
    pub(super) fn await_batches(&mut self, deadline: Deadline) -> Result<(), Error> {
        while !self.listener.batches.is_empty() {
            self.check_limits(deadline)?;
            self.read(deadline.remaining())?;
        }
        Ok(())
    }

    fn read(&mut self, limit: Duration) -> Result<usize, Error> {
        let mut buffer = [0; 4096];
        let count = self.tty.read(&mut buffer, limit)?;
        self.listener.feed(&buffer[..count], self.clock.elapsed());
        self.write_output(Deadline::after(SWITCH_TIMEOUT)).map(|()| count)
    }

    fn write_output(&mut self, deadline: Deadline) -> Result<(), Error> {
        match self.listener.take_output() {
            output if output.is_empty() => Ok(()),
            output => self.tty.write(&output, deadline),
        }
    }

    fn check_limits(&self, deadline: Deadline) -> Result<(), Error> {
        match (self.listener.is_full(), deadline.has_passed()) {
            (true, _) => Err(Error::InputPending),
            (_, true) => Err(Error::TimedOut),
            _ => Ok(()),
        }
    }
}
