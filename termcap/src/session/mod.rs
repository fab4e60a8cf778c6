//! A terminal held in raw mode.

#[cfg(feature = "crossterm")]
mod crossterm;
mod descriptor;
mod events;
mod latest;
mod modes;
mod open;
mod pause;
mod queries;
#[cfg(feature = "ratatui")]
mod ratatui;
mod shared;
mod state;
#[cfg(feature = "event-stream")]
mod stream;
mod switches;
#[cfg(any(unix, feature = "event-stream"))]
mod watcher;

use std::fmt;
use std::io::{self, Write};
use std::sync::Arc;
use std::time::Duration;

use termcap_db::Features;
use termcap_query::{Assembler, Window};

use self::latest::Latest;
pub use self::pause::Pause;
#[cfg(feature = "ratatui")]
pub use self::ratatui::SessionBackend;
use self::shared::Shared;
#[cfg(feature = "event-stream")]
pub use self::stream::EventStream;
use crate::profile::Profile;

/// A terminal held in raw mode, with live queries and events. Dropping it restores everything.
///
/// A full-screen program opens one with `Options::for_tui().session()`. However the program ends or
/// stops, by a panic, an exit or a signal, the terminal is restored first. If the program goes on,
/// it has the terminal again. A process has one session on a terminal at a time, and
/// [`handle`](Self::handle) lets several threads use it.
///
/// Output is processed as before, so `\n` still starts a new line. Ctrl-C and Ctrl-Z are only keys.
///
/// ```no_run
/// use termcap::{Event, Session, Switch};
///
/// let mut session = Session::open()?;
/// session.switch_on(Switch::ThemeNotifications)?;
/// loop {
///     match session.next_event()? {
///         Event::Theme(theme) => println!("The theme is now {theme}."),
///         Event::Interrupt | Event::Closed => break,
///         _ => {}
///     }
/// }
/// # std::io::Result::Ok(())
/// ```
pub struct Session {
    shared: Arc<Shared>,
    profile: Latest,
    role: Role,
    /// The start of a sequence whose rest has not been written yet.
    output: Assembler,
    /// The event that [`poll`](Self::poll) has found, for [`read`](Self::read).
    #[cfg(feature = "crossterm")]
    polled: Option<::crossterm::event::Event>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Owner,
    Handle,
    /// An owner that has ended the session.
    Closed,
}

impl Session {
    fn new(shared: Arc<Shared>, role: Role) -> Self {
        Self {
            profile: Latest::new(shared.profile()),
            shared,
            role,
            output: Assembler::default(),
            #[cfg(feature = "crossterm")]
            polled: None,
        }
    }

    /// Another way into this session, for another thread. It has all the same methods.
    ///
    /// One thread can wait for events while others draw, query or pause. Each reply goes to the
    /// thread that asked, and each event to one thread that is waiting for events. Only the original
    /// restores the terminal when it is dropped. Its handles then get
    /// [`Event::Closed`](crate::Event::Closed) from every call, so a loop must end on that event.
    ///
    /// ```no_run
    #[doc = include_str!("../../examples/event_thread.rs")]
    /// ```
    pub fn handle(&self) -> Self {
        Self::new(Arc::clone(&self.shared), Role::Handle)
    }

    /// What is known of the terminal. Its theme and size follow the events, whichever thread takes them.
    ///
    /// Each version of the profile that this has returned takes about 2 KB, until this value is used to
    /// read, write, query or set overrides.
    pub fn profile(&self) -> &Profile {
        self.profile.lend(self.shared.profile())
    }

    /// The same as [`profile`](Self::profile), which is always up to date.
    #[doc(hidden)]
    pub fn update_profile(&mut self) -> &Profile {
        self.profile.free_older();
        self.profile()
    }

    /// The window's size now, from the system. Where the system does not know it, from the profile.
    pub fn window(&self) -> Window {
        let window = self.shared.lock().tty.window();
        if window.cells.is_some() {
            return window;
        }
        let known = self.shared.profile();
        Window::new(known.columns().unwrap_or(0), known.rows().unwrap_or(0))
    }

    /// Replaces the overrides, as [`Profile::set_overrides`] does.
    pub fn set_overrides(&mut self, force: impl Into<Features>, suppress: impl Into<Features>) {
        self.profile.free_older();
        let mut state = self.shared.lock();
        state.set_overrides(force.into(), suppress.into());
        self.shared.publish(&state);
    }

    /// Detects anew, as after a multiplexer has been attached to another terminal.
    pub fn redetect(&mut self, timeout: Duration) -> io::Result<&Profile> {
        let mut state = self.shared.lock();
        let detected = state.redetect(timeout);
        self.shared.publish(&state);
        self.shared.wake_all(&mut state);
        drop(state);
        detected?;
        Ok(self.update_profile())
    }

    /// Restores the terminal as dropping does, and returns the input that was read but not delivered.
    /// On a [`handle`](Self::handle) it does nothing.
    pub fn close(mut self) -> io::Result<Vec<u8>> {
        self.end()
    }

    fn end(&mut self) -> io::Result<Vec<u8>> {
        if self.role != Role::Owner || self.shared.hold.is_inherited() {
            return Ok(Vec::new());
        }
        self.role = Role::Closed;
        let mut state = self.shared.lock();
        let closed = state.close();
        self.shared.wake_all(&mut state);
        closed
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        _ = self.end();
    }
}

/// Writes in turn with every other thread's frames, queries and switches, so that no sequence is cut
/// by another. The start of a sequence waits for its rest, or for a flush.
///
/// As with any terminal, a write blocks for as long as the terminal holds output back. While the
/// session is away from the terminal, as during a [pause](Session::pause), output is dropped.
impl Write for Session {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.profile.free_older();
        self.shared.draw(self.output.push(bytes))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.shared.draw(self.output.take_rest())
    }
}

/// Shows no input.
impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session")
            .field("profile", self.profile())
            .field("role", &self.role)
            .finish_non_exhaustive()
    }
}
