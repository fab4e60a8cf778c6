//! Drives the state machine over a real terminal.

use termcap_parse::Parser;
use termcap_query::{CacheFile, Deadline, Error, InputState, Tty, Turn, Typeahead, WaitLimits};

use crate::machine::{Probe, Step, Trust};
use crate::profile::{Profile, Status};
use crate::setup::{Endpoint, Options, Probing, Setup, StdinUse, Target};
use crate::trace::Trace;
use crate::verdict;

/// Whether the terminal is that of the process's own POSIX session, to which the disk cache belongs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    Own,
    Other,
}

impl Options {
    /// Asks the terminal and returns what is known. It cannot fail: see [`Profile::status`].
    pub fn detect(&self) -> Profile {
        self.run_on_target().finish()
    }

    /// Like [`detect`](Self::detect), on the terminal that `fd` refers to.
    #[cfg(unix)]
    pub fn detect_on(&self, fd: impl std::os::fd::AsFd) -> Profile {
        self.await_input();
        let tty = Tty::from_fd(&fd);
        let setup = self.setup_for(&tty, std::io::IsTerminal::is_terminal(&fd.as_fd()));
        let is_own = tty.as_ref().is_ok_and(Tty::is_controlling);
        self.run(tty, setup, if is_own { Owner::Own } else { Owner::Other }).finish()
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
            Target::Controlling => Endpoint::unopened(self.is_terminal()),
        };
        verdict::unprobed(&Setup::new(self, endpoint))
    }

    pub(crate) fn open(&self) -> Result<Tty, Error> {
        match self.target {
            Target::Stream(stream) => Tty::behind(stream),
            Target::Controlling => Tty::controlling(),
        }
    }

    /// A terminal that cannot be opened, such as an MSYS pty, is a terminal still.
    fn is_terminal(&self) -> bool {
        match self.target {
            Target::Stream(stream) => stream.is_terminal(),
            Target::Controlling => {
                cfg!(any(unix, windows)) && !matches!(Tty::controlling(), Err(Error::NotATerminal))
            }
        }
    }

    pub(crate) fn run_on_target(&self) -> Probe {
        self.await_input();
        let mut tty = self.open();
        let is_piped = matches!(tty, Err(Error::NotATerminal));
        let mut setup = self.setup_for(&tty, !is_piped && (tty.is_ok() || self.is_terminal()));
        // Output that is to have colour in a pipe is bound for the terminal. The disk cache describes
        // that terminal too, and needs its size.
        if is_piped
            && (self.color.insists() || setup.uses_cache())
            && let Ok(own) = Tty::controlling()
        {
            setup.endpoint = endpoint(&own);
            tty = if self.color.insists() { Ok(own) } else { tty };
        }
        let is_other = tty
            .as_ref()
            .map_or_else(|error| matches!(error, Error::Background), |tty| !tty.is_controlling());
        self.run(tty, setup, if is_other { Owner::Other } else { Owner::Own })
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
        let timeout = probe.timeout();
        let limits = WaitLimits {
            timeout: timeout.length,
            deadline: Deadline::after(timeout.wait_for_others()),
            input: if self.stdin == StdinUse::Unread {
                InputState::Unread
            } else {
                InputState::Read
            },
        };
        let turn = tty.turn_within(limits, typeahead)?;
        if !timeout.is_set {
            *deadline = Deadline::after(timeout.length);
        }
        Ok(turn)
    }

    pub(crate) fn ask_tmux(&self, probe: &mut Probe, deadline: Deadline) {
        if let Some(tmux_client) = self.tmux_client
            && probe.wants_tmux_query()
            && let Some(line) = tmux_client(deadline)
        {
            probe.on_tmux_reply(&line);
        }
    }

    fn setup_for(&self, tty: &Result<Tty, Error>, is_terminal: bool) -> Setup {
        Setup::new(self, tty.as_ref().map_or(Endpoint::unopened(is_terminal), endpoint))
    }

    fn run(&self, tty: Result<Tty, Error>, setup: Setup, owner: Owner) -> Probe {
        let mut deadline = Deadline::after(setup.timeout.length);
        let cache_file =
            (owner == Owner::Own && setup.uses_cache()).then(CacheFile::open).flatten();
        let mut probe = Probe::new(setup, Parser::new());
        if let Err(error) = &tty {
            probe.stop(Status::of(error));
        }
        if let Some(cache_file) = &cache_file {
            let trust =
                if cache_file.is_detachable() { Trust::IfConfirmed } else { Trust::IfUnasked };
            probe.use_cache(
                cache_file.read().as_ref().map(|(bytes, age)| (&bytes[..], *age)),
                trust,
            );
        }
        if let Ok(mut tty) = tty {
            if !probe.is_done() {
                tty.set_tenure(self.tenure);
                let turn = self.take_turn(&probe, &mut tty, self.typeahead, &mut deadline);
                let taken = turn.map(|mut turn| converse(&mut probe, &mut turn, deadline));
                if let Err(error) = taken {
                    probe.stop(Status::of(&error));
                    probe.note_conflict(tty.conflict());
                }
            }
            self.ask_tmux(&mut probe, deadline);
            probe.step(deadline.elapsed());
        }
        if let Some((cache_file, entry)) =
            cache_file.and_then(|cache_file| Some((cache_file, probe.to_cache()?)))
        {
            cache_file.write(&entry);
        }
        probe
    }
}

pub(crate) fn endpoint(tty: &Tty) -> Endpoint {
    Endpoint::Terminal(tty.window(), tty.console())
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
            return probe.stop(if turn.is_interrupted() {
                Status::Interrupted
            } else {
                Status::of(&error)
            });
        }
    }
}
