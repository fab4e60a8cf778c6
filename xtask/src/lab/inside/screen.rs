//! The screen as it looks: the X server's pixels, or an engine's cells.

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::FileExt;
use std::path::PathBuf;
use std::time::Duration;

use termcap::Rgb;

use crate::Result;
use crate::lab::engines::DUMP_REQUEST;
use crate::tools::{root, wait_for};

pub const PROMPT: &str = "prompt> ";

/// How long a native terminal is given to paint a change.
pub const FRAME: Duration = Duration::from_millis(90);

/// A difference counts when it shows this many times running. A clock in a status line does not.
pub const TRIES: usize = 3;

/// Reverse video and back has all of the screen painted anew, since italic letters overhang their cells.
pub const REPAINT: &str = "\x1b[?5h\x1b[?5l";

/// The lab's X servers have this many pixels, of four bytes each, at the end of their file.
pub const WIDTH: usize = 1024;
const PIXEL_BYTES: usize = WIDTH * 768 * 4;

#[derive(Clone, PartialEq, Eq)]
pub struct Shot(Vec<u8>);

pub struct Screen {
    pub tty: File,
    source: Source,
    /// How long the terminal may take to paint one change.
    frame: Duration,
}

enum Source {
    Pixels(File),
    Cells(PathBuf),
}

/// Where the cursor stands on the last line of a full screen.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    AfterPrompt,
    /// So many cells from the right edge. At 0 the line is full, and a wrap is pending.
    FromEdge(u16),
    /// In the middle of the prompt.
    BeforeText,
}

impl Shot {
    pub fn of_text(text: String) -> Self {
        Self(text.into())
    }

    /// Writes it under `target/lab/shots`, to be looked at.
    pub fn keep(&self, name: &str) -> Result {
        let folder = root().join("target/lab/shots");
        fs::create_dir_all(&folder)?;
        let setup = std::env::var("LAB_SETUP")?;
        let path = |extension| folder.join(format!("{setup}-{name}.{extension}"));
        if self.0.len() != PIXEL_BYTES {
            return Ok(fs::write(path("txt"), &self.0)?);
        }
        let mut image = format!("P6 {WIDTH} {} 255\n", PIXEL_BYTES / WIDTH / 4).into_bytes();
        image.extend(self.pixels().flat_map(|pixel| [pixel.red, pixel.green, pixel.blue]));
        Ok(fs::write(path("ppm"), image)?)
    }

    pub fn pixels(&self) -> impl Iterator<Item = Rgb> {
        self.0.chunks_exact(4).map(|pixel| Rgb::new(pixel[2], pixel[1], pixel[0]))
    }
}

impl Screen {
    pub fn open(frame: Duration) -> Result<Self> {
        let source = match std::env::var_os("LAB_DUMP") {
            Some(dump) => Source::Cells(dump.into()),
            None => Source::Pixels(File::open(
                PathBuf::from(std::env::var("XDG_RUNTIME_DIR")?).join("Xvfb_screen0"),
            )?),
        };
        Ok(Self { tty: File::options().read(true).write(true).open("/dev/tty")?, source, frame })
    }

    /// Waits until what is written shows, since a browser may take long to open its window.
    pub fn wait_until_shown(&self) -> Result {
        let shows = |text: &str| {
            (&self.tty).write_all(format!("\x1b[?25l\x1b[3H{text}\x1b[m").as_bytes())?;
            self.settled()
        };
        let bar = format!("\x1b[7m{:20}", "");
        let follows = || -> Result<bool> {
            let blank = shows("\x1b[2K")?;
            Ok(shows(&bar)? != blank && shows("\x1b[2K")? == blank)
        };
        let is_shown = wait_for(Duration::from_secs(90), || follows().unwrap_or(false));
        if is_shown { Ok(()) } else { Err("the screen does not follow what is written".into()) }
    }

    /// Columns and rows.
    pub fn size(&self) -> Result<(u16, u16)> {
        Ok(rustix::termios::tcgetwinsize(&self.tty).map(|size| (size.ws_col, size.ws_row))?)
    }

