//! A ratatui backend that never reads the terminal behind a session's back.

use std::io::{self, Write};
use std::time::Duration;

use ratatui_core::backend::{Backend, ClearType, WindowSize};
use ratatui_core::buffer::Cell;
use ratatui_core::layout::{Position, Size};
use ratatui_core::terminal::Terminal;
use ratatui_crossterm::CrosstermBackend;

use super::Session;
#[cfg(feature = "width")]
use super::grid;
use super::screen::ScreenCopy;
use super::shared::Hold;
use crate::output::Switch;

/// As long as crossterm waits.
const CURSOR_TIMEOUT: Duration = Duration::from_secs(2);

/// A ratatui backend, made by [`Session::backend`]. It needs the cargo feature `ratatui`.
///
/// It draws through crossterm's backend. That one reads the terminal itself to find the cursor, as
/// for `Terminal::clear` and inline viewports, and so takes keys from a session. This one asks through
/// the session, from any thread.
///
/// If the session is on the alternate screen, the first draw after Ctrl-Z or a suspend paints all of
/// it again. Until then, other threads' frames are not painted. An inline viewport needs
/// [`Session::without_viewport`]. A cursor that ratatui has hidden is shown while the session is away.
///
/// With the cargo feature `width`, it also keeps the grid intact where the terminal and ratatui
/// disagree on the width of a grapheme cluster. A cluster that is narrower in the terminal is padded.
/// One that is wider is cut to the part that fits, such as the first emoji of a joined pair. Detect
/// with [`Need::WIDTHS`](crate::Need::WIDTHS) to have the terminal's widths measured.
#[derive(Debug)]
pub struct SessionBackend<W: Write> {
    inner: CrosstermBackend<W>,
    session: Session,
    shown: ScreenCopy,
    /// The session's count of resumes at the last draw.
    resumes: u32,
}

impl Session {
    /// A ratatui backend that draws on `writer`, which must go to this session's terminal. It needs
    /// the cargo feature `ratatui`.
    ///
    /// ```no_run
    /// let session = termcap::Options::new().controlling_terminal().decode_input().session()?;
    /// let terminal = ratatui::Terminal::new(session.backend(std::io::stdout()))?;
    /// # std::io::Result::Ok(())
    /// ```
    pub fn backend<W: Write>(&self, writer: W) -> SessionBackend<W> {
        SessionBackend {
            inner: CrosstermBackend::new(writer),
            session: self.handle(),
            shown: ScreenCopy::default(),
            resumes: self.shared.lock().resumes,
        }
    }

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

impl<W: Write> SessionBackend<W> {
    /// A handle of the session, for code that has only the `Terminal`.
    pub fn session(&mut self) -> &mut Session {
        &mut self.session
    }

    /// Does nothing while another thread has lent the terminal to the shell or an editor.
    fn unless_away(
        &mut self,
        write: impl FnOnce(&mut CrosstermBackend<W>) -> io::Result<()>,
    ) -> io::Result<()> {
        let is_away = self.session.shared.lock().hold == Hold::Suspended;
        if is_away { Ok(()) } else { write(&mut self.inner) }
    }

    /// Whether the session will show the cursor when it leaves the terminal. `None` if it has left.
    fn restores_cursor(&self) -> Option<bool> {
        let state = self.session.shared.lock();
        let is_there = state.hold == Hold::Held && !state.tty.is_away();
        is_there.then(|| state.switches.has(Switch::HiddenCursor))
    }

    fn paint<'a>(&mut self, content: impl Iterator<Item = (u16, u16, &'a Cell)>) -> io::Result<()> {
        #[cfg(feature = "width")]
        return grid::draw(&mut self.inner, self.session.update_profile(), content);
        #[cfg(not(feature = "width"))]
        self.inner.draw(content)
    }
}

impl<W: Write> Backend for SessionBackend<W> {
    type Error = io::Error;

