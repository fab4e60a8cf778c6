//! A terminal held in raw mode.

mod events;
mod inbox;
mod queries;

use std::io::{self, Write};
use std::time::{Duration, Instant};
use std::{fmt, mem};

use termcap_db::{Features, Questions};
use termcap_query::{Deadline, Error, GRACE, Tenure, Tty, Typeahead};

pub use self::inbox::Event;
use self::inbox::{Inbox, Outstanding};
use crate::driver::{ask_tmux, converse, endpoint};
use crate::machine::{Plan, Probe, Remains};
use crate::output::Switch;
use crate::profile::{Profile, Status};
use crate::setup::{Options, Setup};

/// How long a change of mode may be held up by a terminal that takes no output.
const SWITCH_BUDGET: Duration = Duration::from_secs(2);

/// A terminal held in raw mode, with live queries and events. Dropping it restores everything.
///
/// Output is processed as before, so `\n` still starts a new line. Ctrl-C arrives as
/// [`Event::Interrupt`]. On Unix, a signal that would kill the process restores the terminal
/// first. A session can be sent to another thread.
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
    profile: Profile,
    inbox: Inbox,
    /// Questions that would leave a mark on this terminal.
    harmful: Questions,
    switched_on: Vec<Switch>,
    last_heard: Instant,
}

impl Options {
    /// Opens a session and detects in it. Input that is waiting becomes its first event.
    ///
    /// It fails if there is no terminal, or the process is in the background.
    pub fn session(&self) -> io::Result<Session> {
        Session::start(self, self.open()?)
    }

    /// Like [`session`](Self::session), on the terminal that `fd` refers to.
    #[cfg(unix)]
    pub fn session_on(&self, fd: impl std::os::fd::AsFd) -> io::Result<Session> {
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
        let mut inbox = Inbox::new(tty.window());
        let (profile, harmful) = detect(options, &mut tty, &mut inbox)?;
        Ok(Self {
            tty,
            options: options.clone(),
            profile,
            inbox,
            harmful,
            switched_on: Vec::new(),
            last_heard: Instant::now(),
        })
    }

    /// What is known of the terminal. Its theme and size follow the events as they are delivered.
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// Replaces the overrides, as [`Profile::set_overrides`] does.
    pub fn set_overrides(&mut self, force: impl Into<Features>, suppress: impl Into<Features>) {
        (self.options.force, self.options.suppress) = (force.into(), suppress.into());
        self.profile.set_overrides(self.options.force, self.options.suppress);
    }

    /// Detects anew, as after a multiplexer has been attached to another terminal.
    pub fn redetect(&mut self, timeout: Duration) -> io::Result<&Profile> {
        let deadline = Deadline::after(timeout);
        self.await_batches(deadline, |_, _, _| {})?;
        let options = self.options.clone().timeout(deadline.remaining());
        (self.profile, self.harmful) = detect(&options, &mut self.tty, &mut self.inbox)?;
        self.update_last_words();
        Ok(&self.profile)
    }

    /// Switches a mode on until the session ends, and says whether the terminal has it.
    pub fn switch_on(&mut self, switch: Switch) -> io::Result<bool> {
        let works = switch.works_in(&self.profile);
        if works && !self.switched_on.contains(&switch) {
            self.switched_on.push(switch);
            self.update_last_words();
            self.tty.write(switch.on().as_bytes(), Deadline::after(SWITCH_BUDGET))?;
        }
        Ok(works)
    }

    /// Switches off a mode that this session switched on.
    pub fn switch_off(&mut self, switch: Switch) -> io::Result<()> {
        if self.switched_on.contains(&switch) {
            self.tty.write(switch.off().as_bytes(), Deadline::after(SWITCH_BUDGET))?;
            self.switched_on.retain(|&own| own != switch);
            self.update_last_words();
        }
        Ok(())
    }

    /// Restores the terminal as dropping does, and returns the input that was read but not delivered.
    pub fn close(mut self) -> io::Result<Vec<u8>> {
        self.wind_down()?;
        Ok(self.inbox.undelivered_input())
    }

    fn all_off(&self) -> String {
        self.switched_on.iter().rev().map(|switch| switch.off()).collect()
    }

    fn update_last_words(&mut self) {
        self.tty.set_words(self.all_off().as_bytes(), b"");
    }

    /// Reports that are on their way when their mode goes off must not reach the shell.
    fn wind_down(&mut self) -> io::Result<()> {
        let deadline = Deadline::after(GRACE.max(self.profile.elapsed().min(SWITCH_BUDGET)));
        let off = self.all_off();
        let reporting = |switch: &Switch| {
            matches!(
                switch,
                Switch::ThemeNotifications | Switch::InBandResize | Switch::FocusEvents
            )
        };
        if mem::take(&mut self.switched_on).iter().any(reporting) && self.profile.rounds() > 0 {
            _ = self.send(off, Outstanding::default(), deadline);
        } else if !off.is_empty() {
            _ = self.tty.write(off.as_bytes(), deadline);
        }
        _ = self.await_batches(deadline, |_, _, _| {});
        self.inbox.forget_batches();
        match self.tty.restore() {
            Err(Error::Closed) => Ok(()),
            restored => Ok(restored?),
        }
    }
}

fn detect(options: &Options, tty: &mut Tty, inbox: &mut Inbox) -> io::Result<(Profile, Questions)> {
    let mut probe = Probe::new(Setup::new(options, endpoint(tty)), mem::take(&mut inbox.parser));
    let deadline = Deadline::after(probe.budget());
    let result = tty.turn(deadline, Typeahead::Take).and_then(|mut turn| {
        converse(&mut probe, &mut turn, deadline);
        turn.keep_raw()
    });
    ask_tmux(&mut probe, deadline);
    let Remains { mut profile, setup, evidence, parser, unanswered, .. } = probe.into_remains();
    inbox.take_over(parser, &mem::take(&mut profile.input.0), unanswered);
    result?;
    let (plan, unsupported) =
        (Plan::new(&setup, &evidence), profile.status() == Status::Unsupported);
    Ok((profile, Questions::those(|question| unsupported || plan.is_harmful(question))))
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
            .field("profile", &self.profile)
            .field("switched_on", &self.switched_on)
            .finish_non_exhaustive()
    }
}
