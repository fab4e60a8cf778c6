//! The modes that a session has switched on, and leaving the terminal as it was found.

use std::io;
use std::sync::Once;

use termcap_db::Question;
use termcap_parse::{Mode, ModeState, Query, Reply};
use termcap_query::{Deadline, Error, GRACE, Tty, Typeahead};

use super::shared::{Hold, State};
use super::{SWITCH_TIMEOUT, Session};
use crate::output::Switch;
use crate::profile::{Profile, Status};

const ALTERNATE_SCREEN: Mode = Mode(1049);

/// Each shows the other screen and leaves it as it is.
const TO_ALTERNATE: &str = "\x1b[?47h";
const TO_MAIN: &str = "\x1b[?47l";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Screen {
    Main,
    Alternate,
}

#[derive(Debug, Default)]
pub(super) struct Switches {
    /// The alternate screen comes first, since the keyboard's setting belongs to a screen.
    on: Vec<Switch>,
    /// The screen on which the keyboard was switched, where the terminal tells.
    keyboard_screen: Option<Screen>,
}

impl Switches {
    #[cfg(feature = "ratatui")]
    pub(super) fn has(&self, switch: Switch) -> bool {
        self.on.contains(&switch)
    }

    /// For a session that entered the alternate screen before it detected.
    pub(super) fn on_alternate_screen() -> Self {
        leave_before_a_panics_message();
        Self { on: vec![Switch::AlternateScreen], keyboard_screen: None }
    }
}

fn is_keyboard(switch: Switch) -> bool {
    matches!(switch, Switch::KittyKeyboard | Switch::KeyReleases)
}

/// Whether it has the terminal send something that would be junk to a shell.
fn reports(switch: Switch) -> bool {
    use Switch::*;
    is_keyboard(switch)
        || matches!(
            switch,
            ThemeNotifications
                | InBandResize
                | VisibilityReports
                | FocusEvents
                | Mouse
                | MouseMotion
        )
}

impl Session {
    /// Switches a mode on until the session ends, and says whether it was switched on: see [`Switch`].
    ///
    /// It is undone on drop, on a panic, and when a signal ends or stops the process. A mode that
    /// was on before the session stays on after it.
    pub fn switch_on(&mut self, switch: Switch) -> io::Result<bool> {
        let mut state = self.shared.lock();
        let works = switch.works_in(&state.listener.profile);
        if works && !state.switches.on.contains(&switch) {
            let mut on = state.switches.on.clone();
            on.insert(if switch == Switch::AlternateScreen { 0 } else { on.len() }, switch);
            state.switch_to(on)?;
            self.shared.notify();
        }
        Ok(works)
    }

    /// Switches off a mode that this session switched on.
    pub fn switch_off(&mut self, switch: Switch) -> io::Result<()> {
        let mut state = self.shared.lock();
        let on = state.switches.on.iter().copied().filter(|&own| own != switch).collect();
        state.switch_to(on).map(|()| self.shared.notify())
    }

    /// Gives the terminal back as it was found, runs `away`, and takes it again with all its modes.
    /// The next event is [`Event::Resume`](crate::Event::Resume). Meanwhile, other threads get no events and cannot query.
    ///
    /// ```no_run
    /// # let mut session = termcap::Session::open()?;
    /// session.suspend(|| std::process::Command::new("vi").arg("notes.txt").status())??;
    /// # std::io::Result::Ok(())
    /// ```
    pub fn suspend<T>(&mut self, away: impl FnOnce() -> T) -> io::Result<T> {
        let on = self.leave()?;
        let result = away();
        self.come_back(on).map(|()| result)
    }

    /// Stops the job as Ctrl-Z does in a shell, and returns after `fg`, as [`suspend`](Self::suspend)
    /// does. In a session Ctrl-Z is only a key. Windows has no jobs, and gives an error.
    pub fn stop(&mut self) -> io::Result<()> {
        let on = self.leave()?;
        let stopped = self.shared.lock().tty.stop_job();
        self.come_back(on).and(stopped.map_err(Into::into))
    }

    /// Returns the modes that were on.
    fn leave(&self) -> io::Result<Vec<Switch>> {
        let mut state = self.shared.lock();
        state.check_held()?;
        let on = state.switches.on.clone();
        state.wind_down()?;
        state.hold = Hold::Suspended;
        self.shared.notify();
        Ok(on)
    }

    fn come_back(&self, on: Vec<Switch>) -> io::Result<()> {
        let mut state = self.shared.lock();
        if state.hold == Hold::Closed {
            return Err(Error::Closed.into());
        }
        state.hold = Hold::Held;
        self.shared.notify();
        state.tty.turn(Deadline::after(SWITCH_TIMEOUT), Typeahead::Take)?.keep_raw()?;
        state.announce_resume();
        state.switch_to(on)
    }
}

impl State {
    fn profile(&self) -> &Profile {
        &self.listener.profile
    }