    fn draw<'a, I: Iterator<Item = (u16, u16, &'a Cell)>>(&mut self, content: I) -> io::Result<()> {
        let state = self.session.shared.lock();
        let (is_alternate, resumes) = (state.switches.has(Switch::AlternateScreen), state.resumes);
        let is_away = state.hold == Hold::Suspended;
        drop(state);
        if !is_alternate && !is_away {
            return self.paint(content);
        }
        let changes: Vec<_> = content.collect();
        changes.iter().for_each(|&(x, y, cell)| self.shown.put(x, y, cell));
        if is_away {
            return Ok(());
        }
        if std::mem::replace(&mut self.resumes, resumes) == resumes {
            return self.paint(changes.into_iter());
        }
        let all = self.shown.clone();
        self.paint(all.cells())
    }

    fn get_cursor_position(&mut self) -> io::Result<Position> {
        Backend::flush(&mut self.inner)?;
        let found = self.session.cursor_position(CURSOR_TIMEOUT)?;
        let at =
            found.ok_or_else(|| io::Error::other("the terminal does not report its cursor"))?;
        self.shown.cursor = Position::new(at.column.saturating_sub(1), at.row.saturating_sub(1));
        Ok(self.shown.cursor)
    }

    fn size(&self) -> io::Result<Size> {
        let cells = self.session.window().cells.map(|cells| Size::new(cells.width, cells.height));
        cells.map_or_else(|| self.inner.size(), Ok)
    }

    fn window_size(&mut self) -> io::Result<WindowSize> {
        let (columns_rows, profile) = (self.size()?, self.session.update_profile());
        let pixels =
            Size::new(profile.pixel_width().unwrap_or(0), profile.pixel_height().unwrap_or(0));
        Ok(WindowSize { columns_rows, pixels })
    }

    fn append_lines(&mut self, count: u16) -> io::Result<()> {
        self.shown.append_lines(count, self.size()?.height);
        self.unless_away(|inner| inner.append_lines(count))
    }

    fn hide_cursor(&mut self) -> io::Result<()> {
        if self.restores_cursor() == Some(false) {
            self.session.switch_on(Switch::HiddenCursor)?;
        }
        self.unless_away(CrosstermBackend::hide_cursor)
    }

    fn show_cursor(&mut self) -> io::Result<()> {
        self.unless_away(CrosstermBackend::show_cursor)?;
        if self.restores_cursor() == Some(true) {
            self.session.switch_off(Switch::HiddenCursor)?;
        }
        Ok(())
    }

    fn set_cursor_position<P: Into<Position>>(&mut self, position: P) -> io::Result<()> {
        let position = position.into();
        self.shown.cursor = position;
        self.unless_away(|inner| inner.set_cursor_position(position))
    }

    fn clear(&mut self) -> io::Result<()> {
        self.clear_region(ClearType::All)
    }

    fn clear_region(&mut self, clear_type: ClearType) -> io::Result<()> {
        self.shown.clear(clear_type);
        self.unless_away(|inner| inner.clear_region(clear_type))
    }

    fn flush(&mut self) -> io::Result<()> {
        Backend::flush(&mut self.inner)
    }

    #[cfg(feature = "ratatui-scrolling-regions")]
    fn scroll_region_up(&mut self, region: std::ops::Range<u16>, count: u16) -> io::Result<()> {
        self.shown.scroll(region.clone(), |row| row.checked_sub(count));
        self.unless_away(|inner| inner.scroll_region_up(region, count))
    }

    #[cfg(feature = "ratatui-scrolling-regions")]
    fn scroll_region_down(&mut self, region: std::ops::Range<u16>, count: u16) -> io::Result<()> {
        self.shown.scroll(region.clone(), |row| row.checked_add(count));
        self.unless_away(|inner| inner.scroll_region_down(region, count))
    }
}

/// For crossterm's `execute!`.
impl<W: Write> Write for SessionBackend<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.inner.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Write::flush(&mut self.inner)
    }
}
