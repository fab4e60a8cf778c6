//! What a session knows, and each step of reading and asking that keeps the session's lock.

use std::time::{Duration, Instant};

use termcap_db::Features;
use termcap_parse::batches::{RawReply, Ticket};
use termcap_query::{Deadline, Error, Hold, Holder, Tty};

use super::audience::Audience;
use super::switches::Switches;
#[cfg(feature = "crossterm")]
use crate::listener::Event;
use crate::listener::Listener;
use crate::output::Switch;
use crate::profile::Status;
use crate::setup::{Options, Purpose};

pub(super) struct State {
    pub(super) tty: Tty,
    pub(super) hold: Hold,
    pub(super) options: Options,
    pub(super) listener: Listener,
    pub(super) switches: Switches,
    pub(super) audience: Audience,
    pub(super) clock: Instant,
    /// How often the session had come back to the terminal when it last looked.
    pub(super) returns: u32,
    /// Whether a thread is waiting for the tty, with the lock released.
    pub(super) is_polling: bool,
}

/// What one look at the tty found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Found {
    /// There may be more.
    Bytes,
    Nothing,
}

impl State {
    /// Takes note if the session has been away and is back. Returns who has the terminal.
    pub(super) fn catch_up(&mut self) -> Holder {
        let standing = self.hold.standing();
        if standing.holder == Holder::Program && standing.returns != self.returns {
            self.returns = standing.returns;
            self.listener.resume();
            if self.switches.bring_reports() {
                self.listener.expect_reports(self.clock.elapsed());
            }
            // No change of theme was reported meanwhile.
            if self.options.purpose == Purpose::Tui || self.switches.has(Switch::ThemeNotifications)
            {
                self.listener.recheck_theme();
            }
        }
        standing.holder
    }

    /// Reads once without waiting, and writes whatever is waiting to go out.
    pub(super) fn read(&mut self) -> Result<Found, Error> {
        let mut buffer = [0; 4096];
        let count = self.hold.read(&mut buffer)?;
        let now = self.clock.elapsed();
        self.listener.feed(&buffer[..count], now);
        self.listener.resize(self.tty.window());
        // Nothing is given up on while the tty may still hold the rest of it.
        if count == 0 {
            self.listener.settle(now);
        }
        self.write_queries()?;
        Ok(if count == 0 { Found::Nothing } else { Found::Bytes })
    }

    /// Where the terminal reports no change of theme, a TUI asks whenever the user comes back to it.
    #[cfg(feature = "crossterm")]
    pub(super) fn follow_focus(&mut self, event: &Event) {
        let has_focus = *event == Event::Crossterm(crossterm::event::Event::FocusGained);
        let is_told = self.switches.has(Switch::ThemeNotifications);
        if has_focus && !is_told && self.options.purpose == Purpose::Tui {
            self.listener.recheck_theme();
        }
    }

    /// How soon there will be an event without any more input.
    pub(super) fn time_to_next_event(&mut self) -> Duration {
        if self.catch_up() != Holder::Program {
            return Duration::MAX;
        }
        self.listener.next_wakeup(self.clock.elapsed()).unwrap_or(Duration::MAX)
    }

    /// Sends `request` as one batch. `None` means "not yet": the replies to an earlier batch may
    /// have gone to the shell, and this one's could be taken for them.
    pub(super) fn send(&mut self, request: &str) -> Result<Option<Ticket>, Error> {
        if self.listener.profile().status() == Status::Unsupported {
            return Err(Error::Unsupported);
        }
        let now = self.clock.elapsed();
        if self.listener.batches().doubt_ends(now).is_some() {
            return Ok(None);
        }
        let ticket = self.listener.batches().send(request, now);
        self.write_queries()?;
        Ok(Some(ticket))
    }

    /// Like `Shared::exchange`, but no other thread reads or draws until the replies have come.
    pub(super) fn exchange_alone(
        &mut self,
        request: &str,
        deadline: Deadline,
    ) -> Result<Vec<RawReply>, Error> {
        self.await_replies(deadline)?;
        let ticket = self.send(request)?.ok_or(Error::TimedOut)?;
        let answered = self.await_replies(deadline);
        let replies = self.listener.batches().take_replies(ticket);
        answered.map(|()| replies)
    }

    /// Reads until every batch has been answered.
    pub(super) fn await_replies(&mut self, deadline: Deadline) -> Result<(), Error> {
        self.check_held()?;
        while !self.listener.batches().is_empty() {
            self.check_limits(deadline)?;
            self.hold.wait_briefly(deadline.remaining())?;
            self.check_held()?;
            self.read()?;
        }
        Ok(())
    }

    pub(super) fn check_limits(&self, deadline: Deadline) -> Result<(), Error> {
        if self.listener.is_full() {
            Err(Error::InputPending)
        } else if deadline.has_passed() {
            Err(Error::TimedOut)
        } else {
            Ok(())
        }
    }

    pub(super) fn set_overrides(&mut self, force: Features, suppress: Features) {
        self.options.force = force;
        self.options.suppress = suppress;
        self.listener.profile_mut().set_overrides(force, suppress);
    }

    fn check_held(&mut self) -> Result<(), Error> {
        match self.catch_up() {
            Holder::Program => Ok(()),
            Holder::Borrower | Holder::Interruption => Err(Error::Shared),
            Holder::Shell => Err(Error::Background),
            Holder::Nobody => Err(Error::Closed),
        }
    }

    fn write_queries(&mut self) -> Result<(), Error> {
        let queries = self.listener.take_output();
        if !queries.is_empty() {
            self.hold.send(queries);
        }
        self.hold.write_some()
    }
}
