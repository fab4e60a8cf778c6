//! Each way of running the binary: it must leave no stray output, and find what it found before.

use std::io::Write;
use std::path::Path;
use std::process::Command;

use termcap::{
    ColorSlot, Fact, Feature, Features, Key, Options, Position, Profile, Source, Status,
};
use termcap_db::Entry;

use super::screen::{PROMPT, Place, Screen};
use super::{TIMEOUT, profile, termcap};
use crate::Result;
use crate::lab::setups::Setup;

/// Which variables the binary is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Case {
    OwnVariables,
    TermAlone,
    StaleVariables,
    GenericTerm,
    /// As systemd sets it on a serial line.
    SerialLineTerm,
    NoDatabase,
    NoDatabaseAndGenericTerm,
}

/// Whether only tmux itself, when it is asked with `--outer`, knows this key or feature.
fn is_told_by_tmux(name: &str) -> bool {
    let forwarded = Entry::by_id("tmux").map(Entry::forwarded_features).unwrap_or_default();
    name.parse().is_ok_and(|feature| forwarded.contains(feature))
        || ["sixel", "image_protocol", "clipboard", "color_depth", "backend"].contains(&name)
}

const STALE: [(&str, &str); 4] = [
    ("KITTY_WINDOW_ID", "1"),
    ("VTE_VERSION", "7600"),
    ("TERM_PROGRAM", "WezTerm"),
    ("TERM_PROGRAM_VERSION", "20240203"),
];

impl Case {
    const ALL: [Self; 7] = [
        Self::OwnVariables,
        Self::TermAlone,
        Self::StaleVariables,
        Self::GenericTerm,
        Self::SerialLineTerm,
        Self::NoDatabase,
        Self::NoDatabaseAndGenericTerm,
    ];

    fn command(self, binary: &Path) -> Command {
        let mut command = termcap(binary);
        let term = std::env::var("TERM").unwrap_or_default();
        match self {
            Self::OwnVariables => command.arg("--outer"),
            Self::TermAlone => command.env_clear().env("TERM", term),
            Self::StaleVariables => command.env_clear().env("TERM", term).envs(STALE),
            Self::GenericTerm => command.env_clear().env("TERM", "xterm-256color"),
            Self::SerialLineTerm => command.env_clear().env("TERM", "vt220"),
            Self::NoDatabase => command.env("TERMCAP_TABLE", "0"),
            Self::NoDatabaseAndGenericTerm => {
                command.env_clear().env("TERM", "xterm-256color").env("TERMCAP_TABLE", "0")
            }
        };
        command
    }

    /// Whether a fact must be the same in this case. What the terminal said must be found again,
    /// unless the database or `TERM` is gone; then whatever is still said must be.
    fn demands(self, terminal: &str, name: &str, own: Source, found: Source) -> bool {
        match self {
            Self::OwnVariables => true,
            _ if name.starts_with("outer_") || name == "passthrough" => false,
            // Only tmux itself, when asked with `--outer`, knows these.
            _ if terminal == "tmux" && is_told_by_tmux(name) => false,
            // Only its variables tell VS Code from other programs that are built on xterm.js.
            _ if terminal == "vscode" && matches!(name, "terminal" | "version") => false,
            // xterm.js denies this mode, and only its entry corrects that.
            Self::NoDatabase | Self::NoDatabaseAndGenericTerm
                if matches!(terminal, "vscode" | "xterm.js") && name == "theme_notifications" =>
            {
                false
            }
            Self::TermAlone | Self::StaleVariables => name == "terminal" || own == Source::Query,
            // Without its entry, a terminal goes by the name that it gives.
            Self::NoDatabase | Self::NoDatabaseAndGenericTerm
                if name == "version" || name == "terminal" =>
            {
                false
            }
            _ => own == Source::Query && found == Source::Query,
        }
    }
}

fn facts(profile: &Profile) -> impl Iterator<Item = (&'static str, Fact<String>)> {
    let features = Features::ALL
        .iter()
        .map(|feature| (feature.name(), profile.feature(feature).map(|has| has.to_string())));
    Key::ALL.iter().map(|key| (key.name(), key.text(profile))).chain(features)
}

