//! A slow link: a pty whose traffic reaches the real terminal late, and comes back late.

use std::fs::File;
use std::io::{Read, Write};
use std::process::Command;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use rustix::pty::{self, OpenptFlags};
use rustix::termios;

use super::terminals::RawTty;
use crate::{Result, tools};

pub const ROUND_TRIP: Duration = Duration::from_millis(50);

/// Runs this program with `args` at the far end of the link.
pub fn run(args: &[&std::ffi::OsStr]) -> Result {
    let near = RawTty::open()?;
    let master =
        File::from(pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC)?);
    pty::unlockpt(&master)?;
    termios::tcsetwinsize(&master, termios::tcgetwinsize(&near.file)?)?;
    let far =
        File::options().read(true).write(true).open(pty::ptsname(&master, [])?.into_string()?)?;
    carry(master.try_clone()?, near.file.try_clone()?);
    carry(near.file.try_clone()?, master);
    let mut command = Command::new("setsid");
    command.args(["-cw".as_ref(), std::env::current_exe()?.as_os_str()]).args(args);
    tools::run(command.stdin(far.try_clone()?).stdout(far.try_clone()?).stderr(far))
}

/// The threads end with the process.
fn carry(mut from: File, mut to: File) {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut buffer = [0; 4096];
        while let Ok(count @ 1..) = from.read(&mut buffer) {
            _ = sender.send((Instant::now() + ROUND_TRIP / 2, buffer[..count].to_vec()));
        }
    });
    std::thread::spawn(move || {
        for (due, bytes) in receiver {
            std::thread::sleep(due.saturating_duration_since(Instant::now()));
            _ = to.write_all(&bytes);
        }
    });
}
