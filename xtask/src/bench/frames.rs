//! A full frame through a session, and through ratatui's own backend, to a pty that is read at once.

use std::io::{self, BufWriter, LineWriter};

use ratatui_core::backend::Backend;
use ratatui_core::layout::Rect;
use ratatui_core::style::Color;
use ratatui_core::terminal::{Frame, Terminal, TerminalOptions, Viewport};
use ratatui_crossterm::CrosstermBackend;
use rustix::termios::Winsize;
use termcap::Options;

use super::table::{LEVEL, Target, time_row};
use super::timing::race;
use crate::Result;
use crate::pty::Pty;

const SIZE: Winsize = Winsize { ws_row: 50, ws_col: 200, ws_xpixel: 0, ws_ypixel: 0 };
const LAPS: usize = 1001;

pub fn run() -> Result {
    let pty = Pty::open(SIZE)?;
    let mut master = pty.master.try_clone()?;
    std::thread::spawn(move || io::copy(&mut master, &mut io::sink()));
    let options = Options::for_tui().variables([("TERM", "xterm-kitty"), ("LANG", "C.UTF-8")]);
    let session = options.without_probe().session_on(&pty.slave)?;
    // Standard output is a `LineWriter`, and `ratatui::init` adds no buffer to it.
    let [ours, plain, buffered] = race(
        LAPS,
        [
            &mut drawing_on(session.backend(io::stdout()))?,
            &mut drawing_on(CrosstermBackend::new(LineWriter::new(&pty.slave)))?,
            &mut drawing_on(CrosstermBackend::new(BufWriter::new(&pty.slave)))?,
        ],
    );
    let work = "A frame of 200×50 cells, all changed, in a session";
    time_row(work, ours, ("`CrosstermBackend`", plain), LEVEL);
    time_row("", ours, ("the same on a `BufWriter`", buffered), Target::None);
    Ok(())
}

fn drawing_on(backend: impl Backend<Error = io::Error>) -> io::Result<impl FnMut()> {
    let viewport = Viewport::Fixed(Rect::new(0, 0, SIZE.ws_col, SIZE.ws_row));
    let mut terminal = Terminal::with_options(backend, TerminalOptions { viewport })?;
    Ok(move || assert!(terminal.draw(render).is_ok()))
}

/// Words in colours, with a line of a table after each. Every cell differs from the frame before.
fn render(frame: &mut Frame<'_>) {
    const SYMBOLS: [&str; 8] = ["t", "e", "r", "m", "i", "n", " ", "│"];
    let shift = frame.count();
    for (place, cell) in frame.buffer_mut().content.iter_mut().enumerate() {
        let word = (place + shift) / SYMBOLS.len();
        let letter = (place + shift) % SYMBOLS.len();
        cell.set_symbol(SYMBOLS[letter]).set_fg(Color::Indexed(word as u8));
    }
}
