//! Asking tmux about its client.

use std::process::{Child, Command, Stdio};

use crate::tty::RETRY;
use crate::{Deadline, Error};

/// Options and facts of the client. Recordings hold this line, so new ones go before the first bar,
/// and free text comes last.
const FORMAT: &str = "#{allow-passthrough},#{set-clipboard},#{focus-events},#{extended-keys},\
    #{client_utf8},#{client_control_mode},#{session_attached},#{default-terminal}\
    |#{client_termfeatures}|#{client_termname}|#{client_termtype}";

/// These change nothing. The last lists the terminfo capabilities of every client, in about 10 KB each.
const COMMANDS: [&str; 10] = [
    "display-message",
    "-p",
    FORMAT,
    ";",
    "display-message",
    "-p",
    "#{client_name}",
    ";",
    "show-messages",
    "-T",
];

const MAX_OUTPUT_LEN: usize = 1024 * 1024;

/// One line on the client of the tmux that this process runs in, and then, if tmux lists them, one with
/// the names of the client's terminfo capabilities. For the termcap crates only.
#[doc(hidden)]
pub fn tmux_client(deadline: Deadline) -> Option<String> {
    std::env::var_os("TMUX")?;
    let output = output_of(Command::new("tmux").args(COMMANDS), deadline).ok()?;
    summary(&String::from_utf8_lossy(&output))
}

fn summary(output: &str) -> Option<String> {
    let mut lines = output.lines();
    let mut summary = String::from(lines.next()?);
    let heading = format!(" for {}, ", lines.next().unwrap_or_default());
    let is_heading = |line: &str| line.starts_with("Terminal ");
    let own = lines.skip_while(|line| !(is_heading(line) && line.contains(&heading))).skip(1);
    let mut separator = '\n';
    for name in own.take_while(|line| !is_heading(line)).filter_map(string_capability) {
        summary.push(separator);
        summary.push_str(name);
        separator = ',';
    }
    Some(summary)
}

/// The name in a line such as `  12: Ms: (string) \033]52;%p1%s`, unless it is that of a key.
fn string_capability(line: &str) -> Option<&str> {
    let mut fields = line.split(": ").skip(1);
    let name = fields.next()?;
    (fields.next()?.starts_with("(string)") && !name.starts_with('k')).then_some(name)
}

/// Runs `command` and returns what it prints, or kills it at the deadline.
///
/// An old tmux may refuse the last command after it has answered the first, so the status is ignored.
fn output_of(command: &mut Command, deadline: Deadline) -> Result<Vec<u8>, Error> {
    if deadline.has_passed() {
        return Err(Error::TimedOut);
    }
    let mut child =
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let mut output = Vec::new();
    let result = loop {
        let has_exited = !matches!(child.try_wait(), Ok(None));
        match read_pending(&mut child) {
            Ok(bytes) => output.extend(bytes),
            Err(error) => break Err(error),
        }
        if has_exited {
            return Ok(output);
        }
        if deadline.has_passed() || output.len() > MAX_OUTPUT_LEN {
            break Err(Error::TimedOut);
        }
        std::thread::sleep(RETRY);
    };
    _ = child.kill();
    _ = child.wait();
    result
}

fn read_pending(child: &mut Child) -> Result<Vec<u8>, Error> {
    let Some(pipe) = child.stdout.take() else { return Ok(Vec::new()) };
    // Reading closes the pipe, and more may come.
    #[cfg(unix)]
    child.stdout.replace(std::os::fd::AsFd::as_fd(&pipe).try_clone_to_owned()?.into());
    crate::platform::read_without_waiting(pipe)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_capabilities_are_those_of_the_client_that_is_described() {
        let output = "first line\n/dev/pts/1\n\
            Terminal 0: foot for /dev/pts/12, flags=0x30:\n  64: Hls: (string) \\033]8;\n\
            Terminal 1: xterm for /dev/pts/1, flags=0x20:\n   2: AX: (flag) true\n\
            \x20 64: Hls: [missing]\n  70: kf1: (string) \\033OP\n 187: Ms: (string) a: b\n\
            \x20200: sitm: (string) \\033[3m\n\
            Terminal 2: foot for /dev/pts/2, flags=0x30:\n 210: Smol: (string) \\033[53m\n";
        assert_eq!(summary(output).as_deref(), Some("first line\nMs,sitm"));
        assert_eq!(summary("first line\n\n").as_deref(), Some("first line"));
    }
}
