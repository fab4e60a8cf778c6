//! Drives the state machine over a real terminal.

use termcap_parse::Parser;
use termcap_query::{Deadline, Error, InputState, Tenure, Tty, Turn, Typeahead, WaitLimits};

use super::disk_cache::DiskCache;
use super::endpoint::endpoint;
use crate::machine::{Probe, Step};
use crate::profile::{Profile, Status};
use crate::setup::{
    Cadence, Destination, Endpoint, Options, Probing, Setup, StdinUse, Target, wait_for_others,
};
use crate::trace::Trace;
use crate::verdict;

/// Whether the terminal is that of the process's own POSIX session, to which the disk cache belongs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    Own,
    Other,
}

/// A probe that has consulted the disk cache, and has sent nothing yet.
struct Prepared {
    probe: Probe,
    tty: Option<Tty>,
    cache: Option<DiskCache>,
    deadline: Deadline,
}

impl Prepared {
    fn new(tty: Result<Tty, Error>, setup: Setup, owner: Owner) -> Self {
        let deadline = Deadline::after(setup.timeout.length);
        let mut probe = Probe::new(setup, Parser::new());
        if let Err(error) = &tty {
            probe.stop(Status::of(error));
        }
        let cache = if owner == Owner::Own { DiskCache::consult(&mut probe) } else { None };
        Self { probe, tty: tty.ok(), cache, deadline }
    }

    fn may_ask(&self) -> bool {
        !self.probe.is_done() && self.tty.as_ref().is_some_and(|tty| !tty.is_in_background())
    }
}

impl Options {
    /// Asks the terminal and returns what is known. It cannot fail: see [`Profile::status`].
    pub fn detect(&self) -> Profile {
        self.run_on_target().finish()
    }

    /// Like [`detect`](Self::detect), on the terminal that `fd` refers to.
    #[cfg(unix)]
    pub fn detect_on(&self, fd: impl std::os::fd::AsFd) -> Profile {
        let prepare = || {
            let tty = Tty::from_fd(&fd);
            let mut setup = self.setup_for(&tty, std::io::IsTerminal::is_terminal(&fd.as_fd()));
            if tty.is_err() && termcap_query::is_file(&fd) {
                setup.destination = Destination::File;
            }
            let is_own = tty.as_ref().is_ok_and(Tty::is_controlling);
            Prepared::new(tty, setup, if is_own { Owner::Own } else { Owner::Other })
        };
        self.run(&prepare).finish()
    }

    /// Like [`detect`](Self::detect), and keeps the evidence.
    pub fn trace(&self) -> Trace {
        self.run_on_target().into_trace()
    }

    /// Goes by the environment and the database alone, as [`from_env`](crate::from_env) does, but
    /// uncached. Use it where the environment may change, as in tests.
    pub fn detect_from_env(&self) -> Profile {
        let endpoint = match self.target {
            Target::Stream(stream) => Endpoint::of_stream(stream),
            Target::Controlling => Endpoint::unopened(self.target.is_terminal()),
        };
        self.unprobed(endpoint)
    }

    pub(super) fn unprobed(&self, endpoint: Endpoint) -> Profile {
        let mut setup = Setup::new(self, endpoint);
        if endpoint == Endpoint::Pipe && self.target.is_file() {
            setup.destination = Destination::File;
        }
        verdict::unprobed(&setup)
    }

    pub(crate) fn run_on_target(&self) -> Probe {
        self.run(&|| self.prepare_target())
    }

    fn prepare_target(&self) -> Prepared {
        let mut tty = self.target.open();
        let is_piped = matches!(tty, Err(Error::NotATerminal));
        let is_terminal = !is_piped && (tty.is_ok() || self.target.is_terminal());
        let mut setup = self.setup_for(&tty, is_terminal);
        if is_piped && self.target.is_file() {
            setup.destination = Destination::File;
        }
        // Output that is to have colour in a pipe is bound for the terminal. The disk cache describes
        // that terminal too, and needs its size.
        let insists = self.color.in_effect() == Some(true);
        if is_piped && (insists || setup.uses_cache()) {
            if let Ok(own) = Tty::controlling() {
                setup.endpoint = endpoint(&own);
                if insists {
                    tty = Ok(own);
                }
            }
        }
        let owner = if matches!(tty, Err(Error::Background)) { Owner::Other } else { Owner::Own };
        Prepared::new(tty, setup, owner)
    }

