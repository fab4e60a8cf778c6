//! A ratatui backend that writes and reads only through a session.

mod cell;
#[cfg(feature = "width")]
mod grid;
mod screen;
mod uploads;
mod viewport;

use std::io::{self, Write};
use std::mem;
use std::time::Duration;

use ratatui_core::backend::{Backend, ClearType, WindowSize};
use ratatui_core::buffer::Cell;
use ratatui_core::layout::{Position, Size};
use ratatui_crossterm::CrosstermBackend;
use termcap_query::{Epoch, Holder, Standing};

use self::screen::{Placed, ScreenCopy};
use self::uploads::Uploads;
use super::Session;
use crate::output::Switch;
use crate::profile::Profile;

/// crossterm waits 2 s, which a slow link can spend on the frames that are ahead of the query.
const CURSOR_TIMEOUT: Duration = Duration::from_secs(5);

/// Undoes what an editor that has crashed may leave: margins, attributes and a line-drawing font.
const FRESH_START: &[u8] = b"\x1b[r\x1b[m\x1b(B\x0f";

/// A ratatui backend, made by [`Session::backend`]. It needs the cargo feature `ratatui`.
///
/// It draws what crossterm's backend draws. Each frame goes out whole, in turn with every other
/// thread's queries and switches. It finds the cursor by asking through the session, so
/// `Terminal::clear` and inline viewports lose no key.
///
/// While the session is away from the terminal, frames are dropped. The first draw after its return
/// paints everything again, pictures included. An inline viewport needs [`Session::without_viewport`].
///
/// With the cargo feature `width`, it also keeps the grid intact where the terminal and ratatui
/// disagree on the width of a grapheme cluster. A cluster that is narrower in the terminal is padded.
/// One that is wider is cut to the part that fits, such as the first emoji of a joined pair. Detect
/// with [`Need::WIDTHS`](crate::Need::WIDTHS) to have the terminal's widths measured.
#[derive(Debug)]
pub struct SessionBackend<W: Write> {
    writer: W,
    session: Session,
    /// What has been drawn since the last flush.
    frame: Vec<u8>,
    area: Area,
    shown: ScreenCopy,
    uploads: Uploads,
    /// The epoch of the last draw. Another one means that the session has been away since.
    epoch: Epoch,
}

/// What ratatui draws on while the session is on the main screen, as far as its calls show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Area {
    /// Cells that stay where they are, among other text.
    Fixed,
    /// It has cleared the whole screen.
    Whole,
    /// Lines that scroll with the shell's, so that their place is unknown after a pause.
    Inline,
}

impl Session {
    /// A ratatui backend for this session's terminal. It needs the cargo feature `ratatui`.
    ///
    /// `writer` is the stream by which the program itself prints to that terminal, most often standard
    /// output. It is flushed before each frame, so that the two stay in order. The frames go through
    /// the session.
    ///
    /// ```no_run
    /// let session = termcap::Options::for_tui().session()?;
    /// let terminal = ratatui::Terminal::new(session.backend(std::io::stdout()))?;
    /// # std::io::Result::Ok(())
    /// ```
    pub fn backend<W: Write>(&self, writer: W) -> SessionBackend<W> {
        SessionBackend {
            writer,
            session: self.handle(),
            frame: Vec::new(),
            area: Area::Fixed,
            shown: ScreenCopy::default(),
            uploads: Uploads::default(),
            epoch: self.shared.hold.standing().epoch,
        }
    }
}

impl<W: Write> SessionBackend<W> {
    /// A handle of the session, for code that has only the `Terminal`.
    pub fn session(&mut self) -> &mut Session {
        &mut self.session
    }

    fn standing(&self) -> Standing {
        self.session.shared.hold.standing()
    }

    fn has(&self, switch: Switch) -> bool {
        self.session.shared.lock().switches.has(switch)
    }

    /// Adds what crossterm's backend writes, and sends the frame. That backend flushes at these points.
    fn execute(
        &mut self,
        write: impl FnOnce(&mut CrosstermBackend<&mut Vec<u8>>) -> io::Result<()>,
    ) -> io::Result<()> {
        write(&mut CrosstermBackend::new(&mut self.frame))?;
        self.send()
    }

    fn send(&mut self) -> io::Result<()> {
        let frame = mem::take(&mut self.frame);
        if frame.is_empty() || self.standing().holder != Holder::Program {
            return Ok(());
        }
        self.writer.flush()?;
        self.session.shared.draw(frame)
    }

    /// Has the session show the cursor whenever it leaves the terminal, or no longer.
    fn set_cursor_hidden(&mut self, is_hidden: bool) -> io::Result<()> {
        if self.standing().holder == Holder::Nobody || self.has(Switch::HiddenCursor) == is_hidden {
            return Ok(());
        }
        self.send()?;
        if is_hidden {
            self.session.switch_on(Switch::HiddenCursor).map(drop)
        } else {
            self.session.switch_off(Switch::HiddenCursor)
        }
    }

    fn repaint(&mut self, profile: &Profile) -> io::Result<()> {
        self.uploads.doubt_all();
        if self.area == Area::Whole || self.has(Switch::AlternateScreen) {
            self.frame.extend(FRESH_START);
            CrosstermBackend::new(&mut self.frame).clear()?;
        }
        for cells in self.shown.frames() {
            for (.., cell) in cells.iter().filter(|(.., cell)| cell::has_placeholder(cell)) {
                self.frame.extend(self.uploads.take_due(cell));
            }
            paint(&mut self.frame, profile, cells.into_iter())?;
        }
        Ok(())
    }
}

