//! What a session and its handles share, and how their threads take turns to read.
//!
//! Any thread that has the lock may read the tty without blocking, and whatever it reads goes to the
//! one inbox. There are four ways to wait for more, and each has its own way of being woken.
//!
//! | Who waits | On | Is woken by |
//! |---|---|---|
//! | One thread at a time, with the lock released | The tty | Input, or `Hold::wake` |
//! | Every other thread | A condition variable | [`Shared::wake_sleepers`] |
//! | An event loop | `Session::event_fd` | `Audience::set_readable` |
//! | An async task | Its waker | The watcher, which is one of the threads above |
//!
//! After a change that any of them may be waiting for, call [`Shared::wake_all`].

use std::io;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use termcap_parse::inbox::{RawReply, Ticket};
use termcap_query::{Deadline, Epoch, Error, Hold, Holder};

use super::state::{Found, State};
use crate::driver::share_colors;
use crate::listener::Event;
use crate::profile::Profile;

/// How often one look for an event reads the tty, so that a flood of replies cannot hold it up.
const MAX_READS: usize = 64;

pub(super) struct Shared {
    state: Mutex<State>,
    changed: Condvar,
    /// A copy of the state's, which can be had while the state is locked for a query.
    profile: Mutex<Arc<Profile>>,
    pub(super) hold: Hold,
    #[cfg(unix)]
    pub(super) bell: std::sync::OnceLock<Option<Arc<termcap_query::Bell>>>,
}

/// The lock is handed from call to call, since waiting gives it up for a while.
pub(super) type Guard<'a> = MutexGuard<'a, State>;

/// A batch that has been sent, and the epoch in which it was.
#[derive(Clone, Copy)]
struct Sent {
    ticket: Ticket,
    epoch: Epoch,
}

impl Shared {
    pub(super) fn new(state: State) -> Self {
        Self {
            profile: Mutex::new(Arc::new(state.profile.clone())),
            hold: state.hold.clone(),
            state: Mutex::new(state),
            changed: Condvar::new(),
            #[cfg(unix)]
            bell: std::sync::OnceLock::new(),
        }
    }

