//! What a session knows, and each step of reading and asking that keeps the session's lock.

use std::time::{Duration, Instant};

use termcap_db::Features;
use termcap_parse::inbox::{Inbox, RawReply, Ticket};
use termcap_query::{Audience, Deadline, Epoch, Error, GRACE, Hold, Holder, Tty};

use super::switches::Switches;
use crate::listener::{self, Event};
use crate::output::Switch;
use crate::profile::{Profile, Status};
use crate::setup::{Options, Purpose};

pub(super) struct State {
    pub(super) tty: Tty,
    pub(super) hold: Hold,
    pub(super) options: Options,
    pub(super) profile: Profile,
    pub(super) inbox: Inbox,
    pub(super) switches: Switches,
    pub(super) audience: Audience,
    pub(super) clock: Instant,
    /// The hold's epoch at the last look. Another one means that the session has been away since.
    pub(super) epoch: Epoch,
    /// Whether a thread is waiting for the tty, with the lock released.
    pub(super) is_polling: bool,
    /// Whether the thread that waits on behalf of the audience has been started.
    pub(super) has_watcher: bool,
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
        if standing.holder == Holder::Program && standing.epoch != self.epoch {
            self.epoch = standing.epoch;
            self.on_return();
        }
        standing.holder
    }

    fn on_return(&mut self) {
        // Replies that were due get about as long as detection took.
        self.inbox.resume(self.profile.elapsed().saturating_mul(2).max(GRACE));
        if self.switches.bring_reports() {
            self.inbox.last_report = Some(self.clock.elapsed());
        }
        // No change of theme was reported meanwhile.
        if self.options.purpose == Purpose::Tui || self.switches.has(Switch::ThemeNotifications) {
            self.inbox.recheck_theme();
        }
    }

    pub(super) fn has_events(&self) -> bool {
        !self.inbox.is_empty()
    }

    pub(super) fn pop_event(&mut self) -> Option<Event> {
        listener::take_event(&mut self.inbox, &mut self.profile)
    }

    /// Reads once without waiting, and writes whatever is waiting to go out.
    pub(super) fn read(&mut self) -> Result<Found, Error> {
        let mut buffer = [0; 4096];
        let count = self.hold.read(&mut buffer)?;
        let now = self.clock.elapsed();
        self.inbox.feed(&buffer[..count], now);
        self.inbox.resize(listener::window_size(self.tty.window()));
        // Nothing is given up on while the tty may still hold the rest of it.
        if count == 0 {
            self.inbox.expire(now);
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
            self.inbox.recheck_theme();
        }
    }

    /// How soon there will be an event without any more input.
    pub(super) fn time_to_next_event(&mut self) -> Duration {
        if self.catch_up() != Holder::Program {
            return Duration::MAX;
        }
        self.inbox.next_wakeup(self.clock.elapsed()).unwrap_or(Duration::MAX)
    }

    /// Sends `request` as one batch. `None` means "not yet": the replies to an earlier batch may
    /// have gone to the shell, and this one's could be taken for them.
    pub(super) fn send(&mut self, request: &str) -> Result<Option<Ticket>, Error> {
        if self.profile.status() == Status::Unsupported {
            return Err(Error::Unsupported);
        }
        let now = self.clock.elapsed();
        if self.inbox.batches.hold_off(now).is_some() {
            return Ok(None);
        }
        let ticket = self.inbox.batches.send(request, now);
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
        let replies = self.inbox.batches.take_replies(ticket);
        answered.map(|()| replies)
    }

    /// Reads until every batch has been answered.
    pub(super) fn await_replies(&mut self, deadline: Deadline) -> Result<(), Error> {
        self.check_held()?;
        while !self.inbox.batches.is_empty() {
            self.check_limits(deadline)?;
            self.hold.wait_briefly(deadline.remaining())?;
            self.check_held()?;
            self.read()?;
        }
        Ok(())
    }

    pub(super) fn check_limits(&self, deadline: Deadline) -> Result<(), Error> {
        if self.inbox.is_full() {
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
        self.profile.set_overrides(force, suppress);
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
        let queries = self.inbox.take_output();
        if !queries.is_empty() {
            self.hold.send(queries);
        }
        self.hold.write_some()
    }
}
