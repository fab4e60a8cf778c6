//! A terminal emulator behind a pty that may be slow. The `vt100` crate keeps its screen. It answers
//! as kitty does, and keeps every mode and every sequence that was cut by another.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{Read, Write};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::termios::{self, LocalModes};

use super::pty::open_pty;

/// After this long, something has hung.
const PATIENCE: Duration = Duration::from_secs(40);

const ALTERNATE_SCREEN: u16 = 1049;
const CURSOR: u16 = 25;

pub const WHITEN: &str = "\x1b]11;#ffffff\x07";

pub const VARIABLES: [(&str, &str); 3] =
    [("TERM", "xterm-kitty"), ("LANG", "C.UTF-8"), ("TERMCAP_TIMEOUT", "30000")];

/// What programs have switched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Modes {
    pub private: BTreeSet<u16>,
    /// Pushes less pops of kitty's keyboard, on the main screen and on the alternate one.
    pub keyboards: [i32; 2],
}

impl Default for Modes {
    fn default() -> Self {
        Self { private: [CURSOR].into(), keyboards: [0, 0] }
    }
}

pub struct Emulator {
    pub master: File,
    pub tty: File,
    pub modes: Modes,
    /// Each text that was set as the title, which is how programs report, with the screen at the time.
    pub titles: Vec<(String, vt100::Screen)>,
    pub cuts: Vec<String>,
    /// Every APC string.
    pub commands: Vec<String>,
    /// All that was printed on the main screen.
    pub main_text: String,
    background: &'static str,
    pub is_answering: bool,
    pub queries: usize,
    pub bytes_per_second: u32,
    screen: vt100::Parser,
    unread: Vec<u8>,
}

impl Emulator {
    pub fn new(columns: u16, rows: u16) -> Self {
        let (master, tty) = open_pty([columns, rows, 0, 0]);
        Self {
            master,
            tty,
            modes: Modes::default(),
            titles: Vec::new(),
            cuts: Vec::new(),
            commands: Vec::new(),
            main_text: String::new(),
            background: "0000/0000/0000",
            is_answering: true,
            queries: 0,
            bytes_per_second: u32::MAX,
            screen: blank_screen(columns, rows),
            unread: Vec::new(),
        }
    }

    pub fn send(&mut self, keys: &str) {
        self.master.write_all(keys.as_bytes()).unwrap();
    }

    pub fn is_raw(&self) -> bool {
        let modes = termios::tcgetattr(&self.tty).unwrap().local_modes;
        !modes.intersects(LocalModes::ICANON | LocalModes::ECHO | LocalModes::ISIG)
    }

    pub fn has_title(&self, title: &str) -> bool {
        self.titles.iter().any(|(own, _)| own == title)
    }

    /// Works as a terminal until `is_done`.
    #[track_caller]
    pub fn run_until(&mut self, what: &str, mut is_done: impl FnMut(&mut Self) -> bool) {
        let start = Instant::now();
        while !is_done(self) {
            assert!(start.elapsed() < PATIENCE, "never: {what}. {:?}", self.modes);
            self.read_once();
        }
    }

    /// Runs `program` on a thread of this process, and goes on until its output has been shown.
    pub fn call<T: Send>(
        &mut self,
        program: impl FnOnce(termcap::Options, &File) -> T + Send,
    ) -> T {
        let tty = self.tty.try_clone().unwrap();
        let options = termcap::Options::for_tui().variables(VARIABLES);
        let result = std::thread::scope(|scope| {
            let thread = scope.spawn(|| program(options, &tty));
            self.run_until("the program ends", |_| thread.is_finished());
            thread.join().unwrap()
        });
        self.catch_up();
        result
    }

    /// Shows all that has been written so far.
    pub fn catch_up(&mut self) {
        let mark = format!("caught up {}", self.titles.len());
        let mut tty = self.tty.try_clone().unwrap();
        std::thread::scope(|scope| {
            scope.spawn(|| tty.write_all(format!("\x1b]2;{mark}\x07").as_bytes()).unwrap());
            self.run_until(&mark, |it| it.has_title(&mark));
        });
    }

