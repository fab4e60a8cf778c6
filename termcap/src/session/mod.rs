//! A terminal held in raw mode.

#[cfg(feature = "crossterm")]
mod crossterm;
mod events;
#[cfg(all(feature = "ratatui", feature = "width"))]
mod grid;
mod queries;
#[cfg(feature = "ratatui")]
mod ratatui;
#[cfg(feature = "ratatui")]
mod screen;
mod shared;
mod switches;

use std::io::{self, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{fmt, mem};

use termcap_db::Features;
use termcap_parse::Parser;
use termcap_query::{Deadline, GRACE, Tenure, Tty, Typeahead, Window};

#[cfg(feature = "ratatui")]
pub use self::ratatui::SessionBackend;
use self::shared::{Hold, Shared};
use self::switches::Switches;
use crate::driver::{converse, endpoint, share};
use crate::listener::Listener;
use crate::machine::{Probe, ProbeResult};
use crate::output::Switch;
use crate::profile::Profile;
use crate::setup::{Options, Screen, Setup};

/// How long a change of mode may be held up by a terminal that takes no output.
const SWITCH_TIMEOUT: Duration = Duration::from_secs(2);

/// A terminal held in raw mode, with live queries and events. Dropping it restores everything.
///
/// Output is processed as before, so `\n` still starts a new line. Ctrl-C arrives as
/// [`Event::Interrupt`](crate::Event::Interrupt). A signal that ends or stops the process restores
/// the terminal first. A session can be sent to another thread, and
/// [`handle`](Self::handle) lets several threads use it at once.
///
/// ```no_run
/// use std::time::Duration;
/// use termcap::{Event, Session, Switch};
///
/// let mut session = Session::open()?;
/// session.switch_on(Switch::ThemeNotifications)?;
/// loop {
///     match session.next_event()? {
///         Event::Theme(_) => session.refresh_colors(Duration::from_millis(200))?,
///         Event::Interrupt | Event::Closed => break,
///         _ => {}
///     }
/// }
/// # std::io::Result::Ok(())
/// ```
pub struct Session {
    shared: Arc<Shared>,
    /// A copy of the shared one, so that it can be lent without the lock.
    profile: Profile,
    role: Role,
    /// The event that [`poll`](Self::poll) has found, for [`read`](Self::read).
    #[cfg(feature = "crossterm")]
    polled: Option<::crossterm::event::Event>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Owner,
    Handle,
}

impl Options {
    /// Opens a session and detects in it. Input that is waiting becomes its first event.
    ///
    /// It fails if there is no terminal, if the process is in the background, or if a password
    /// prompt or a pager has the terminal.
    pub fn session(&self) -> io::Result<Session> {
        self.await_input();
        Session::start(self, self.open()?)
    }

    /// Like [`session`](Self::session), on the terminal that `fd` refers to.
    #[cfg(unix)]
    pub fn session_on(&self, fd: impl std::os::fd::AsFd) -> io::Result<Session> {
        self.await_input();
        Session::start(self, Tty::from_fd(fd)?)
    }
}

impl Session {
    /// Opens a session on the controlling terminal, with the default options.
    pub fn open() -> io::Result<Self> {
        Options::new().controlling_terminal().session()
    }

    fn start(options: &Options, mut tty: Tty) -> io::Result<Self> {
        tty.set_tenure(if options.tenure == Tenure::Guest {
            Tenure::Incoming
        } else {
            options.tenure
        });
        let clock = Instant::now();
        let (result, held) = detect(options, &mut tty, Parser::new());
        held?;
        tty.set_tenure(Tenure::Owner);
        if tty.is_controlling() {
            share(options, &result);
        }
        let switches = if enters_alternate_screen(&result.setup) {
            Switches::on_alternate_screen()
        } else {
            Switches::default()
        };
        let listener = Listener::after(result, clock.elapsed());
        // By the time of a later detection, the program has drawn on the screen.
        let options = Options { screen: Screen::Kept, ..options.clone() };
        let shared = Arc::new(Shared::new(tty, options, listener, switches, clock)?);
        Ok(Self::new(shared, Role::Owner))
    }

    fn new(shared: Arc<Shared>, role: Role) -> Self {
        let profile = shared.lock().listener.profile.clone();
        Self {
            shared,
            profile,
            role,
            #[cfg(feature = "crossterm")]
            polled: None,
        }
    }

    /// Another way into this session, for another thread. It has all the same methods.
    ///
    /// One thread can wait for events while others draw, query or suspend. Each reply goes to the
    /// thread that asked, and each event to one thread that is waiting for events. Only the original
    /// restores the terminal when it is dropped; its handles then get [`Event::Closed`](crate::Event::Closed).
    ///
    /// ```no_run
    /// let mut session = termcap::Session::open()?;
    /// let mut events = session.handle();
    /// std::thread::spawn(move || while let Ok(event) = events.next_event() {
    ///     // Send it to the main thread.
    /// #   break;
    /// });
    /// let cursor = session.cursor_position(std::time::Duration::from_secs(1))?;
    /// # std::io::Result::Ok(())
    /// ```
    pub fn handle(&self) -> Self {
        Self::new(Arc::clone(&self.shared), Role::Handle)
    }

    /// What is known of the terminal. Its theme and size follow the events as they are delivered.
    ///
    /// If another thread takes the events, call [`update_profile`](Self::update_profile) first.
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// Brings [`profile`](Self::profile) up to date with the events that other threads have taken.
    pub fn update_profile(&mut self) -> &Profile {
        self.profile.clone_from(&self.shared.lock().listener.profile);
        &self.profile
    }

    /// The window's size now, from the system. Where the system does not know it, from the profile.
    pub fn window(&self) -> Window {
        let state = self.shared.lock();
        let known = &state.listener.profile;
        let fallback = Window::new(known.columns().unwrap_or(0), known.rows().unwrap_or(0));
        Some(state.tty.window()).filter(|window| window.cells.is_some()).unwrap_or(fallback)
    }

    /// Replaces the overrides, as [`Profile::set_overrides`] does.
    pub fn set_overrides(&mut self, force: impl Into<Features>, suppress: impl Into<Features>) {
        let (mut state, force, suppress) = (self.shared.lock(), force.into(), suppress.into());
        (state.options.force, state.options.suppress) = (force, suppress);
        state.listener.profile.set_overrides(force, suppress);
        self.profile.clone_from(&state.listener.profile);
    }

    /// Detects anew, as after a multiplexer has been attached to another terminal.
    pub fn redetect(&mut self, timeout: Duration) -> io::Result<&Profile> {
        let (deadline, mut guard) = (Deadline::after(timeout), self.shared.lock());
        let state = &mut *guard;
        state.check_held().and_then(|()| state.await_batches(deadline))?;
        let options = state.options.clone().timeout(deadline.remaining());
        let (mut result, held) =
            detect(&options, &mut state.tty, mem::take(&mut state.listener.parser));
        // The modes that are on by now include the session's own.
        result.profile.update(|facts| facts.switched_on = self.profile.facts.switched_on);
        state.listener.continue_after(result, state.clock.elapsed());
        self.shared.notify();
        drop(guard);
        held.map(|()| self.update_profile())
    }

    /// Restores the terminal as dropping does, and returns the input that was read but not delivered.
    /// On a [`handle`](Self::handle) it does nothing.
    pub fn close(self) -> io::Result<Vec<u8>> {
        self.end()
    }

    fn end(&self) -> io::Result<Vec<u8>> {
        let mut state = self.shared.lock();
        if self.role == Role::Handle || state.hold == Hold::Closed {
            return Ok(Vec::new());
        }
        let restored = state.wind_down();
        state.hold = Hold::Closed;
        self.shared.notify();
        restored.map(|()| state.listener.undelivered_input())
    }
}

fn enters_alternate_screen(setup: &Setup) -> bool {
    setup.screen == Screen::Cleared && !setup.env.is_dumb()
}

/// Also says whether the terminal is now held.
fn detect(options: &Options, tty: &mut Tty, parser: Parser) -> (ProbeResult, io::Result<()>) {
    let setup = Setup::new(options, endpoint(tty));
    let enters_alternate = enters_alternate_screen(&setup);
    let [enter, leave] =
        [Switch::on, Switch::off].map(|side| side(Switch::AlternateScreen).as_bytes());
    let mut probe = Probe::new(setup, parser);
    let mut deadline = Deadline::after(probe.timeout().length);
    let held =
        options.take_turn(&probe, tty, Typeahead::Take, &mut deadline).and_then(|mut turn| {
            if enters_alternate {
                turn.write(enter, deadline)?;
            }
            converse(&mut probe, &mut turn, deadline);
            if enters_alternate && turn.is_interrupted() {
                turn.write(leave, Deadline::after(GRACE))?;
            }
            turn.keep_raw()
        });
    if enters_alternate {
        tty.set_restore_sequences(leave, enter);
    }
    options.ask_tmux(&mut probe, deadline);
    (probe.into_result(), held.map_err(Into::into))
}

impl Drop for Session {
    fn drop(&mut self) {
        _ = self.end();
    }
}

/// Writes as to any terminal: with no deadline, for as long as the terminal holds output back.
impl Write for Session {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.shared.lock().tty.write(bytes, Deadline::after(Duration::MAX))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The tty itself. It is readable only for input, so an event loop is better served by
/// [`as_raw_fd`](std::os::fd::AsRawFd::as_raw_fd).
#[cfg(unix)]
impl std::os::fd::AsFd for Session {
    fn as_fd(&self) -> std::os::fd::BorrowedFd<'_> {
        self.shared.waiter.tty_fd()
    }
}

/// For an event loop, such as tokio's `AsyncFd::new(session)`.
///
/// This is not the tty, but a descriptor that is readable whenever the session may have an event: for
/// input, and also for a resize, a resume, or keys that a query has read. Only wait on it. When it is
/// readable, call [`Session::poll_event`] with no wait until it gives `None`. Do the same after
/// [`Session::next_wakeup`]. It stays open, and the same, for as long as this value lives.
#[cfg(unix)]
impl std::os::fd::AsRawFd for Session {
    fn as_raw_fd(&self) -> std::os::fd::RawFd {
        self.shared.waiter.event_fd().as_raw_fd()
    }
}

/// For an event loop: the console's input handle, which is signalled when there is input.
#[cfg(windows)]
impl std::os::windows::io::AsHandle for Session {
    fn as_handle(&self) -> std::os::windows::io::BorrowedHandle<'_> {
        self.shared.waiter.handle()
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
