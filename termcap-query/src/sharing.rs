//! Whether another program is using the terminal, or is about to.
//!
//! A probe changes the modes for a moment. A program that starts meanwhile saves those as the
//! originals, and one that has set its own loses them. Neither can be mended afterwards, since
//! turning echo off twice looks like doing it once. So the probe must not start.

use std::time::Duration;

use crate::platform::{Device, Neighbours, Reading, Rescue};
use crate::tty::RETRY;
use crate::{Deadline, Error};

/// How long a writer gets to write, or a neighbour to fall asleep.
const MOMENT: Duration = Duration::from_millis(40);

/// What claim a program has on its terminal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tenure {
    /// It only asks, and gives way to any sign of another program.
    #[default]
    Guest,
    /// It is taking the terminal over, as a picker at the end of a slow pipeline does. It gives
    /// way only to a program that is there already.
    Incoming,
    /// The terminal is its own, whatever the signs.
    Owner,
}

/// Who else may have changed the modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Company {
    Nobody,
    /// Nobody is known of, so keys that are read one by one are read by this program.
    Unseen,
    Neighbours,
}

impl Company {
    /// Waits for the programs on either side of this one to show what they are, for at most
    /// `patience`.
    pub(crate) fn awaited(
        device: &Device,
        tenure: Tenure,
        patience: Deadline,
    ) -> Result<Self, Error> {
        if tenure == Tenure::Owner || Rescue::is_armed() {
            return Ok(Self::Nobody);
        }
        let is_guest = tenure == Tenure::Guest;
        if is_guest && device.is_deaf() {
            return Err(Error::Shared);
        }
        // A writer with nothing to say yet may be about to prompt, unless it is only probing too.
        let mut moment = Deadline::after(if is_guest { MOMENT } else { Duration::MAX });
        while device.input_pipe_is_idle() {
            match device.try_lock() {
                None => moment = Deadline::after(MOMENT.max(moment.remaining())),
                Some(_lock) => Self::Unseen.allows(device.reading()?)?,
            }
            if moment.has_passed() || patience.has_passed() {
                return if is_guest { Err(Error::Shared) } else { Ok(Self::Unseen) };
            }
            std::thread::sleep(RETRY);
        }
        // A reader may be a pager that is starting. It has set its modes by the time that it sleeps.
        let (mut moment, mut before) = (Deadline::after(MOMENT), Neighbours::Stirring);
        loop {
            let now = device.neighbours();
            match now {
                Neighbours::None => return Ok(Self::Unseen),
                // Between two looks at it, a process can start another and fall asleep.
                Neighbours::Asleep(_) if before == now => return Ok(Self::Neighbours),
                Neighbours::ReaderBusy if patience.has_passed() && is_guest => {
                    return Err(Error::Shared);
                }
                _ if patience.has_passed() => return Ok(Self::Neighbours),
                Neighbours::Stirring if moment.has_passed() => return Ok(Self::Neighbours),
                // A reader that is only passing from one state to the next must not end the wait.
                Neighbours::ReaderBusy | Neighbours::Forking => moment = Deadline::after(MOMENT),
                _ => {}
            }
            std::thread::sleep(RETRY);
            before = now;
        }
    }

    /// Whether modes found so may be changed.
    pub(crate) fn allows(self, reading: Reading) -> Result<(), Error> {
        match (self, reading) {
            (Self::Nobody, _) | (_, Reading::Lines) | (Self::Unseen, Reading::Keys) => Ok(()),
            _ => Err(Error::Shared),
        }
    }
}
