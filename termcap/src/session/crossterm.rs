//! Detection in a program whose input crossterm reads.

use std::io;
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};

use termcap_query::Typeahead;

use crate::driver::share;
use crate::listener::{self, Listener};
use crate::profile::Profile;
use crate::setup::{Distance, Options, Target};

impl Options {
    /// Detects in a program that reads with `crossterm::event`, and returns the facts with all that
    /// was typed until they came. Handle those events first, then go on with `event::read`.
    ///
    /// Call it in raw mode, as after `ratatui::init`, while no other thread reads events. To follow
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
        // What crossterm holds already is older than anything in the tty.
        let mut events = Vec::new();
        while event::poll(Duration::ZERO)? {
            events.push(match event::read()? {
                // Before raw mode the tty turned Enter into a line feed.
                Event::Key(key)
                    if key == KeyEvent::new(KeyCode::Char('j'), KeyModifiers::CONTROL) =>
                {
                    Event::Key(KeyCode::Enter.into())
                }
                event => event,
            });
        }
        let mut options = self.clone().typeahead(Typeahead::Take).own_terminal();
        (options.target, options.distance) = (Target::Controlling, Distance::PerhapsFar);
        let result = options.decode_input().run_on_target().flushed().into_result();
        share(self, &result);
        let mut listener = Listener::after(result, Duration::ZERO);
        listener.flush();
        while let Some(listener::Event::Crossterm(event)) = listener.pop() {
            events.push(event);
        }
        Ok((listener.profile, events))
    }
}
