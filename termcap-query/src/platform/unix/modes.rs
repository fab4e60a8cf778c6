//! Raw mode, and the way back.

use std::os::fd::{AsFd, BorrowedFd};

use rustix::io;
use rustix::termios::{self, InputModes, LocalModes, OptionalActions, SpecialCodeIndex, Termios};

use super::descriptor::Descriptor;
use super::signals::{Unstoppable, signal_is_waiting};
use crate::platform::Discipline;

#[derive(Clone, Debug)]
pub(super) struct Modes {
    original: Termios,
    ours: Termios,
    discipline: Discipline,
}

impl Modes {
    /// Changes nothing, and leaves `state` empty, if the tty is raw enough already.
    pub(super) fn enter(
        state: &mut Option<Self>,
        fd: BorrowedFd<'_>,
        discipline: Discipline,
    ) -> io::Result<()> {
        let current = termios::tcgetattr(fd)?;
        let original = state.as_ref().map_or(&current, |modes| &modes.original).clone();
        let ours = raw(original.clone(), discipline);
        if !same(&ours, &current) {
            set(fd, &ours)?;
        }
        *state = (!same(&ours, &original)).then_some(Self { original, ours, discipline });
        Ok(())
    }

    /// Safe in a signal handler.
    pub(super) fn restore(&self, descriptor: &Descriptor) -> io::Result<()> {
        // A turn has seen to this already.
        let _unstoppable = (self.discipline == Discipline::Session).then(Unstoppable::begin);
        // After Ctrl-Z stops a parent, the shell takes the terminal and sets modes of its own.
        let may_have_lost_it = self.discipline == Discipline::Session || signal_is_waiting();
        if may_have_lost_it
            && !descriptor.is_foreground()
            && !same(&termios::tcgetattr(descriptor)?, &self.ours)
        {
            return Ok(());
        }
        set(descriptor.as_fd(), &self.original)
    }
}

fn raw(mut modes: Termios, discipline: Discipline) -> Termios {
    // While the tty is canonical, some systems keep other things in these two places.
    if modes.local_modes.contains(LocalModes::ICANON)
        || modes.special_codes[SpecialCodeIndex::VMIN] > 1
    {
        modes.special_codes[SpecialCodeIndex::VMIN] = 1;
        modes.special_codes[SpecialCodeIndex::VTIME] = 0;
    }
    modes.local_modes -= LocalModes::ICANON | LocalModes::ECHO | LocalModes::IEXTEN;
    modes.input_modes -=
        InputModes::ICRNL | InputModes::INLCR | InputModes::IGNCR | InputModes::ISTRIP;
    match discipline {
        // Without this, Ctrl-C would throw away waiting input and perhaps half a reply.
        Discipline::Probe if modes.local_modes.contains(LocalModes::ISIG) => {
            modes.local_modes |= LocalModes::NOFLSH
        }
        Discipline::Probe => {}
        Discipline::Session => {
            modes.local_modes -= LocalModes::ISIG;
            modes.input_modes -= InputModes::IXON | InputModes::BRKINT;
        }
    }
    modes
}

fn same(a: &Termios, b: &Termios) -> bool {
    let minimum = |modes: &Termios| modes.special_codes[SpecialCodeIndex::VMIN];
    (a.local_modes - LocalModes::PENDIN, a.input_modes, minimum(a))
        == (b.local_modes - LocalModes::PENDIN, b.input_modes, minimum(b))
}

/// Takes effect at once: draining would hang on stopped output, and flushing would lose keys.
fn set(fd: BorrowedFd<'_>, modes: &Termios) -> io::Result<()> {
    io::retry_on_intr(|| termios::tcsetattr(fd, OptionalActions::Now, modes))
}
