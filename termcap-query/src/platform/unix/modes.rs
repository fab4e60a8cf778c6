//! Raw mode, and the way back.

use std::os::fd::{AsFd, BorrowedFd};
use std::sync::{Arc, Mutex, Once, PoisonError};

use rustix::io;
use rustix::termios::{self, InputModes, LocalModes, OptionalActions, SpecialCodeIndex, Termios};

use super::descriptor::Descriptor;
use super::mask::SignalMask;
use crate::platform::RawMode;
use crate::sharing::snapshot::InputMode;

/// Modes that could not be put back, and the process that must do so at its exit.
static UNRESTORED: Mutex<Option<(u32, Arc<Descriptor>, Modes)>> = Mutex::new(None);

#[derive(Clone, Debug)]
pub(crate) struct Modes {
    original: Termios,
    ours: Termios,
    raw_mode: RawMode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Restored {
    Yes,
    /// Someone else has set modes of their own since, and those stay.
    TakenOver,
}

pub(super) fn input_mode(fd: BorrowedFd<'_>) -> io::Result<InputMode> {
    let modes = termios::tcgetattr(fd)?.local_modes;
    Ok(match (modes.contains(LocalModes::ICANON), modes.contains(LocalModes::ECHO)) {
        (true, true) => InputMode::Canonical,
        (true, false) => InputMode::CanonicalWithoutEcho,
        (false, _) => InputMode::NonCanonical,
    })
}

impl Modes {
    /// Changes nothing, and leaves `state` empty, if the tty is raw enough already.
    pub(super) fn enter(
        state: &mut Option<Self>,
        fd: BorrowedFd<'_>,
        raw_mode: RawMode,
    ) -> io::Result<()> {
        let current = termios::tcgetattr(fd)?;
        let original = state.as_ref().map_or(&current, |modes| &modes.original);
        let new = Self::based_on(original, raw_mode);
        if differs(&new.ours, &current) {
            set(fd, &new.ours)?;
        }
        *state = differs(&new.ours, &new.original).then_some(new);
        Ok(())
    }

    /// Raw mode on top of whatever is there now.
    pub(super) fn borrow(fd: BorrowedFd<'_>) -> io::Result<Self> {
        let modes = Self::based_on(&termios::tcgetattr(fd)?, RawMode::Session);
        set(fd, &modes.ours)?;
        Ok(modes)
    }

    pub(crate) fn changes_anything(&self) -> bool {
        differs(&self.original, &self.ours)
    }

    fn based_on(original: &Termios, raw_mode: RawMode) -> Self {
        let mut modes = Self { original: original.clone(), ours: original.clone(), raw_mode };
        make_raw(&mut modes.ours, raw_mode);
        modes
    }

    /// Undoes our own changes, and keeps anyone else's. It is async-signal-safe, and needs SIGTTOU
    /// blocked.
    pub(super) fn restore(&self, descriptor: &Descriptor) -> io::Result<Restored> {
        let mut modes = termios::tcgetattr(descriptor)?;
        if !same(&modes, &self.ours) {
            return Ok(Restored::TakenOver);
        }
        let Self { original, ours, .. } = self;
        modes.local_modes ^= original.local_modes ^ ours.local_modes;
        let untouched = !(original.input_modes ^ ours.input_modes);
        modes.input_modes = (modes.input_modes & untouched) | (original.input_modes - untouched);
        for index in [SpecialCodeIndex::VMIN, SpecialCodeIndex::VTIME] {
            modes.special_codes[index] = original.special_codes[index];
        }
        set(descriptor.as_fd(), &modes).map(|()| Restored::Yes)
    }

    /// Restores over a library in this process too, since that ends or stops with it. Safe in a
    /// signal handler.
    pub(super) fn force_restore(&self, descriptor: &Descriptor) -> io::Result<()> {
        match self.restore(descriptor)? {
            Restored::TakenOver
                if descriptor.is_foreground()
                    && input_mode(descriptor.as_fd())? == InputMode::NonCanonical =>
            {
                set(descriptor.as_fd(), &self.original)
            }
            _ => Ok(()),
        }
    }

    /// Sets our modes again if someone has put the original ones back.
    pub(super) fn reenter_if_reset(&self, fd: BorrowedFd<'_>) -> io::Result<()> {
        if same(&termios::tcgetattr(fd)?, &self.original) { set(fd, &self.ours) } else { Ok(()) }
    }

    /// A library that took over from a session holds our modes as the originals, and will put them
    /// back. They are undone when the process exits.
    pub(super) fn restore_at_exit(self, descriptor: &Arc<Descriptor>) {
        extern "C" fn settle() {
            let owed = UNRESTORED.try_lock().ok().and_then(|mut owed| owed.take());
            let Some((process, descriptor, modes)) = owed else { return };
            if process == std::process::id() {
                let _mask = SignalMask::job_control();
                _ = modes.force_restore(&descriptor);
            }
        }
        static REGISTERED: Once = Once::new();
        if self.raw_mode == RawMode::Session && descriptor.is_controlling() {
            let owed = (std::process::id(), Arc::clone(descriptor), self);
            UNRESTORED.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(owed);
            // SAFETY: the function takes nothing, does not unwind, and lives as long as the program.
            REGISTERED.call_once(|| _ = unsafe { libc::atexit(settle) });
        }
    }
}

fn make_raw(modes: &mut Termios, raw_mode: RawMode) {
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
    match raw_mode {
        // Without this, Ctrl-C would throw away waiting input and perhaps half a reply.
        RawMode::Probe if modes.local_modes.contains(LocalModes::ISIG) => {
            modes.local_modes |= LocalModes::NOFLSH
        }
        RawMode::Probe => {}
        RawMode::Session => {
            modes.local_modes -= LocalModes::ISIG;
            modes.input_modes -= InputModes::IXON | InputModes::BRKINT;
        }
    }
}

fn differs(a: &Termios, b: &Termios) -> bool {
    !same(a, b) || a.input_modes != b.input_modes
}

/// Whether both read and write alike. Speeds, special keys and flow control make no difference.
fn same(a: &Termios, b: &Termios) -> bool {
    const INCIDENTAL: LocalModes =
        LocalModes::PENDIN.union(LocalModes::TOSTOP).union(LocalModes::FLUSHO);
    const LINE_ENDS: InputModes =
        InputModes::ICRNL.union(InputModes::INLCR).union(InputModes::IGNCR);
    a.local_modes - INCIDENTAL == b.local_modes - INCIDENTAL
        && a.input_modes & LINE_ENDS == b.input_modes & LINE_ENDS
        && a.output_modes == b.output_modes
        && a.special_codes[SpecialCodeIndex::VMIN] == b.special_codes[SpecialCodeIndex::VMIN]
        && a.special_codes[SpecialCodeIndex::VTIME] == b.special_codes[SpecialCodeIndex::VTIME]
}

/// Takes effect at once: draining would hang on stopped output, and flushing would lose keys.
fn set(fd: BorrowedFd<'_>, modes: &Termios) -> io::Result<()> {
    io::retry_on_intr(|| termios::tcsetattr(fd, OptionalActions::Now, modes))
}