    pub(super) fn lock(&self) -> Guard<'_> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn profile(&self) -> Arc<Profile> {
        Arc::clone(&self.profile.lock().unwrap_or_else(PoisonError::into_inner))
    }

    /// Lets every handle, and `peek`, see a change of the state's profile.
    pub(super) fn publish(&self, state: &State) {
        let newer = &state.profile;
        let mut published = self.profile.lock().unwrap_or_else(PoisonError::into_inner);
        if **published != *newer {
            *published = Arc::new(newer.clone());
            if state.tty.is_controlling() {
                share_colors(newer);
            }
        }
    }

    /// Has every waiting thread, and any event loop, look again.
    pub(super) fn wake_all(&self, state: &mut State) {
        if state.has_events() {
            state.audience.set_readable();
        }
        if state.is_polling {
            self.hold.wake();
        }
        self.wake_sleepers();
    }

    pub(super) fn wake_sleepers(&self) {
        self.changed.notify_all();
    }

    /// Gives the lock up until something may have happened, for `limit` at most.
    pub(super) fn wait<'a>(&'a self, mut state: Guard<'a>, limit: Duration) -> Guard<'a> {
        if state.is_polling {
            let waited = self.changed.wait_timeout(state, limit);
            return waited.unwrap_or_else(PoisonError::into_inner).0;
        }
        state.is_polling = true;
        drop(state);
        // A failure, such as a hang-up, shows again at the next read.
        _ = self.hold.wait(limit);
        let mut state = self.lock();
        state.is_polling = false;
        self.wake_sleepers();
        state
    }

    /// Gives the lock up until another thread has done something.
    #[cfg(any(unix, feature = "event-stream"))]
    pub(super) fn sleep<'a>(&'a self, state: Guard<'a>) -> Guard<'a> {
        self.changed.wait(state).unwrap_or_else(PoisonError::into_inner)
    }

    /// Writes `bytes` as one unit, after all that was written before.
    pub(super) fn draw(&self, bytes: Vec<u8>) -> io::Result<()> {
        if bytes.is_empty() {
            return Ok(());
        }
        // While another thread has the lock, it may be leaving the alternate screen.
        let state = self.lock();
        let unit = self.hold.send(bytes);
        drop(state);
        Ok(self.hold.flush(unit, Deadline::after(Duration::MAX))?)
    }

    /// Reads without waiting, and says whether there is an event to take.
    pub(super) fn look_for_event(&self, state: &mut State) -> Result<bool, Error> {
        for _ in 0..MAX_READS {
            match state.catch_up() {
                Holder::Program if state.has_events() => return Ok(true),
                Holder::Program => {}
                Holder::Borrower | Holder::Interruption | Holder::Shell => return Ok(false),
                Holder::Nobody => return Err(Error::Closed),
            }
            if self.read(state)? == Found::Nothing {
                break;
            }
        }
        Ok(state.has_events())
    }

    /// The next event, if there is one without waiting.
    pub(super) fn take_event(&self, state: &mut State) -> Result<Option<Event>, Error> {
        let event = loop {
            match self.look_for_event(state) {
                Ok(true) => {}
                Ok(false) => break None,
                Err(Error::Closed) => {
                    state.inbox.flush();
                    break Some(state.pop_event().unwrap_or(Event::Closed));
                }
                Err(error) => return Err(error),
            }
            if let Some(event) = state.pop_event() {
                #[cfg(feature = "crossterm")]
                state.follow_focus(&event);
                break Some(event);
            }
        };
        if event.is_none() {
            state.audience.clear_readable();
        }
        self.publish(state);
        if state.has_watcher {
            self.wake_sleepers();
        }
        Ok(event)
    }

    /// Sends `request` as one batch, and returns its replies. Input is kept for the events.
    pub(super) fn exchange(
        &self,
        request: &str,
        deadline: Deadline,
    ) -> Result<Vec<RawReply>, Error> {
        let mut state = self.lock();
        let mut sent = None;
        let outcome = loop {
            match self.advance_exchange(&mut state, request, &mut sent) {
                Ok(false) => {}
                outcome => break outcome,
            }
            if let Err(error) = state.check_limits(deadline) {
                break Err(error);
            }
            let now = state.clock.elapsed();
            let hold_off = state.inbox.batches.hold_off(now).unwrap_or(Duration::MAX);
            state = self.wait(state, deadline.remaining().min(hold_off));
        };
        let replies = sent.map(|sent| state.inbox.batches.take_replies(sent.ticket));
        // Keys or a signal may have come meanwhile, for a thread that waits for events.
        self.wake_all(&mut state);
        outcome.map(|_| replies.unwrap_or_default())
    }

    /// Returns whether all the replies have come.
    fn advance_exchange(
        &self,
        state: &mut State,
        request: &str,
        sent: &mut Option<Sent>,
    ) -> Result<bool, Error> {
        match state.catch_up() {
            Holder::Program => {}
            Holder::Interruption | Holder::Shell => return Ok(false),
            Holder::Borrower => return Err(Error::Shared),
            Holder::Nobody => return Err(Error::Closed),
        }
        // The session has been away since, and the replies may have gone to the shell.
        if let Some(void) = sent.take_if(|sent| sent.epoch != state.epoch) {
            state.inbox.batches.take_replies(void.ticket);
        }
        self.read(state)?;
        if sent.is_none() {
            let epoch = state.epoch;
            *sent = state.send(request)?.map(|ticket| Sent { ticket, epoch });
        }
        Ok(sent.is_some_and(|sent| state.inbox.batches.is_answered(sent.ticket)))
    }

    fn read(&self, state: &mut State) -> Result<Found, Error> {
        let had_events = state.has_events();
        let found = state.read()?;
        if found == Found::Bytes || state.has_events() != had_events {
            self.wake_all(state);
        }
        Ok(found)
    }
}