    fn read_once(&mut self) {
        let moment = Timespec { tv_sec: 0, tv_nsec: 2_000_000 };
        _ = poll(&mut [PollFd::new(&self.master, PollFlags::IN)], Some(&moment));
        let mut buffer = [0; 1024];
        let count = self.master.read(&mut buffer).unwrap_or(0);
        std::thread::sleep(Duration::from_secs(count as u64) / self.bytes_per_second);
        let mut unread = std::mem::take(&mut self.unread);
        unread.extend(&buffer[..count]);
        let mut rest = &unread[..];
        while let Some(item) = first_item(rest) {
            let (Ok(len) | Err(len)) = item;
            let (bytes, after) = rest.split_at(len);
            self.screen.process(bytes);
            match (item, std::str::from_utf8(bytes)) {
                (Ok(_), Ok(text)) => self.act_on(text),
                _ => self.cuts.push(rest[..rest.len().min(len + 20)].escape_ascii().to_string()),
            }
            rest = after;
        }
        self.unread = rest.into();
    }

    fn act_on(&mut self, item: &str) {
        let is_alternate = self.modes.private.contains(&ALTERNATE_SCREEN);
        let mode_before = |end| item.strip_prefix("\x1b[?")?.strip_suffix(end)?.parse::<u16>().ok();
        if let Some(mode) = mode_before("h") {
            self.modes.private.insert(mode);
        } else if let Some(mode) = mode_before("l") {
            self.modes.private.remove(&mode);
        } else if let Some(mode) = mode_before("$p") {
            let state = if self.modes.private.contains(&mode) { 1 } else { 2 };
            self.reply(&format!("\x1b[?{mode};{state}$y"));
        } else if let Some(title) = item.strip_prefix("\x1b]2;") {
            self.titles.push((title.trim_end_matches('\x07').into(), self.screen.screen().clone()));
        } else if item.starts_with("\x1b_") {
            self.commands.push(item.into());
        } else if !item.starts_with('\x1b') && !is_alternate {
            self.main_text += item;
        }
        let (row, column) = self.screen.screen().cursor_position();
        match item {
            "\x1b[>1u" | "\x1b[>3u" => self.modes.keyboards[usize::from(is_alternate)] += 1,
            "\x1b[<u" => self.modes.keyboards[usize::from(is_alternate)] -= 1,
            "\x1b[c" => {
                self.queries += 1;
                self.reply("\x1b[?62;c");
            }
            "\x1b[>c" => self.reply("\x1b[>1;4000;48c"),
            "\x1b[>0q" => self.reply("\x1bP>|kitty(0.48.2)\x1b\\"),
            "\x1b[?u" => self.reply("\x1b[?0u"),
            "\x1b[6n" => self.reply(&format!("\x1b[{};{}R", row + 1, column + 1)),
            WHITEN => self.background = "ffff/ffff/ffff",
            "\x1b]10;?\x1b\\" => self.reply("\x1b]10;rgb:8080/8080/8080\x1b\\"),
            "\x1b]11;?\x1b\\" => self.reply(&format!("\x1b]11;rgb:{}\x1b\\", self.background)),
            _ => {}
        }
    }

    fn reply(&mut self, text: &str) {
        if self.is_answering {
            self.send(text);
        }
    }
}

pub fn blank_screen(columns: u16, rows: u16) -> vt100::Parser {
    vt100::Parser::new(rows.try_into().unwrap(), columns.try_into().unwrap(), 0)
}

/// The length of the character or sequence that `bytes` start with. It is an `Err` for one that is
/// cut short by something else, and `None` if its end has not come.
fn first_item(bytes: &[u8]) -> Option<Result<usize, usize>> {
    let end_from = |start: usize, is_inside: fn(&u8) -> bool| {
        Some(start + bytes.get(start..)?.iter().position(|byte| !is_inside(byte))?)
    };
    match *bytes {
        [] | [0x1b] => None,
        [0x1b, 0x1b, ..] => Some(Err(1)),
        [0x1b, b'[', ..] => {
            let end = end_from(2, |byte| matches!(byte, b' '..=b'?'))?;
            Some(if matches!(bytes[end], b'@'..=b'~') { Ok(end + 1) } else { Err(end) })
        }
        [0x1b, b']' | b'P' | b'_', ..] => {
            let end = end_from(2, |byte| !matches!(byte, 0x07 | 0x1b))?;
            match bytes[end..] {
                [0x07, ..] => Some(Ok(end + 1)),
                [_, b'\\', ..] => Some(Ok(end + 2)),
                [_] => None,
                _ => Some(Err(end)),
            }
        }
        [0x1b, ..] => Some(Ok(2)),
        [first, ..] => {
            let len = first.leading_ones().max(1) as usize;
            let is_whole = std::str::from_utf8(bytes.get(..len)?).is_ok();
            Some(if is_whole { Ok(len) } else { Err(1) })
        }
    }
}
