//! Asking tmux about the terminal around it.

use std::process::Command;

use termcap_query::{Deadline, output_of};

use crate::machine::Probe;

/// Reads an option and three facts of the client, and changes nothing. Free text comes last.
const FORMAT: &str =
    "#{allow-passthrough}|#{client_termfeatures}|#{client_termname}|#{client_termtype}";

pub(crate) fn ask(probe: &mut Probe, deadline: Deadline) {
    if probe.wants_tmux()
        && std::env::var_os("TMUX").is_some()
        && let Ok(output) =
            output_of(Command::new("tmux").args(["display-message", "-p", FORMAT]), deadline)
    {
        probe.hear_tmux(String::from_utf8_lossy(&output).trim_end());
    }
}
