//! Asking tmux about its client.

use std::process::{Command, Stdio};

use crate::tty::RETRY;
use crate::{Deadline, Error};

/// Reads three options and three facts of the client, and changes nothing. Free text comes last.
const FORMAT: &str = "#{allow-passthrough},#{set-clipboard},#{focus-events}|#{client_termfeatures}|#{client_termname}|#{client_termtype}";

/// One line on the terminal around the tmux that this process runs in. For the termcap crates only.
#[doc(hidden)]
pub fn tmux_client(deadline: Deadline) -> Option<String> {
    std::env::var_os("TMUX")?;
    let output =
        output_of(Command::new("tmux").args(["display-message", "-p", FORMAT]), deadline).ok()?;
    Some(String::from_utf8_lossy(&output).trim_end().into())
}

/// Runs `command` and returns what it prints, or kills it at the deadline.
///
/// It is meant for a line or two: a program that prints more than a pipe holds times out.
fn output_of(command: &mut Command, deadline: Deadline) -> Result<Vec<u8>, Error> {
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