/// Returns the problems found. `own` is what the binary found with the terminal's own variables.
pub fn run(setup: &Setup, binary: &Path, screen: &Screen, own: &Profile) -> Result<Vec<String>> {
    let stray = |mut tty: &std::fs::File| Ok(tty.write_all(b"x\x08")?);
    if !screen.is_changed_by(Place::AfterPrompt, stray)?
        || screen.is_changed_by(Place::AfterPrompt, |_| Ok(()))?
    {
        return Err("the screenshots cannot tell one stray letter from none".into());
    }
    let mut problems = Vec::new();
    for case in Case::ALL {
        let mut found = own.clone();
        let run = |_: &_| profile(&mut case.command(binary)).map(|profile| found = profile);
        problems.extend(
            screen
                .is_changed_by(Place::AfterPrompt, run)?
                .then(|| format!("{case:?}: left stray output")),
        );
        // A terminal that never answers DA1 is known to have finished only by its entry.
        let has_no_end = found.answers(termcap::Question::Model) != Some(true)
            && found.terminal() != own.terminal();
        // Emacs vterm drops the end of a long round, and only its variable warns of that.
        let is_cut = setup.name == "emacs-vterm" && case != Case::OwnVariables;
        if (found.status() != Status::Complete && !has_no_end && !is_cut) || found.input_len() > 0 {
            problems.push(format!(
                "{case:?}: {}, with {} bytes of input",
                found.status(),
                found.input_len()
            ));
        }
        for ((name, expected), (_, fact)) in facts(own).zip(facts(&found)) {
            if !is_cut
                && case.demands(setup.terminal, name, expected.source(), fact.source())
                && fact.to_string() != expected.to_string()
            {
                problems.push(format!("{case:?}: {name} is {fact}, not {expected}"));
            }
        }
    }
    for place in [
        Place::AfterPrompt,
        Place::BeforeText,
        Place::FromEdge(12),
        Place::FromEdge(3),
        Place::FromEdge(0),
    ] {
        let measure = |_: &_| profile(termcap(binary).arg("--widths")).map(drop);
        problems.extend(
            screen
                .is_changed_by(place, measure)?
                .then(|| format!("--widths left stray output {place:?}")),
        );
    }
    let (columns, rows) = screen.size()?;
    if (own.columns().value(), own.rows().value()) != (Some(columns), Some(rows)) {
        problems.push(format!("the size is {} by {}", own.columns(), own.rows()));
    }
    if own.outer_terminal().value().as_deref() != setup.outer {
        problems.push(format!("the outer terminal is {}", own.outer_terminal()));
    }
    let position = Position { row: rows, column: PROMPT.len() as u16 + 1 };
    if screen.is_changed_by(Place::AfterPrompt, |tty| session(tty, position, own))? {
        problems.push("a session left stray output".into());
    }
    Ok(problems)
}

/// Live queries must agree with the scene and with detection, and leave no input behind.
fn session(tty: &std::fs::File, position: Position, profile: &Profile) -> Result {
    let mut session = Options::new().timeout(TIMEOUT).session_on(tty)?;
    let cursor = session.cursor_position(TIMEOUT)?;
    let background = session.colors(&[ColorSlot::Background, ColorSlot::Palette(1)], TIMEOUT)?[0];
    let paste = session.mode(termcap::Mode::BRACKETED_PASTE, TIMEOUT)?;
    let theme = session.theme(TIMEOUT)?;
    let said_theme =
        if profile.theme().source() == Source::Query { profile.theme().value() } else { None };
    let agrees = cursor == Some(position)
        && (background, theme) == (profile.background().value(), said_theme)
        && paste.is_some() == (profile.feature(Feature::BracketedPaste).source() == Source::Query);
    let rest = session.close()?;
    if agrees && rest.is_empty() {
        Ok(())
    } else {
        Err(format!("a session gave {cursor:?}, {background:?}, {theme:?}, {paste:?}, {rest:?}")
            .into())
    }
}