#[cfg_attr(not(feature = "width"), expect(unused_variables))]
fn paint<'a>(
    frame: &mut Vec<u8>,
    profile: &Profile,
    content: impl Iterator<Item = Placed<'a>>,
) -> io::Result<()> {
    #[cfg(feature = "width")]
    return grid::draw(frame, profile, content);
    #[cfg(not(feature = "width"))]
    CrosstermBackend::new(frame).draw(content)
}

impl<W: Write> Backend for SessionBackend<W> {
    type Error = io::Error;

    fn draw<'a, I: Iterator<Item = Placed<'a>>>(&mut self, content: I) -> io::Result<()> {
        self.session.profile.free_older();
        let profile = self.session.shared.profile();
        if self.area == Area::Inline && !self.has(Switch::AlternateScreen) {
            return paint(&mut self.frame, &profile, content);
        }
        let start = self.frame.len();
        let mut due = Vec::new();
        self.shown.start_frame();
        let recorded = content.inspect(|&(x, y, cell): &(u16, u16, &Cell)| {
            self.shown.put(x, y, cell);
            if cell::has_placeholder(cell) {
                self.uploads.keep(cell);
                due.extend(self.uploads.take_due(cell));
            }
        });
        paint(&mut self.frame, &profile, recorded)?;
        self.frame.splice(start..start, due);
        let standing = self.standing();
        if standing.holder == Holder::Program && standing.epoch != self.epoch {
            self.epoch = standing.epoch;
            self.frame.truncate(start);
            self.repaint(&profile)?;
        }
        Ok(())
    }

    fn get_cursor_position(&mut self) -> io::Result<Position> {
        self.send()?;
        loop {
            let before = self.standing();
            // Whatever ratatui draws from this position is dropped anyway.
            if before.holder != Holder::Program {
                return Ok(self.shown.cursor);
            }
            let at = match self.session.cursor_position(CURSOR_TIMEOUT) {
                Ok(Some(at)) => at,
                _ if self.standing() != before => continue,
                Ok(None) => {
                    return Err(io::Error::other("the terminal does not report its cursor"));
                }
                Err(error) => return Err(error),
            };
            self.shown.cursor =
                Position::new(at.column.saturating_sub(1), at.row.saturating_sub(1));
            return Ok(self.shown.cursor);
        }
    }

    fn size(&self) -> io::Result<Size> {
        match self.session.window().cells {
            Some(cells) => Ok(Size::new(cells.width, cells.height)),
            None => CrosstermBackend::new(io::sink()).size(),
        }
    }

    fn window_size(&mut self) -> io::Result<WindowSize> {
        let profile = self.session.shared.profile();
        let pixels =
            Size::new(profile.pixel_width().unwrap_or(0), profile.pixel_height().unwrap_or(0));
        Ok(WindowSize { columns_rows: self.size()?, pixels })
    }

    fn append_lines(&mut self, count: u16) -> io::Result<()> {
        self.area = Area::Inline;
        self.shown.append_lines(count, self.size()?.height);
        self.execute(|crossterm| crossterm.append_lines(count))
    }

    fn hide_cursor(&mut self) -> io::Result<()> {
        self.set_cursor_hidden(true)?;
        self.execute(|crossterm| crossterm.hide_cursor())
    }

    fn show_cursor(&mut self) -> io::Result<()> {
        self.execute(|crossterm| crossterm.show_cursor())?;
        self.set_cursor_hidden(false)
    }

    fn set_cursor_position<P: Into<Position>>(&mut self, position: P) -> io::Result<()> {
        let position = position.into();
        self.shown.cursor = position;
        self.execute(|crossterm| crossterm.set_cursor_position(position))
    }

    fn clear(&mut self) -> io::Result<()> {
        self.clear_region(ClearType::All)
    }

    fn clear_region(&mut self, clear_type: ClearType) -> io::Result<()> {
        if clear_type == ClearType::All && self.area == Area::Fixed {
            self.area = Area::Whole;
        }
        self.shown.clear(clear_type);
        self.execute(|crossterm| crossterm.clear_region(clear_type))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.send()
    }

    #[cfg(feature = "ratatui-scrolling-regions")]
    fn scroll_region_up(&mut self, region: std::ops::Range<u16>, count: u16) -> io::Result<()> {
        self.shown.scroll_up(region.clone(), count);
        self.execute(|crossterm| crossterm.scroll_region_up(region, count))
    }

    #[cfg(feature = "ratatui-scrolling-regions")]
    fn scroll_region_down(&mut self, region: std::ops::Range<u16>, count: u16) -> io::Result<()> {
        self.shown.scroll_down(region.clone(), count);
        self.execute(|crossterm| crossterm.scroll_region_down(region, count))
    }
}

/// For crossterm's `execute!`. It writes through the session, or to the backend's writer once the
/// session has ended.
impl<W: Write> Write for SessionBackend<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.standing().holder == Holder::Nobody {
            return self.writer.write(bytes);
        }
        self.send()?;
        self.session.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.send()?;
        self.session.flush()?;
        self.writer.flush()
    }
}
