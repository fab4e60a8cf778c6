//! A terminal that is held raw: leaving it for a while, and coming back. For the termcap crates only.

use crate::platform::{self, Modes, RestoreSequences, SignalRestore};
use crate::{Error, Tty};

/// The modes as [`Tty::borrow_raw`] found them.
#[doc(hidden)]
#[derive(Debug)]
pub struct Borrowed(Modes);

#[doc(hidden)]
impl Tty {
    /// After [`Turn::keep_raw`](crate::Turn::keep_raw), sets what to write when a signal ends or
    /// stops the process, and when it goes on.
    pub fn set_restore_sequences(&mut self, leaving: &[u8], returning: &[u8]) {
        if let Some(signal_restore) = &self.signal_restore {
            signal_restore.update(
                &self.device,
                RestoreSequences { leaving: leaving.into(), returning: returning.into() },
            );
        }
    }

    /// Leaves whichever terminal this process holds, as before a panic's message.
    pub fn restore_held() {
        SignalRestore::leave();
    }

    /// Whether it was left by a signal or by [`restore_held`](Self::restore_held), and not taken again.
    pub fn is_away(&self) -> bool {
        self.signal_restore.as_ref().is_some_and(SignalRestore::is_away)
    }

    /// Takes it again if it was left. Returns whether that has happened since the last call.
    pub fn has_returned(&mut self) -> bool {
        self.signal_restore.as_ref().is_some_and(SignalRestore::has_returned)
    }

    /// Makes replies unechoed and readable, whatever another library in the process has done to the
    /// modes, until [`give_back`](Self::give_back).
    pub fn borrow_raw(&mut self) -> Result<Borrowed, Error> {
        self.device.borrow_raw().map(Borrowed)
    }

    /// Puts back the modes that were found.
    pub fn give_back(&mut self, found: Borrowed) -> Result<(), Error> {
        self.device.give_back(found.0)
    }

    /// Stops the whole job, as Ctrl-Z does, and returns when it is in the foreground again.
    pub fn stop_job(&mut self) -> Result<(), Error> {
        platform::stop_job(&self.device)
    }
}
