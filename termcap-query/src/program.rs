//! Asking another program, such as a multiplexer's client.

use std::process::{Command, Stdio};

use crate::tty::RETRY;
use crate::{Deadline, Error};

/// Runs `command` and returns what it prints, or kills it at the deadline.
///
/// It is meant for a line or two: a program that prints more than a pipe holds times out.
#[doc(hidden)]
pub fn output_of(command: &mut Command, deadline: Deadline) -> Result<Vec<u8>, Error> {
    if deadline.has_passed() {
        return Err(Error::TimedOut);
    }
    let mut child =
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let status = loop {
        if let Some(status) = child.try_wait()? {
            break status;
        }
        if deadline.has_passed() {
            _ = child.kill();
            _ = child.wait();
            return Err(Error::TimedOut);
        }
        std::thread::sleep(RETRY);
    };
    match child.stdout.take() {
        Some(pipe) if status.success() => crate::platform::read_without_waiting(pipe),
        _ => Err(std::io::Error::other(status.to_string()).into()),
    }
}
