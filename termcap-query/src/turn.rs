//! Having the terminal to oneself for one exchange.

use std::ops::{Deref, DerefMut};
use std::time::Duration;

use termcap_parse::{Event, Parser, Reply};

use crate::platform::{self, Deferral, Discipline, Lock, Rescue};
use crate::sharing::Company;
use crate::tty::RETRY;
use crate::{Deadline, Error, Tty};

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

/// The terminal with echo and line editing off, other probes held back, and signals put off.
///
/// Dropping it restores the modes, and then lets any signal that came have its usual effect.
#[derive(Debug)]
pub struct Turn<'a> {
    tty: &'a mut Tty,
    /// A turn taken in a panic hook or a destructor ends in the ordinary way.
    began_unwinding: bool,
    /// Fields are dropped in order: others get their turn before a signal can stop this process.
    _lock: Lock,
    _deferral: Deferral,
}

impl Tty {
    /// Takes the terminal for one exchange. If that fails, nothing was written or left changed.
    ///
    /// It fails with [`Error::Shared`] where a password prompt or a pager could be harmed, as far as
    /// the [`Tenure`](crate::Tenure) allows. It waits for at most half of the time left, so that replies still have time to come.
    pub fn turn(&mut self, deadline: Deadline, typeahead: Typeahead) -> Result<Turn<'_>, Error> {
        let patience = Deadline::after(deadline.remaining() / 2);
        let mut company = None;
        let lock = loop {
            if !self.device.is_foreground() {
                return Err(Error::Background);
            }
            if company.is_none() {
                company = Some(Company::awaited(&self.device, self.tenure, patience)?);
            }
            match self.device.try_lock() {
                Some(lock) => break lock,
                None if patience.has_passed() => return Err(Error::TimedOut),
                None => std::thread::sleep(RETRY),
            }
        };
        // With the lock held, modes that are changed are not another probe's.
        if let Some(company) = company.filter(|&company| company != Company::Nobody) {
            company.allows(self.device.reading()?)?;
        }
        let began_unwinding = std::thread::panicking();
        let turn = Turn { tty: self, began_unwinding, _lock: lock, _deferral: Deferral::begin() };
        let refuse_typeahead = |tty: &Tty| match typeahead {
            Typeahead::Leave if tty.device.has_input()? => Err(Error::InputPending),
            _ => Ok(()),
        };
        // A whole line shows at once, and a waiting end-of-file would not survive the change of
        // mode. Part of a line shows only after it.
        refuse_typeahead(turn.tty)?;
        if turn.tty.rescue.is_none() {
            turn.tty.device.enter(Discipline::Probe)?;
        }
        refuse_typeahead(turn.tty)?;
        Ok(turn)
    }
}

impl Turn<'_> {
    /// Whether a signal is being put off. If so, finish within [`GRACE`].
    pub fn is_interrupted(&self) -> bool {
        platform::signal_is_waiting()
    }

    /// Ends the turn but leaves the terminal raw, with Ctrl-C as a byte, until [`Tty::restore`].
    ///
    /// Meanwhile a signal that would kill the process outright restores the modes first.
    pub fn keep_raw(self) -> Result<(), Error> {
        self.tty.device.enter(Discipline::Session)?;
        self.tty.rescue.get_or_insert_with(|| Rescue::arm(&self.tty.device));
        Ok(())
    }

    /// Reads away what a batch ending in DA1 still has coming, so that it misses the shell.
    fn drain(&mut self) {
        let (deadline, mut parser, mut done) = (Deadline::after(GRACE), Parser::new(), false);
        let mut buffer = [0; 1024];
        while !done && !deadline.has_passed() {
            let Ok(count) = self.tty.read(&mut buffer, deadline.remaining()) else { break };
            parser.feed(&buffer[..count], |event| {
                done |= matches!(event, Event::Reply(Reply::PrimaryAttributes(_), _))
            });
        }
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        if self.tty.rescue.is_none() {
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