    pub fn is_changed_by(&self, place: Place, action: impl FnMut(&File) -> Result) -> Result<bool> {
        self.differs(place, |_| Ok(()), action)
    }

    /// Whether `action` leaves the screen otherwise than `control` does.
    pub fn differs(
        &self,
        place: Place,
        mut control: impl FnMut(&File) -> Result,
        mut action: impl FnMut(&File) -> Result,
    ) -> Result<bool> {
        for tries_left in (0..TRIES).rev() {
            let shots = [self.scene(place, &mut control)?, self.scene(place, &mut action)?];
            if shots[0] == shots[1] {
                return Ok(false);
            }
            if tries_left == 0 {
                shots
                    .iter()
                    .zip(["before", "after"])
                    .try_for_each(|(shot, when)| shot.keep(&format!("{place:?}-{when}")))?;
            }
        }
        Ok(true)
    }

    /// A full screen with a prompt on its last line, the action, then more text. That text shows
    /// where the cursor was left, and whether bold italic was kept. It leaves the first cell
    /// alone, so that it hides no stray letter. Last comes a letter at the saved cursor.
    fn scene(&self, place: Place, action: &mut dyn FnMut(&File) -> Result) -> Result<Shot> {
        let (columns, rows) = self.size()?;
        // Clearing the screen would move a scroll bar.
        let lines: String = (1..rows).map(|number| format!("line {number}\x1b[K\r\n")).collect();
        let (line, after) = match place {
            Place::AfterPrompt => (PROMPT.into(), "\x1b[Cafter"),
            Place::BeforeText => (format!("{PROMPT}some text\r\x1b[3C"), "X"),
            // Without the pending wrap this letter stays on the line. The one before it does not.
            Place::FromEdge(cells) => (".".repeat((columns - cells).into()), "X"),
        };
        let write = |text: &str| (&self.tty).write_all(text.as_bytes());
        // A full line goes above the last, so that wrapping scrolls nothing.
        let up = if matches!(place, Place::FromEdge(0 | 1)) { "\x1b[A" } else { "" };
        write(&format!(
            "\x1b[m\x1b[?25l\x1b]2;lab\x07\x1b[2;20H\x1b7\x1b[H{lines}\x1b[K{up}\x1b[1;3m{line}"
        ))?;
        action(&self.tty)?;
        write(&format!("{after}\x1b8S{REPAINT}"))?;
        self.settled()
    }

    /// Three in a row that agree show that the terminal has finished painting.
    pub fn settled(&self) -> Result<Shot> {
        let mut last = self.shot()?;
        let mut agreed = 0;
        for _ in 0..40 {
            std::thread::sleep(self.frame);
            let next = self.shot()?;
            agreed = if next == last { agreed + 1 } else { 0 };
            last = next;
            if agreed == 2 {
                break;
            }
        }
        Ok(last)
    }

    pub fn shot(&self) -> Result<Shot> {
        Ok(Shot(match &self.source {
            Source::Pixels(_) => self.pixel_bytes(0, PIXEL_BYTES)?,
            Source::Cells(dump) => {
                _ = fs::remove_file(dump);
                (&self.tty).write_all(DUMP_REQUEST.as_bytes())?;
                wait_for(Duration::from_secs(5), || dump.exists());
                fs::read(dump)?
            }
        }))
    }

    /// The pixel at this place in [`Shot::pixels`], read quickly.
    pub fn pixel(&self, index: usize) -> Result<Rgb> {
        Ok(Shot(self.pixel_bytes(index * 4, 4)?).pixels().next().ok_or("no such pixel")?)
    }

    fn pixel_bytes(&self, start: usize, len: usize) -> Result<Vec<u8>> {
        let Source::Pixels(file) = &self.source else {
            return Err("an engine has no pixels".into());
        };
        let mut bytes = vec![0; len];
        file.read_exact_at(&mut bytes, file.metadata()?.len() - (PIXEL_BYTES - start) as u64)?;
        Ok(bytes)
    }
}