    pub(crate) fn await_input(&self) {
        if self.stdin == StdinUse::Awaited && self.probing == Probing::On {
            termcap_query::wait_for_input();
        }
    }

    /// Waits for the terminal to be free. `deadline` is the probe's, and starts anew after the wait
    /// unless the timeout is a hard one.
    pub(crate) fn take_turn<'a>(
        &self,
        probe: &Probe,
        tty: &'a mut Tty,
        typeahead: Typeahead,
        deadline: &mut Deadline,
    ) -> Result<Turn<'a>, Error> {
        let timeout = probe.setup.timeout;
        let limits = WaitLimits {
            timeout: timeout.usual,
            deadline: Deadline::after(wait_for_others(timeout)),
            input: match self.stdin {
                StdinUse::Ignored => InputState::Ignored,
                StdinUse::Unread => InputState::Unread,
                StdinUse::Awaited | StdinUse::Read => InputState::Read,
            },
        };
        let turn = tty.turn_within(limits, typeahead)?;
        if !timeout.is_hard {
            *deadline = Deadline::after(timeout.length);
        }
        Ok(turn)
    }

    pub(crate) fn ask_tmux(&self, probe: &mut Probe, deadline: Deadline) {
        let Some(tmux_client) = self.tmux_client else { return };
        if !probe.wants_tmux_query() {
            return;
        }
        if let Some(line) = tmux_client(deadline) {
            probe.on_tmux_reply(&line);
        }
    }

    fn setup_for(&self, tty: &Result<Tty, Error>, is_terminal: bool) -> Setup {
        Setup::new(self, tty.as_ref().map_or(Endpoint::unopened(is_terminal), endpoint))
    }

    /// A command that has cached answers does not wait for other programs, nor does a filter whose
    /// output is piped.
    fn tenure_for(&self, probe: &Probe) -> Tenure {
        let can_do_without = self.cadence == Cadence::Rarely
            && probe.has_fallback()
            && (self.stdin == StdinUse::Ignored || !probe.setup.is_direct());
        if can_do_without && self.tenure == Tenure::Guest { Tenure::Visitor } else { self.tenure }
    }

    /// Prepares the probe once the input has come. A filter that will not ask has no reason to wait.
    ///
    /// One that waits prepares again, since the window and the disk cache may have changed meanwhile.
    fn prepare_after_input(&self, prepare: &dyn Fn() -> Prepared) -> Prepared {
        if self.cadence == Cadence::Rarely && self.stdin == StdinUse::Awaited {
            let prepared = prepare();
            if !prepared.may_ask() {
                return prepared;
            }
        }
        self.await_input();
        prepare()
    }

    fn run(&self, prepare: &dyn Fn() -> Prepared) -> Probe {
        let Prepared { mut probe, tty, cache, mut deadline } = self.prepare_after_input(prepare);
        if let Some(mut tty) = tty {
            if !probe.is_done() {
                tty.set_tenure(self.tenure_for(&probe));
                let turn = self.take_turn(&probe, &mut tty, self.typeahead, &mut deadline);
                let taken = turn.map(|mut turn| converse(&mut probe, &mut turn, deadline));
                if let Err(error) = taken {
                    probe.stop(Status::of(&error));
                    probe.notes.conflict = tty.conflict().cloned();
                }
            }
            self.ask_tmux(&mut probe, deadline);
            // The time that the profile reports includes the wait for other programs and for tmux.
            probe.dialogue.timer.advance(deadline.elapsed());
        }
        if let Some(cache) = cache {
            cache.update(&probe);
        }
        probe
    }
}

pub(crate) fn converse(probe: &mut Probe, turn: &mut Turn<'_>, deadline: Deadline) {
    let mut buffer = [0; 4096];
    loop {
        if turn.is_interrupted() {
            probe.interrupt(deadline.elapsed());
        }
        let result = match probe.step(deadline.elapsed()) {
            Step::Send(bytes) => turn.write(bytes, deadline),
            Step::Wait(limit) => {
                turn.read(&mut buffer, limit).map(|count| probe.feed(&buffer[..count]))
            }
            Step::Done => return,
        };
        if let Err(error) = result {
            let status =
                if turn.is_interrupted() { Status::Interrupted } else { Status::of(&error) };
            return probe.stop(status);
        }
    }
}
