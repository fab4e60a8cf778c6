//! The terminal around tmux, as tmux itself describes it.

use std::process::Command;

use termcap_db::{Row, Wrapper};
use termcap_env::Env;
use termcap_parse::TerminalVersion;
use termcap_query::{Deadline, output_of};

use crate::blocking::{Traffic, Watcher};
use crate::machine::{self, Identity};
use crate::need::Reach;
use crate::{Feature, Features, Name, Probe, Release, Status};

/// Reads an option and three facts of the client, and changes nothing. Free text comes last.
const FORMAT: &str =
    "#{allow-passthrough}|#{client_termfeatures}|#{client_termname}|#{client_termtype}";

/// tmux's names for features. Left out are `clipboard` and `focus`, which it assumes of every
/// `xterm`, and `extkeys`, which it lists for more than one protocol.
const FEATURES: &[(&str, Feature)] = &[
    ("RGB", Feature::Truecolor),
    ("bpaste", Feature::BracketedPaste),
    ("hyperlinks", Feature::Hyperlinks),
    ("kittygraphics", Feature::KittyGraphics),
    ("margins", Feature::LeftRightMargins),
    ("osc7", Feature::WorkingDirectory),
    ("progressbar", Feature::Progress),
    ("sixel", Feature::Sixel),
    ("sync", Feature::SynchronizedOutput),
    ("usstyle", Feature::StyledUnderlines),
];

#[derive(Clone, Debug)]
pub(crate) struct Outer {
    pub(crate) terminal: Option<Name>,
    pub(crate) version: Option<Name>,
    /// What tmux itself will use.
    pub(crate) used_by_tmux: Features,
    pub(crate) features: Features,
    pub(crate) passthrough: bool,
}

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

impl Outer {
    /// `None` if no client is attached.
    pub(crate) fn parse(line: &str) -> Option<Self> {
        let mut fields = line.splitn(4, '|');
        let (passthrough, listed, term) =
            (fields.next()?, fields.next()?, fields.next().filter(|term| !term.is_empty())?);
        let (name, version) = machine::name_and_version(&TerminalVersion::new(fields.next()?));
        let row = match name {
            Some(name) => machine::rows_called(name).next(),
            None => Env::from_iter([("TERM", term)]).hints().first().map(|hint| hint.row()),
        };
        let release =
            row.zip(version).map_or(Release::Unknown, |(row, version)| row.release(&version));
        let is_listed = |name: &str| listed.split(',').any(|word| word == name);
        let used_by_tmux: Features = FEATURES
            .iter()
            .filter(|(name, _)| is_listed(name))
            .map(|&(_, feature)| feature)
            .collect();
        let has = |&feature: &Feature| {
            row.and_then(|row| row.supports(feature, release))
                .unwrap_or(used_by_tmux.contains(feature))
        };
        Some(Self {
            terminal: row.map_or(name, |row| Name::new(row.id())),
            version,
            used_by_tmux,
            features: Features::ALL.iter().filter(has).collect(),
            // Before 3.3 there was no such option, and passthrough was always on.
            passthrough: !matches!(passthrough, "0" | "off"),
        })
    }
}
