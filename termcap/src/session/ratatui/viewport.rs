//! Moving an inline viewport out of another program's way.

use std::io::{self, Write};

use ratatui_core::terminal::Terminal;

use super::SessionBackend;
use crate::session::Session;

impl Session {
    /// Erases an inline viewport, runs `away`, and places the viewport below whatever was printed
    /// meanwhile. It needs the cargo feature `ratatui`.
    ///
    /// `away` calls [`stop`](Self::stop) or [`suspend`](Self::suspend). Without this, the shell or the
    /// other program would print over the viewport. A full-screen viewport stays as it is, but a fixed
    /// one would grow to fill the screen.
    ///
    /// ```no_run
    /// # let mut session = termcap::Session::open()?;
    /// # let mut terminal = ratatui::Terminal::new(session.backend(std::io::stdout()))?;
    /// // On Ctrl-Z:
    /// session.without_viewport(&mut terminal, termcap::Session::stop)?;
    /// # std::io::Result::Ok(())
    /// ```
    pub fn without_viewport<W: Write, T>(
        &mut self,
        terminal: &mut Terminal<SessionBackend<W>>,
        away: impl FnOnce(&mut Self) -> io::Result<T>,
    ) -> io::Result<T> {
        let corner = terminal.get_frame().area().as_position();
        terminal.clear()?;
        terminal.set_cursor_position(corner)?;
        let result = away(self);
        // ratatui places an inline viewport so that the cursor keeps its row in it, which is now the first.
        terminal.resize(terminal.size()?.into())?;
        result
    }
}
