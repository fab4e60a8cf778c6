//! Having the terminal to oneself for one exchange.

use std::ops::{Deref, DerefMut};
use std::time::Duration;

use termcap_parse::{Batch, Event, Parser, Sentinel};

use crate::hold::{Claim, Hold};
use crate::platform::{self, Lock, RawMode, SignalDeferral};
use crate::tty::RETRY;
use crate::{Deadline, Error, InputState, Tty, WaitLimits};

/// How long replies that are on their way get to arrive after a signal or a panic.
pub const GRACE: Duration = Duration::from_millis(100);

/// What to do when typed input is already waiting.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Typeahead {
    /// Leave it in the tty for whoever reads next, and ask nothing.
    #[default]
    Leave,
    /// Read it along with the replies. For programs that handle input themselves.
    Take,
}

/// The terminal with echo and line editing off, other probes held back, and signals deferred.
///
/// Dropping it restores the modes, and then lets any signal that came have its usual effect.
#[derive(Debug)]
pub struct Turn<'a> {
    tty: &'a mut Tty,
    /// A turn taken in a panic hook or a destructor ends in the ordinary way.
    began_unwinding: bool,
    /// Fields are dropped in order: others get their turn before a signal can stop this process.
    _lock: Lock,
    _deferral: SignalDeferral,
}

impl Tty {
    /// Takes the terminal for one exchange. If that fails, nothing was written or left changed.
    ///
    /// It fails with [`Error::Shared`] where another program may be using the terminal, as far as the
    /// [`Tenure`](crate::Tenure) allows. It waits for other programs for at most half of the time
    /// left, so that replies still have time to come.
    pub fn turn(&mut self, deadline: Deadline, typeahead: Typeahead) -> Result<Turn<'_>, Error> {
        let timeout = deadline.remaining();
        let deadline = Deadline::after(timeout / 2);
        self.turn_within(WaitLimits { timeout, deadline, input: InputState::Unread }, typeahead)
    }

    /// Like [`turn`](Self::turn), with the waiting spelled out. For the termcap crates only.
    #[doc(hidden)]
    pub fn turn_within(
        &mut self,
        limits: WaitLimits,
        typeahead: Typeahead,
    ) -> Result<Turn<'_>, Error> {
        let lock = self.lock_when_free(limits)?;
        let began_unwinding = std::thread::panicking();
        let turn =
            Turn { tty: self, began_unwinding, _lock: lock, _deferral: SignalDeferral::begin() };
        let refuse_typeahead = |tty: &Tty| match typeahead {
            Typeahead::Leave if tty.device.has_input()? => Err(Error::InputPending),
            _ => Ok(()),
        };
        // A whole line shows at once, and a waiting end-of-file would not survive the change of
        // mode. Part of a line shows only after it.
        refuse_typeahead(turn.tty)?;
        if turn.tty.claim.is_none() {
            turn.tty.device.enter(RawMode::Probe)?;
        }
        refuse_typeahead(turn.tty)?;
        Ok(turn)
    }
}

impl Turn<'_> {
    /// Whether a signal is being deferred. If so, finish within [`GRACE`].
    pub fn is_interrupted(&self) -> bool {
        platform::signal_is_pending()
    }

    /// Like [`Tty::read`]. A writer of our input that exits meanwhile may put the original modes back,
    /// as Node.js does. That is undone at once, so that the replies are not echoed.
    pub fn read(&mut self, buffer: &mut [u8], limit: Duration) -> Result<usize, Error> {
        if !self.tty.has_writer {
            return self.tty.read(buffer, limit);
        }
        self.tty.device.reenter_if_reset()?;
        self.tty.read(buffer, limit.min(RETRY))
    }

    /// Ends the turn but leaves the terminal raw, with Ctrl-C as a byte, until [`Tty::restore`].
    ///
    /// Meanwhile a signal that would kill the process outright restores the modes first.
    pub fn keep_raw(mut self) -> Result<(), Error> {
        self.hold().map(drop)
    }

    /// Like [`keep_raw`](Self::keep_raw), but the turn goes on. For the termcap crates only.
    #[doc(hidden)]
    pub fn hold(&mut self) -> Result<Hold, Error> {
        let claim = match self.tty.claim.take() {
            Some(claim) => claim,
            None => Claim::new(&mut self.tty.device)?,
        };
        Ok(self.tty.claim.insert(claim).hold.clone())
    }

    /// Discards the replies that are still on their way, so that they do not reach the shell.
    fn drain(&mut self) {
        let deadline = Deadline::after(GRACE);
        let mut parser = Parser::new();
        let mut batch = Batch::new("", Sentinel::PrimaryAttributes);
        let mut buffer = [0; 1024];
        while !batch.has_ended() && !deadline.has_passed() {
            let Ok(count) = self.tty.read(&mut buffer, deadline.remaining()) else { break };
            parser.feed(&buffer[..count], |event| {
                if let Event::Reply(reply, raw) = event {
                    batch.on_reply(&reply, raw, 0);
                }
            });
        }
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        if self.tty.claim.is_none() {
            if std::thread::panicking() && !self.began_unwinding {
                self.drain();
            }
            _ = self.tty.restore();
        }
    }
}

impl Deref for Turn<'_> {
    type Target = Tty;

    fn deref(&self) -> &Tty {
        self.tty
    }
}

impl DerefMut for Turn<'_> {
    fn deref_mut(&mut self) -> &mut Tty {
        self.tty
    }
}
