//! Drives the state machine over a real terminal.

use termcap_query::{Deadline, Error, Tty, Turn, Window};

use super::tmux;
use crate::machine::{Probe, Step};
use crate::profile::{Profile, Status};
use crate::setup::{Endpoint, Options, Setup, Target};
use crate::verdict;

/// What passes between the machine and the outside, for whoever wants to watch.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the binary watches"))]
pub(crate) enum Traffic<'a> {
    Sent(&'a [u8]),
    Received(&'a [u8]),
    FromTmux(&'a str),
}

pub(crate) type Watcher<'a> = &'a mut dyn FnMut(Traffic<'_>);

impl Options {
    /// Asks the terminal and returns what is known. It cannot fail: see [`Profile::status`].
    pub fn detect(&self) -> Profile {
        self.run(self.open(), &mut |_| {}).finish()
    }

    /// Like [`detect`](Self::detect), on the terminal that `fd` refers to.
    #[cfg(unix)]
    pub fn detect_on(&self, fd: impl std::os::fd::AsFd) -> Profile {
        self.run(Tty::from_fd(fd), &mut |_| {}).finish()
    }

    /// Goes by the variables and the table alone, uncached. It does no tty I/O.
    pub fn detect_from_env(&self) -> Profile {
        let is_terminal = match self.target {
            Target::Stream(stream) => stream.is_terminal(),
            Target::Controlling => Tty::controlling().is_ok(),
        };
        let endpoint =
            if is_terminal { Endpoint::Terminal(Window::default(), None) } else { Endpoint::Pipe };
        verdict::unprobed(&Setup::new(self, endpoint))
    }

    pub(crate) fn open(&self) -> Result<Tty, Error> {
        match self.target {
            Target::Stream(stream) => Tty::behind(stream),
            Target::Controlling => Tty::controlling(),
        }
    }

    pub(crate) fn run(&self, tty: Result<Tty, Error>, watcher: Watcher<'_>) -> Probe {
        let endpoint = match (&tty, self.target) {
            (Ok(tty), _) => Endpoint::Terminal(tty.window(), tty.console()),
            (Err(Error::NotATerminal), _) => Endpoint::Pipe,
            // A terminal that cannot be opened, such as an MSYS pty, is a terminal still.
            (Err(_), Target::Stream(stream)) if !stream.is_terminal() => Endpoint::Pipe,
            (Err(_), Target::Controlling) if cfg!(not(any(unix, windows))) => Endpoint::Pipe,
            (Err(_), _) => Endpoint::Terminal(Window::default(), None),
        };
        let mut probe = Probe::new(Setup::new(self, endpoint));
        match tty {
            Ok(mut tty) => {
                let deadline = Deadline::after(probe.setup.budget);
                if !probe.is_done() {
                    match tty.turn(deadline, self.typeahead) {
                        Ok(mut turn) => converse(&mut probe, &mut turn, deadline, watcher),
                        Err(error) => probe.stop(Status::of(&error)),
                    }
                }
                tmux::ask(&mut probe, deadline, watcher);
                probe.elapsed = deadline.elapsed();
            }
            Err(error) => probe.stop(Status::of(&error)),
        }
        probe
    }
}

pub(crate) fn converse(
    probe: &mut Probe,
    turn: &mut Turn<'_>,
    deadline: Deadline,
    watcher: Watcher<'_>,
) {
    let mut buffer = [0; 4096];
    loop {
        if turn.is_interrupted() {
            probe.interrupt(deadline.elapsed());
        }
        let result = match probe.step(deadline.elapsed()) {
            Step::Send(bytes) => {
                watcher(Traffic::Sent(bytes));
                turn.write(bytes, deadline)
            }
            Step::Wait(limit) => turn.read(&mut buffer, limit).map(|count| {
                watcher(Traffic::Received(&buffer[..count]));
                probe.feed(&buffer[..count]);
            }),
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
