//! Lending the terminal to an editor, a pager or the shell.

use std::io;

use termcap_query::{Error, Holder};

use super::Session;

/// A terminal that is lent to another program. Dropping this takes it back. It is made by
/// [`Session::pause`].
#[derive(Debug)]
#[must_use = "the session takes the terminal again when this is dropped"]
pub struct Pause {
    session: Session,
}

impl Session {
    /// Gives the terminal back as it was found, until the returned guard is dropped.
    ///
    /// The guard borrows nothing, so it can be kept in a field and dropped in another function.
    /// Meanwhile frames are dropped, threads that wait for events sleep, and queries fail. Afterwards
    /// all the session's modes are on again, and [`Event::Resume`](crate::Event::Resume) is an event.
    ///
    /// ```no_run
    /// # let session = termcap::Session::open()?;
    /// let pause = session.pause()?;
    /// std::process::Command::new("vi").arg("notes.txt").status()?;
    /// drop(pause);
    /// # std::io::Result::Ok(())
    /// ```
    pub fn pause(&self) -> io::Result<Pause> {
        let mut state = self.shared.lock();
        if state.catch_up() == Holder::Nobody {
            return Err(Error::Closed.into());
        }
        state.lend();
        self.shared.wake_all(&mut state);
        Ok(Pause { session: self.handle() })
    }

    /// Runs `away` during a [`pause`](Self::pause).
    pub fn suspend<T>(&mut self, away: impl FnOnce() -> T) -> io::Result<T> {
        let _pause = self.pause()?;
        Ok(away())
    }

    /// Stops the job as Ctrl-Z does in a shell, and returns after `fg`. It is a
    /// [`pause`](Self::pause) in all other ways. Windows has no jobs, and gives an error.
    pub fn stop(&mut self) -> io::Result<()> {
        let _pause = self.pause()?;
        Ok(self.shared.hold.stop_job()?)
    }
}

impl Drop for Pause {
    fn drop(&mut self) {
        let shared = &self.session.shared;
        if !shared.hold.is_inherited() {
            let mut state = shared.lock();
            shared.hold.reclaim();
            state.catch_up();
            shared.wake_all(&mut state);
        }
    }
}
