//! A terminal held in raw mode.

#[cfg(feature = "crossterm")]
mod crossterm;
mod events;
mod queries;
mod switches;

use std::io::{self, Write};
use std::time::{Duration, Instant};
use std::{fmt, mem};

use termcap_db::Features;
use termcap_parse::Parser;
use termcap_query::{Deadline, Tenure, Tty, Turn, Typeahead};

use self::switches::Switches;
use crate::driver::{ask_tmux, endpoint, share};
use crate::listener::Listener;
use crate::machine::{Probe, ProbeResult};
use crate::profile::Profile;
use crate::setup::{Options, Setup};

/// How long a change of mode may be held up by a terminal that takes no output.
const SWITCH_TIMEOUT: Duration = Duration::from_secs(2);

/// A terminal held in raw mode, with live queries and events. Dropping it restores everything.
///
/// Output is processed as before, so `\n` still starts a new line. Ctrl-C arrives as
/// [`Event::Interrupt`](crate::Event::Interrupt). A signal that ends or stops the process restores
/// the terminal first. A session can be sent to another thread.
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
    tty: Tty,
    options: Options,
    listener: Listener,
    switches: Switches,
    clock: Instant,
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
        let listener = Listener::after(result, clock.elapsed());
        Ok(Self { tty, options: options.clone(), listener, switches: Switches::default(), clock })
    }

    /// What is known of the terminal. Its theme and size follow the events as they are delivered.
    pub fn profile(&self) -> &Profile {
        self.listener.profile()
    }

    /// Replaces the overrides, as [`Profile::set_overrides`] does.
    pub fn set_overrides(&mut self, force: impl Into<Features>, suppress: impl Into<Features>) {
        (self.options.force, self.options.suppress) = (force.into(), suppress.into());
        self.listener.profile.set_overrides(self.options.force, self.options.suppress);
    }

    /// Detects anew, as after a multiplexer has been attached to another terminal.
    pub fn redetect(&mut self, timeout: Duration) -> io::Result<&Profile> {
        let deadline = Deadline::after(timeout);
        self.read_until(deadline, |listener| listener.batches.is_empty())?;
        let options = self.options.clone().timeout(deadline.remaining());
        let (mut result, held) =
            detect(&options, &mut self.tty, mem::take(&mut self.listener.parser));
        // The modes that are on by now include the session's own.
        let found_on = self.profile().facts.switched_on;
        result.profile.update(|facts| facts.switched_on = found_on);
        self.listener.continue_after(result, self.clock.elapsed());
        held.map(|()| self.profile())
    }

    /// Restores the terminal as dropping does, and returns the input that was read but not delivered.
    pub fn close(mut self) -> io::Result<Vec<u8>> {
        self.wind_down()?;
        Ok(self.listener.undelivered_input())
    }
}

/// Also says whether the terminal is now held.
fn detect(options: &Options, tty: &mut Tty, parser: Parser) -> (ProbeResult, io::Result<()>) {
    let mut probe = Probe::new(Setup::new(options, endpoint(tty)), parser);
    let mut deadline = Deadline::after(probe.timeout().length);
    let held =
        options.take_turn(&mut probe, tty, Typeahead::Take, &mut deadline).and_then(Turn::keep_raw);
    ask_tmux(&mut probe, deadline);
    (probe.into_result(), held.map_err(Into::into))
}

impl Drop for Session {
    fn drop(&mut self) {
        _ = self.wind_down();
    }
}

/// Writes as to any terminal: with no deadline, for as long as the terminal holds output back.
impl Write for Session {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.tty.write(bytes, Deadline::after(Duration::MAX))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// For an event loop: when it is readable, call [`Session::poll_event`] with no wait until it gives
/// `None`. Do the same after each query, and after [`Session::next_wakeup`].
#[cfg(unix)]
impl std::os::fd::AsFd for Session {
    fn as_fd(&self) -> std::os::fd::BorrowedFd<'_> {
        self.tty.as_fd()
    }
}

/// For an event loop: the console's input handle, to be used as the descriptor is on Unix.
#[cfg(windows)]
impl std::os::windows::io::AsHandle for Session {
    fn as_handle(&self) -> std::os::windows::io::BorrowedHandle<'_> {
        self.tty.as_handle()
    }
}

/// Shows no input.
impl fmt::Debug for Session {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Session")
            .field("profile", self.profile())
            .field("switches", &self.switches)
            .finish_non_exhaustive()
    }
}
