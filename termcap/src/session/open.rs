//! Opening a session, and detecting in one.

use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use termcap_db::Feature;
use termcap_parse::Parser;
use termcap_query::{
    Audience, Conflict, Deadline, Epoch, Error, Hold, Restoring, Tenure, Tty, Typeahead,
};

use super::shared::Shared;
use super::state::State;
use super::switches::Switches;
use super::{Role, Session};
use crate::driver::{DiskCache, converse, endpoint, share};
use crate::listener::open_inbox;
use crate::machine::{Probe, ProbeResult};
use crate::output::{Setting, Switch, clearing_own_progress};
use crate::setup::{Options, Purpose, ScreenText, Setup};

impl Options {
    /// Opens a session and detects in it. Input that is waiting becomes its first event.
    ///
    /// It fails, with the reason, if there is no terminal, if the process is in the background, if a
    /// password prompt or a pager has the terminal, or if the process has a session on it already.
    pub fn session(&self) -> io::Result<Session> {
        self.await_input();
        Session::start(self, self.target.open().map_err(|error| explained(error, None))?)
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
        // While it opens, a session backs off only from a prompt or a pager. Once it is open, it owns the
        // terminal, and a later detection backs off from nothing.
        let is_guest = options.tenure == Tenure::Guest;
        tty.set_tenure(if is_guest { Tenure::Incoming } else { options.tenure });
        let clock = Instant::now();
        let setup = Setup::new(options, endpoint(&tty));
        if options.purpose == Purpose::Tui && setup.is_primitive() {
            let reason = "TERM names a terminal that does not understand escape sequences";
            return Err(io::Error::new(io::ErrorKind::Unsupported, reason));
        }
        let mut switches = Switches::default();
        if enters_alternate_screen(&setup) {
            switches = switches.with(Setting::ALTERNATE_SCREEN);
        }
        let (mut result, hold) = detect(options, setup, &mut tty, Parser::new());
        let hold = hold.map_err(|error| explained(error, tty.conflict()))?;
        tty.set_tenure(Tenure::Owner);
        if result.profile.may_use(Feature::Progress) {
            hold.write_on_leaving(clearing_own_progress);
        }
        if tty.is_controlling() {
            share(options, &result);
        }
        let state = State {
            tty,
            hold,
            // By the time of a later detection, the program has drawn on the screen.
            options: Options { screen: ScreenText::Kept, ..options.clone() },
            inbox: open_inbox(&mut result, clock.elapsed()),
            profile: result.profile,
            switches,
            audience: Audience::default(),
            clock,
            epoch: Epoch::default(),
            is_polling: false,
            has_watcher: false,
        };
        let mut session = Self::new(Arc::new(Shared::new(state)), Role::Owner);
        if options.purpose == Purpose::Tui {
            session.switch_on(Switch::ThemeNotifications)?;
        }
        Ok(session)
    }
}

impl State {
    pub(super) fn redetect(&mut self, timeout: Duration) -> io::Result<()> {
        let deadline = Deadline::after(timeout);
        self.await_replies(deadline)?;
        let options = self.options.clone().timeout(deadline.remaining()).without_disk_cache();
        let setup = Setup::new(&options, endpoint(&self.tty));
        let (mut result, hold) = detect(&options, setup, &mut self.tty, self.inbox.take_parser());
        // The modes that are on by now include the session's own.
        let found_on = self.profile.facts.switched_on;
        result.profile.update(|facts| facts.switched_on = found_on);
        if hold.is_ok() && self.tty.is_controlling() {
            share(&options, &result);
        }
        let input = std::mem::take(&mut result.profile.input.0);
        self.inbox.continue_after(result.hand_over(), &input, self.clock.elapsed());
        self.profile = result.profile;
        hold?;
        Ok(())
    }
}

fn enters_alternate_screen(setup: &Setup) -> bool {
    setup.screen == ScreenText::Cleared && !setup.env.is_dumb()
}

/// The terminal is held before anything is written, so that a signal finds it ready to restore.
fn detect(
    options: &Options,
    setup: Setup,
    tty: &mut Tty,
    parser: Parser,
) -> (ProbeResult, Result<Hold, Error>) {
    let enters_alternate = enters_alternate_screen(&setup);
    let mut probe = Probe::new(setup, parser);
    let cache = if tty.is_controlling() { DiskCache::consult(&mut probe) } else { None };
    let mut deadline = Deadline::after(probe.setup.timeout.length);
    let turn = options.take_turn(&probe, tty, Typeahead::Take, &mut deadline);
    let hold = turn.and_then(|mut turn| {
        let hold = turn.hold()?;
        if enters_alternate {
            let Setting { on, off, .. } = Setting::ALTERNATE_SCREEN;
            let restoring = Restoring { leaving: off.into(), returning: on.into() };
            hold.flush(hold.switch(on.into(), restoring), deadline)?;
        }
        converse(&mut probe, &mut turn, deadline);
        Ok(hold)
    });
    if hold.is_ok() {
        options.ask_tmux(&mut probe, deadline);
        if let Some(cache) = cache {
            cache.update(&probe);
        }
    }
    (probe.into_result(), hold)
}

/// An error that reads well even when `main` returns it. It names any other program in the way.
fn explained(error: Error, conflict: Option<&Conflict>) -> io::Error {
    let reason = match (&error, conflict) {
        (Error::Io(_), _) => return error.into(),
        (Error::Shared, Some(conflict)) => format!("{error}: {conflict}"),
        _ => error.to_string(),
    };
    io::Error::new(io::Error::from(error).kind(), reason)
}
