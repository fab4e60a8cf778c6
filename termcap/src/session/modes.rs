//! Switching modes, and switching them all off in good order before the terminal is left.

use std::io;
use std::time::Duration;

use termcap_db::Question;
use termcap_parse::input::KeyStyle;
use termcap_parse::{Mode, ModeState, Query, Reply};
use termcap_query::{Deadline, Error, GRACE, Holder, Restoring};

use super::Session;
use super::state::State;
use super::switches::{Screen, Switches};
use crate::output::Switch;
use crate::profile::Status;

const ALTERNATE_SCREEN: Mode = Mode(1049);

/// How long a caller waits for a change of mode to go out. It stays in the queue after that.
const SWITCH_TIMEOUT: Duration = Duration::from_secs(2);

/// How long a terminal that has answered before gets to work through its output and answer again.
const CONFIRMATION_TIMEOUT: Duration = Duration::from_secs(5);

/// On a link that is faster than this, hardly a key can be typed during a round trip.
const FAST_LINK: Duration = Duration::from_millis(25);

/// How long after one report the next is likely, beyond a round trip.
const RUN_OF_REPORTS: Duration = Duration::from_millis(500);

impl Session {
    /// Switches a mode on until the session ends, and says whether it was switched on: see [`Switch`].
    ///
    /// It is undone whenever the session leaves the terminal, and done again when it returns. A mode
    /// that was on before the session stays on after it.
    pub fn switch_on(&mut self, switch: Switch) -> io::Result<bool> {
        let Some(setting) = switch.setting(self.profile()) else { return Ok(false) };
        self.change_switches(|old| (!old.has(switch)).then(|| old.with(setting)))?;
        Ok(setting.may_work(self.profile()))
    }

    /// Switches off a mode that this session switched on.
    pub fn switch_off(&mut self, switch: Switch) -> io::Result<()> {
        self.change_switches(|old| old.has(switch).then(|| old.without(switch)))
    }

    fn change_switches(
        &self,
        change: impl FnOnce(&Switches) -> Option<Switches>,
    ) -> io::Result<()> {
        let mut state = self.shared.lock();
        if state.catch_up() == Holder::Nobody {
            return Err(Error::Closed.into());
        }
        let Some(new) = change(&state.switches) else { return Ok(()) };
        let sequences = state.switches.change_to(&new);
        let unit = state.hold.switch(sequences.into(), new.restoring());
        let style =
            if new.has(Switch::DistinctKeys) { KeyStyle::Unified } else { KeyStyle::AsSent };
        state.inbox.set_key_style(style);
        let old = std::mem::replace(&mut state.switches, new);
        state.note_keyboard_screen(&old);
        if state.switches.bring_more_reports_than(&old) {
            state.inbox.last_report = Some(state.clock.elapsed());
        }
        self.shared.wake_all(&mut state);
        drop(state);
        match self.shared.hold.flush(unit, Deadline::after(SWITCH_TIMEOUT)) {
            Ok(()) | Err(Error::TimedOut) => Ok(()),
            Err(error) => Err(error.into()),
        }
    }
}

impl State {
    /// Leaves the terminal to another program.
    pub(super) fn lend(&mut self) {
        // Keys that are typed from now on are meant for the borrower, and must not come back later.
        self.inbox.discards_input = true;
        self.wind_down();
        self.inbox.discards_input = false;
        self.hold.lend();
        // Nothing is written now. The hold switches the modes on again when the session returns.
        self.hold.switch(Vec::new(), self.switches.restoring());
        _ = self.hold.write_some();
    }

    /// Ends the session, and returns the input that was not delivered.
    pub(super) fn close(&mut self) -> io::Result<Vec<u8>> {
        self.wind_down();
        match self.tty.restore() {
            Ok(()) | Err(Error::Closed) => Ok(self.inbox.take_input()),
            Err(error) => Err(error.into()),
        }
    }

    /// Switches every mode off, and reads the replies and reports that are still on their way, so
    /// that none reaches the shell. A signal or a panic has no time for this.
    ///
    /// Keys that are typed meanwhile cannot be left for the next reader. So on a slow link it waits
    /// only for what is likely to come.
    fn wind_down(&mut self) {
        if self.catch_up() != Holder::Program {
            return;
        }
        if self.switches.is_empty() && self.inbox.batches.is_empty() {
            return;
        }
        // Another library may have restored the tty by now.
        let Ok(found) = self.tty.borrow_raw() else { return };
        let deadline = self.confirmation_deadline();
        let hangs_on_screen =
            self.switches.has(Switch::AlternateScreen) || self.switches.sets_keyboard();
        let is_fast = self.round_trip() < FAST_LINK;
        let checks_screen = hangs_on_screen && (is_fast || found.was_changed_by_another());
        let screen = if checks_screen { self.screen(deadline) } else { None };
        let off = self.switches.undoing_from(screen);
        // With every mode off, a signal has nothing left to restore.
        self.hold.switch(off.into(), Restoring::default());
        _ = self.hold.write_some();
        let awaits_reports = self.switches.bring_reports() && (is_fast || self.expects_report());
        if awaits_reports && self.can_ask() && !deadline.has_passed() {
            // An empty batch is DA1 alone, whose reply comes after any report that is on its way.
            _ = self.exchange_alone("", deadline);
        }
        _ = self.await_replies(deadline);
        self.inbox.forget_batches();
        _ = self.tty.give_back(found);
    }

    /// The key that ended the program has yet to be released, or the mouse is still moving.
    fn expects_report(&self) -> bool {
        let is_recent = |at| self.clock.elapsed() < at + self.round_trip() + RUN_OF_REPORTS;
        self.switches.has(Switch::KeyReleases) || self.inbox.last_report.is_some_and(is_recent)
    }

    fn round_trip(&self) -> Duration {
        self.profile.elapsed() / self.profile.rounds().max(1).into()
    }

    fn note_keyboard_screen(&mut self, old: &Switches) {
        let is_on_alternate = self.switches.has(Switch::AlternateScreen);
        let has_moved = !old.sets_keyboard() || old.has(Switch::AlternateScreen) != is_on_alternate;
        if self.switches.sets_keyboard() && has_moved {
            self.switches.keyboard_screen = if is_on_alternate {
                Some(Screen::Alternate)
            } else {
                self.screen(self.confirmation_deadline())
            };
        }
    }

    fn confirmation_deadline(&self) -> Deadline {
        Deadline::after(if self.can_ask() { CONFIRMATION_TIMEOUT } else { GRACE })
    }

    fn can_ask(&self) -> bool {
        self.profile.rounds() > 0 && self.profile.status() != Status::Timeout
    }

    fn screen(&mut self, deadline: Deadline) -> Option<Screen> {
        if !self.can_ask() || self.profile.answers(Question::Modes) != Some(true) {
            return None;
        }
        let request = Query::Mode(ALTERNATE_SCREEN).to_string();
        self.exchange_alone(&request, deadline).ok()?.iter().find_map(|(reply, _)| match reply {
            Reply::Mode(ALTERNATE_SCREEN, ModeState::Set) => Some(Screen::Alternate),
            Reply::Mode(ALTERNATE_SCREEN, ModeState::Reset) => Some(Screen::Main),
            _ => None,
        })
    }
}
