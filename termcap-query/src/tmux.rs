//! Asking tmux about its client.

use std::process::{Child, Command, Stdio};

use crate::tty::RETRY;
use crate::{Deadline, Error};

/// Options and facts of the client. Recordings hold them, so new ones go last. A session counts as not
/// attached if only the client of another session shows this window, since tmux describes the wrong one.
const SETTINGS: &str = "#{allow-passthrough},#{set-clipboard},#{focus-events},#{extended-keys},\
    #{client_utf8},#{client_control_mode},\
    #{?window_active,#{session_attached},#{?window_active_clients,0,#{session_attached}}},\
    #{default-terminal},#{client_pid}";

/// Free text comes last.
const TERMINAL: &str = "#{client_termfeatures}|#{client_termname}|#{client_termtype}";

const MAX_OUTPUT_LEN: usize = 1024 * 1024;

/// One line on the client of the tmux that this process runs in, and then, if tmux lists them, one with
/// the names of the client's terminfo capabilities. For the termcap crates only.
#[doc(hidden)]
pub fn tmux_client(deadline: Deadline) -> Option<String> {
    let variable = std::env::var_os("TMUX")?;
    let pane = std::env::var("TMUX_PANE").ok().filter(|pane| is_pane_id(pane));
    let in_pane = if pane.is_some() { "1".into() } else { is_own_pane() };
    let mut tmux = Command::new("tmux");
    for format in [&format!("{SETTINGS},{in_pane}|{TERMINAL}"), "#{pid} #{client_name}"] {
        tmux.args(["display-message", "-p"]);
        // Without a target, tmux describes the active pane.
        if let Some(pane) = &pane {
            tmux.args(["-t", pane]);
        }
        tmux.args([format, ";"]);
    }
    // This lists the terminfo capabilities of every client, in about 10 KB each.
    tmux.args(["show-messages", "-T"]);
    let output = output_of(&mut tmux, deadline).ok()?;
    summary(&String::from_utf8_lossy(&output), &variable.to_string_lossy())
}

fn is_pane_id(text: &str) -> bool {
    text.strip_prefix('%').is_some_and(|number| number.parse::<u32>().is_ok())
}

/// A format that tells whether this process runs in the pane that is described. A popup has no pane
/// of its own, and tmux describes the one beneath it.
fn is_own_pane() -> String {
    match crate::platform::own_session() {
        Some(session) => format!("#{{==:#{{pane_pid}},{session}}}"),
        None => "1".into(),
    }
}

/// `variable` is the value of `TMUX`: a socket, the pid of its server, and a session.
fn summary(output: &str, variable: &str) -> Option<String> {
    let mut lines = output.lines();
    let mut summary = String::from(lines.next()?);
    let Some((server, client)) = lines.next().and_then(|line| line.split_once(' ')) else {
        return Some(summary);
    };
    // Another server may have taken the socket's path since this pane was made.
    if variable.rsplit(',').nth(1).is_some_and(|own| own != server) {
        return None;
    }
    let heading = format!(" for {client}, ");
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

/// The name in a line such as `  12: Ms: (string) \033]52;%p1%s`, unless it is a key or is empty.
fn string_capability(line: &str) -> Option<&str> {
    let mut fields = line.split(": ").skip(1);
    let name = fields.next()?;
    let value = fields.next()?.strip_prefix("(string) ")?;
    (!value.is_empty() && !name.starts_with('k')).then_some(name)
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
    child.stdout.as_mut().map_or(Ok(Vec::new()), crate::platform::read_without_waiting)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_capabilities_are_those_of_the_client_that_is_described() {
        let output = "first line\n77 /dev/pts/1\n\
            Terminal 0: foot for /dev/pts/12, flags=0x30:\n  64: Hls: (string) \\033]8;\n\
            Terminal 1: xterm for /dev/pts/1, flags=0x20:\n   2: AX: (flag) true\n\
            \x20 64: Hls: [missing]\n  70: kf1: (string) \\033OP\n 187: Ms: (string) a: b\n\
            \x20199: Ss: (string) \n 200: sitm: (string) \\033[3m\n\
            Terminal 2: foot for /dev/pts/2, flags=0x30:\n 210: Smol: (string) \\033[53m\n";
        assert_eq!(summary(output, "/a,b,77,0").as_deref(), Some("first line\nMs,sitm"));
        assert_eq!(summary("first line\n77 \n", "/a,77,0").as_deref(), Some("first line"));
        assert_eq!(summary(output, "/a,78,0"), None);
    }
}
