//! Asking tmux about the terminal around it.

use std::process::Command;

use termcap_db::{Row, Wrapper};
use termcap_query::{Deadline, output_of};

use super::{Traffic, Watcher};
use crate::evidence::{Identity, Outer};
use crate::machine::Probe;
use crate::profile::{Reach, Status};

/// Reads an option and three facts of the client, and changes nothing. Free text comes last.
const FORMAT: &str =
    "#{allow-passthrough}|#{client_termfeatures}|#{client_termname}|#{client_termtype}";

pub(crate) fn ask(probe: &mut Probe, deadline: Deadline, watcher: Watcher<'_>) {
    let wanted = probe.setup.need.reach == Reach::OuterTerminal && probe.status != Status::Disabled;
    // Without `TMUX`, as over ssh, the client would talk to some other server.
    let reachable = || probe.setup.env.get("TMUX").is_some() && std::env::var_os("TMUX").is_some();
    let is_tmux = || {
        Identity::of(&probe.setup, &probe.evidence).row.and_then(Row::wrapper)
            == Some(Wrapper::Tmux)
    };
    if wanted
        && reachable()
        && is_tmux()
        && let Ok(output) =
            output_of(Command::new("tmux").args(["display-message", "-p", FORMAT]), deadline)
    {
        let line = String::from_utf8_lossy(&output);
        watcher(Traffic::FromTmux(line.trim_end()));
        probe.evidence.outer = Outer::parse(line.trim_end()).map(Box::new);
    }
}
