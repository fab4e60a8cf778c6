//! From inside a terminal: does an action leave a mark? Judged by screenshots.

use std::fs::{self, File};
use std::io::Write;
use std::time::Duration;

use super::stage::wait_for;
use crate::Result;
use crate::tools::{self, command};

pub const PROMPT: &str = "prompt> ";

/// A difference counts when it shows this many times running. A clock in a status line does not.
const TRIES: usize = 3;

pub struct Screen {
    tty: File,
    untouched: Vec<u8>,
}

impl Screen {
    pub fn open() -> Result<Self> {
        let mut screen = Self {
            tty: File::options().read(true).write(true).open("/dev/tty")?,
            untouched: Vec::new(),
        };
        screen.untouched = screen.scene(&mut |_| Ok(()))?;
        Ok(screen)
    }

    /// Columns and rows.
    pub fn size(&self) -> Result<(u16, u16)> {
        Ok(rustix::termios::tcgetwinsize(&self.tty).map(|size| (size.ws_col, size.ws_row))?)
    }

    pub fn is_marked_by(&mut self, mut action: impl FnMut(&File) -> Result) -> Result<bool> {
        for _ in 0..TRIES {
            if self.scene(&mut action)? == self.untouched {
                return Ok(false);
            }
            self.untouched = self.scene(&mut |_| Ok(()))?;
        }
        Ok(true)
    }

    /// A full screen with a prompt on its last line, the action, then more text. That text shows
    /// where the cursor was left, and whether bold was kept. It leaves the first cell
    /// alone, so that it hides no stray letter.
    fn scene(&mut self, action: &mut dyn FnMut(&File) -> Result) -> Result<Vec<u8>> {
        // Clearing the screen would move a scroll bar.
        let lines: String =
            (1..self.size()?.1).map(|number| format!("line {number}\x1b[K\r\n")).collect();
        self.tty.write_all(
            format!("\x1b[m\x1b[?25l\x1b]2;lab\x07\x1b[H{lines}{PROMPT}\x1b[K\x1b[1m").as_bytes(),
        )?;
        action(&self.tty)?;
        self.tty.write_all(b"\x1b[Cafter")?;
        // Two in a row that agree show that the terminal has finished painting.
        let mut last = Vec::new();
        for _ in 0..20 {
            std::thread::sleep(Duration::from_millis(150));
            if std::mem::replace(&mut last, self.shot()?) == last {
                break;
            }
        }
        Ok(last)
    }

    fn shot(&mut self) -> Result<Vec<u8>> {
        if let Some(dump) = std::env::var_os("LAB_DUMP") {
            _ = fs::remove_file(&dump);
            self.tty.write_all(b"\x1b]7777;\x07")?;
            wait_for(5, || fs::exists(&dump).unwrap_or(false));
            return Ok(fs::read(dump)?);
        }
        let line = match std::env::var_os("WAYLAND_DISPLAY") {
            Some(_) => "grim -t ppm -",
            // The colour table at the start has bytes that differ from run to run.
            None => "xwd -root -silent | tail -c +4000",
        };
        Ok(tools::output(command("sh").args(["-c", line]))
            .filter(|shot| !shot.is_empty())
            .ok_or("no screenshot could be taken")?)
    }
}
