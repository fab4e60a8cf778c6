//! Ptys, and links between them that take time.

use std::fs::File;
use std::io::{self, Read, Write};
use std::process::Command;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, OptionalActions, Termios, Winsize};

use crate::Result;

pub const SIZE: Winsize = Winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 };

pub struct Pty {
    pub master: File,
    pub slave: File,
}

impl Pty {
    pub fn open(size: Winsize) -> Result<Self> {
        let master = File::from(pty::openpt(
            OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC,
        )?);
        pty::unlockpt(&master)?;
        termios::tcsetwinsize(&master, size)?;
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let slave = rustix::fs::open(pty::ptsname(&master, [])?, flags, Mode::empty())?.into();
        Ok(Self { master, slave })
    }

    /// A pty at the far end of a link from `near`.
    pub fn beyond(near: &RawTty, round_trip: Duration) -> Result<Self> {
        let far = Self::open(termios::tcgetwinsize(&near.file)?)?;
        carry(far.master.try_clone()?, near.file.try_clone()?, round_trip / 2);
        carry(near.file.try_clone()?, far.master.try_clone()?, round_trip / 2);
        Ok(far)
    }

    /// A shell command that will run in a session of its own on this pty.
    pub fn shell(&self, script: &str) -> Result<Command> {
        let mut command = Command::new("setsid");
        command.args(["-cw", "bash", "-c", script]);
        command
            .stdin(self.slave.try_clone()?)
            .stdout(self.slave.try_clone()?)
            .stderr(self.slave.try_clone()?);
        Ok(command)
    }

    pub fn modes(&self) -> String {
        format!("{:?}", termios::tcgetattr(&self.slave))
    }

    /// What the next reader would get, within `quiet`.
    pub fn left_over(&self, quiet: Duration) -> Result<Vec<u8>> {
        Ok(RawTty::new(self.slave.try_clone()?)?.read_until(quiet, |_| false)?)
    }
}

/// Copies with a delay, on threads that end with either file.
pub fn carry(
    mut from: impl Read + Send + 'static,
    to: impl Write + Send + 'static,
    delay: Duration,
) {
    let mut to = delayed(to, delay);
    std::thread::spawn(move || {
        let mut buffer = [0; 4096];
        while let Ok(count @ 1..) = from.read(&mut buffer) {
            to(buffer[..count].into());
        }
    });
}

/// A way to write to `to` that takes `delay` and does not wait.
pub fn delayed(mut to: impl Write + Send + 'static, delay: Duration) -> impl FnMut(Vec<u8>) + Send {
    let (sender, receiver) = mpsc::channel::<(Instant, Vec<u8>)>();
    std::thread::spawn(move || {
        for (due, bytes) in receiver {
            std::thread::sleep(due.saturating_duration_since(Instant::now()));
            _ = to.write_all(&bytes).and_then(|()| to.flush());
        }
    });
    move |bytes| _ = sender.send((Instant::now() + delay, bytes))
}

/// What comes from `file` within `limit`, in one read.
pub fn read_within(mut file: &File, limit: Duration) -> io::Result<Vec<u8>> {
    let mut buffer = [0; 4096];
    let limit = Timespec::try_from(limit).map_err(io::Error::other)?;
    let count = match poll(&mut [PollFd::new(&file, PollFlags::IN)], Some(&limit)) {
        Ok(1..) => file.read(&mut buffer)?,
        _ => 0,
    };
    Ok(buffer[..count].into())
}

/// A terminal that is raw until this is dropped.
pub struct RawTty {
    pub file: File,
    original: Termios,
}

impl RawTty {
    pub fn open() -> Result<Self> {
        Self::new(File::options().read(true).write(true).open("/dev/tty")?)
    }

    pub fn new(file: File) -> Result<Self> {
        let original = termios::tcgetattr(&file)?;
        let mut raw = original.clone();
        raw.make_raw();
        termios::tcsetattr(&file, OptionalActions::Now, &raw)?;
        Ok(Self { file, original })
    }

    pub fn send(&self, text: &str) -> io::Result<()> {
        (&self.file).write_all(text.as_bytes())
    }

    /// Reads until there is `enough`, or `limit` has passed.
    pub fn read_until(
        &self,
        limit: Duration,
        enough: impl Fn(&[u8]) -> bool,
    ) -> io::Result<Vec<u8>> {
        let start = Instant::now();
        let mut heard = Vec::new();
        while !enough(&heard) && start.elapsed() < limit {
            heard.extend(read_within(&self.file, limit.saturating_sub(start.elapsed()))?);
        }
        Ok(heard)
    }
}

impl Drop for RawTty {
    fn drop(&mut self) {
        _ = termios::tcsetattr(&self.file, OptionalActions::Now, &self.original);
    }
}
