//! Drives the state machine over a real terminal.

use termcap_parse::Parser;
use termcap_query::{Deadline, Error, Tty, Turn};

use crate::machine::{Probe, Step};
use crate::profile::{Profile, Status};
use crate::setup::{Endpoint, Options, Setup, Target};
use crate::trace::Trace;
use crate::verdict;

impl Options {
    /// Asks the terminal and returns what is known. It cannot fail: see [`Profile::status`].
    pub fn detect(&self) -> Profile {
        self.run(self.open(), || self.is_terminal()).finish()
    }

    /// Like [`detect`](Self::detect), on the terminal that `fd` refers to.
    #[cfg(unix)]
    pub fn detect_on(&self, fd: impl std::os::fd::AsFd) -> Profile {
        self.run(Tty::from_fd(&fd), || std::io::IsTerminal::is_terminal(&fd.as_fd())).finish()
    }

    /// Like [`detect`](Self::detect), and keeps the evidence.
    pub fn trace(&self) -> Trace {
        self.run(self.open(), || self.is_terminal()).into_trace()
    }

    /// Goes by the variables and the table alone, uncached. It does no tty I/O.
    pub fn detect_from_env(&self) -> Profile {
        verdict::unprobed(&Setup::new(self, Endpoint::unopened(self.is_terminal())))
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

    fn run(&self, tty: Result<Tty, Error>, is_terminal: impl FnOnce() -> bool) -> Probe {
        let endpoint = tty.as_ref().map_or_else(|_| Endpoint::unopened(is_terminal()), endpoint);
        let mut probe = Probe::new(Setup::new(self, endpoint), Parser::new());
        let deadline = Deadline::after(probe.budget());
        match tty {
            Ok(mut tty) => {
                if !probe.is_done() {
                    tty.set_tenure(self.tenure);
                    match tty.turn(deadline, self.typeahead) {
                        Ok(mut turn) => converse(&mut probe, &mut turn, deadline),
                        Err(error) => probe.stop(Status::of(&error)),
                    }
                }
                ask_tmux(&mut probe, deadline);
                probe.step(deadline.elapsed());
            }
            Err(error) => probe.stop(Status::of(&error)),
        }
        probe
    }
}

pub(crate) fn endpoint(tty: &Tty) -> Endpoint {
    Endpoint::Terminal(tty.window(), tty.console())
}

pub(crate) fn ask_tmux(probe: &mut Probe, deadline: Deadline) {
    if let Some(line) = probe.tmux_errand().and_then(|ask| ask(deadline)) {
        probe.hear_tmux(&line);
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
            return probe.stop(if turn.is_interrupted() {
                Status::Interrupted
            } else {
                Status::of(&error)
            });
        }
    }
}
