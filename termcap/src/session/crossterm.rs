//! For programs that are written against crossterm's events.

use std::io;
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};
use crossterm::terminal;
use termcap_parse::inbox::Inbox;
use termcap_parse::input::Cut;
use termcap_query::{Deadline, Error, Tty, Typeahead};

use super::Session;
use crate::driver::share;
use crate::listener;
use crate::machine::MAX_INPUT_LEN;
use crate::profile::Profile;
use crate::setup::{Distance, Options, Target};

/// How long the rest of a paste is waited for, after the last reply.
const REST_TIMEOUT: Duration = Duration::from_secs(2);

/// # In place of `crossterm::event`
///
/// These need the cargo feature `crossterm`, and a session that was opened with
/// [`for_tui`](Options::for_tui) or [`decode_input`](Options::decode_input).
impl Session {
    /// Like `crossterm::event::poll`: whether [`read`](Self::read) has an event, within `timeout`.
    pub fn poll(&mut self, timeout: Duration) -> io::Result<bool> {
        self.check_decodes()?;
        if self.polled.is_none() {
            let event = self.poll_event(timeout)?;
            self.polled = event.map(|event| self.as_crossterms(event)).transpose()?;
        }
        Ok(self.polled.is_some())
    }

    /// Like `crossterm::event::read`: waits for the next event.
    ///
    /// crossterm has no event for a new theme, a resume or a change of visibility. Each comes as a
    /// `Resize` to the present size, on which a program draws again, with [`profile`](Self::profile)
    /// up to date. To tell them apart, call [`next_event`](Self::next_event) instead. It is an
    /// error if the terminal has hung up or the session has ended.
    pub fn read(&mut self) -> io::Result<Event> {
        loop {
            self.poll(Duration::MAX)?;
            if let Some(event) = self.polled.take() {
                return Ok(event);
            }
        }
    }

    pub(super) fn check_decodes(&self) -> io::Result<()> {
        if self.shared.lock().options.cut == Cut::Keys {
            return Ok(());
        }
        let reason = "the session was opened with neither for_tui nor decode_input";
        Err(io::Error::new(io::ErrorKind::InvalidInput, reason))
    }

    pub(super) fn as_crossterms(&self, event: listener::Event) -> io::Result<Event> {
        match event {
            listener::Event::Crossterm(event) => Ok(event),
            listener::Event::Closed => Err(Error::Closed.into()),
            _ => {
                let cells = self.window().cells;
                Ok(cells.map_or(Event::Resize(0, 0), |it| Event::Resize(it.width, it.height)))
            }
        }
    }
}

impl Options {
    /// Detects in a program that reads with `crossterm::event`, and returns the facts with all that
    /// was typed until they came. Handle those events first, then go on with `event::read`.
    ///
    /// A paste or a mouse report that is still arriving is read to its end, for up to 2 s and 1 MiB.
    ///
    /// Call it while no other thread reads events. It may be called in raw mode or not. To follow
    /// the theme, call it again with [`Need::THEME`](crate::Need::THEME) whenever the window gains
    /// the focus. Do not switch on theme notifications, which crossterm's reader cannot take.
    ///
    /// It would take a late reply for keys too, so the default timeout here is 2 s. This method needs
    /// the cargo feature `crossterm`.
    ///
    /// ```no_run
    /// crossterm::terminal::enable_raw_mode()?;
    /// let (term, typed) = termcap::Options::new().detect_for_crossterm()?;
    /// let mut typed = typed.into_iter();
    /// let first = typed.next().map_or_else(crossterm::event::read, Ok)?;
    /// # std::io::Result::Ok(())
    /// ```
    pub fn detect_for_crossterm(&self) -> io::Result<(Profile, Vec<Event>)> {
        let was_raw = terminal::is_raw_mode_enabled()?;
        terminal::enable_raw_mode()?;
        let found = self.detect_in_raw_mode();
        if was_raw { found } else { terminal::disable_raw_mode().and(found) }
    }

    fn detect_in_raw_mode(&self) -> io::Result<(Profile, Vec<Event>)> {
        // What crossterm holds already is older than anything in the tty.
        let mut events = Vec::new();
        while event::poll(Duration::ZERO)? {
            // Before raw mode the tty turned Enter into a line feed.
            let line_feed = Event::Key(KeyEvent::new(KeyCode::Char('j'), KeyModifiers::CONTROL));
            let event = event::read()?;
            events.push(if event == line_feed { Event::Key(KeyCode::Enter.into()) } else { event });
        }
        let mut options = self.clone().typeahead(Typeahead::Take).own_terminal().decode_input();
        options.target = Target::Controlling;
        options.distance = Distance::PerhapsFar;
        let mut result = options.run_on_target().into_result();
        share(self, &result);
        let mut inbox = listener::open_inbox(&mut result, Duration::ZERO);
        read_the_rest(&mut inbox);
        inbox.flush();
        while let Some(event) = listener::take_event(&mut inbox, &mut result.profile) {
            if let listener::Event::Crossterm(event) = event {
                events.push(event);
            }
        }
        Ok((result.profile, events))
    }
}

/// The probe may end in the middle of a key, a mouse report or a paste. crossterm would take the rest
/// of it for keys.
fn read_the_rest(inbox: &mut Inbox) {
    if inbox.rest_due_by().is_none() {
        return;
    }
    let Ok(mut tty) = Tty::controlling() else { return };
    let deadline = Deadline::after(REST_TIMEOUT);
    let mut buffer = [0; 4096];
    let mut total = 0;
    while let Some(due) = inbox.rest_due_by() {
        let limit = due.min(REST_TIMEOUT).saturating_sub(deadline.elapsed());
        if limit.is_zero() || total >= MAX_INPUT_LEN {
            return;
        }
        let Ok(count) = tty.read(&mut buffer, limit) else { return };
        inbox.feed(&buffer[..count], deadline.elapsed());
        total += count;
    }
}