    /// Keeps what both lists start with, undoes the rest in reverse, and does the new rest.
    fn switch_to(&mut self, on: Vec<Switch>) -> io::Result<()> {
        self.check_held()?;
        let old = std::mem::replace(&mut self.switches.on, on.clone());
        let kept = old.iter().zip(&on).take_while(|(old, new)| old == new).count();
        let text = self.undoing(&old[kept..]) + &doing(&on[kept..]);
        let (leaving, returning) = (self.undoing(&on), doing(&on));
        self.tty.set_restore_sequences(leaving.as_bytes(), returning.as_bytes());
        if on.contains(&Switch::AlternateScreen) {
            leave_before_a_panics_message();
        }
        if !text.is_empty() {
            self.tty.write(text.as_bytes(), Deadline::after(SWITCH_TIMEOUT))?;
        }
        if on[kept..].iter().copied().any(is_keyboard) {
            self.switches.keyboard_screen = match on[0] {
                Switch::AlternateScreen => Some(Screen::Alternate),
                _ => self.screen(self.grace()),
            };
        }
        Ok(())
    }

    fn undoing(&self, switches: &[Switch]) -> String {
        let own = switches.iter().rev().filter(|switch| !switch.was_on(self.profile()));
        own.map(|switch| switch.off()).collect()
    }

    /// A terminal that has answered will again, though a busy one takes its time.
    fn grace(&self) -> Deadline {
        Deadline::after(if self.can_ask() { SWITCH_TIMEOUT } else { GRACE })
    }

    fn can_ask(&self) -> bool {
        self.profile().rounds() > 0 && self.profile().status() != Status::Timeout
    }

    fn screen(&mut self, deadline: Deadline) -> Option<Screen> {
        if !self.can_ask() || self.profile().answers(Question::Modes) != Some(true) {
            return None;
        }
        let ticket = self.send(&Query::Mode(ALTERNATE_SCREEN).to_string(), deadline).ok()?;
        _ = self.await_batches(deadline);
        self.listener.batches.take_replies(ticket).iter().find_map(|(reply, _)| match reply {
            Reply::Mode(ALTERNATE_SCREEN, ModeState::Set) => Some(Screen::Alternate),
            Reply::Mode(ALTERNATE_SCREEN, ModeState::Reset) => Some(Screen::Main),
            _ => None,
        })
    }

    /// Reports that are on their way when their mode goes off must not reach the shell. Another
    /// library may have restored the tty by now, so it is made raw for as long as they take.
    pub(super) fn wind_down(&mut self) -> io::Result<()> {
        let on = std::mem::take(&mut self.switches.on);
        let on = if self.tty.is_away() { Vec::new() } else { on };
        if !on.is_empty() || !self.listener.batches.is_empty() {
            let found = self.tty.borrow_raw();
            let off = if found.is_ok() { self.final_undoing(&on) } else { self.undoing(&on) };
            let deadline = self.grace();
            if found.is_ok() && on.iter().copied().any(reports) && self.can_ask() {
                _ = self.send(&off, deadline);
            } else if !off.is_empty() {
                _ = self.tty.write(off.as_bytes(), deadline);
            }
            self.tty.set_restore_sequences(b"", b"");
            if let Ok(found) = found {
                _ = self.await_batches(deadline);
                _ = self.tty.give_back(found);
            }
        }
        self.listener.forget_batches();
        match self.tty.restore() {
            Err(Error::Closed) => Ok(()),
            restored => Ok(restored?),
        }
    }

    /// Another library may have changed the screen meanwhile. Leaving the alternate one twice would
    /// move the cursor back, and the keyboard has to be undone on the screen where it was switched.
    fn final_undoing(&mut self, on: &[Switch]) -> String {
        let hangs_on_screen =
            |&switch: &Switch| is_keyboard(switch) || switch == Switch::AlternateScreen;
        let now = on.iter().any(hangs_on_screen).then(|| self.screen(self.grace())).flatten();
        let undo = |&switch: &Switch| match (self.switches.keyboard_screen, now) {
            (_, Some(Screen::Main)) if switch == Switch::AlternateScreen => String::new(),
            (Some(Screen::Alternate), Some(Screen::Main)) if is_keyboard(switch) => {
                [TO_ALTERNATE, switch.off(), TO_MAIN].concat()
            }
            (Some(Screen::Main), Some(Screen::Alternate)) if is_keyboard(switch) => {
                [TO_MAIN, switch.off(), TO_ALTERNATE].concat()
            }
            _ => self.undoing(&[switch]),
        };
        on.iter().rev().map(undo).collect()
    }
}

fn doing(switches: &[Switch]) -> String {
    switches.iter().map(|switch| switch.on()).collect()
}

/// A message that is printed on the alternate screen vanishes with it. If the program lives on,
/// the session comes back at its next look for events.
fn leave_before_a_panics_message() {
    static HOOKED: Once = Once::new();
    if !std::thread::panicking() {
        HOOKED.call_once(|| {
            let earlier = std::panic::take_hook();
            std::panic::set_hook(Box::new(move |info| {
                Tty::restore_held();
                earlier(info);
            }));
        });
    }
}
