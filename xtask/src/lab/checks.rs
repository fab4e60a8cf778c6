//! From inside a terminal: each way of running the binary, and what must be true of it.

use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use serde_json::Value;
use termcap::{ColorSlot, Options, Position};

use super::screen::{PROMPT, Screen};
use super::setups::Setup;
use crate::{Result, fixtures};

/// The lab shares two cores with a software renderer, and is not there to judge speed.
const BUDGET: Duration = Duration::from_secs(5);

/// Which variables the binary is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Case {
    OwnVariables,
    TermAlone,
    StaleMarkers,
    AnonymousTerm,
    NoTable,
    NoTableAndAnonymousTerm,
}

const STALE: [(&str, &str); 4] = [
    ("KITTY_WINDOW_ID", "1"),
    ("VTE_VERSION", "7600"),
    ("TERM_PROGRAM", "WezTerm"),
    ("TERM_PROGRAM_VERSION", "20240203"),
];

impl Case {
    const ALL: [Self; 6] = [
        Self::OwnVariables,
        Self::TermAlone,
        Self::StaleMarkers,
        Self::AnonymousTerm,
        Self::NoTable,
        Self::NoTableAndAnonymousTerm,
    ];

    fn command(self, binary: &Path) -> Command {
        let (mut command, term) = (Command::new(binary), std::env::var("TERM").unwrap_or_default());
        command.args(["--json", "--timeout", &BUDGET.as_millis().to_string()]);
        match self {
            Self::OwnVariables => command.arg("--outer"),
            Self::TermAlone => command.env_clear().env("TERM", term),
            Self::StaleMarkers => command.env_clear().env("TERM", term).envs(STALE),
            Self::AnonymousTerm => command.env_clear().env("TERM", "xterm-256color"),
            Self::NoTable => command.env("TERMCAP_TABLE", "0"),
            Self::NoTableAndAnonymousTerm => {
                command.env_clear().env("TERM", "xterm-256color").env("TERMCAP_TABLE", "0")
            }
        };
        command
    }

    /// Whether `key` must be found in this case. What the terminal said must be found again, unless
    /// the table or `TERM` is gone; then whatever is still said must be right.
    fn demands(self, key: &str, own: &Value, found: &Value) -> bool {
        match self {
            Self::OwnVariables => true,
            Self::TermAlone | Self::StaleMarkers => {
                key == "terminal" || fact(own, key)["source"] == "query"
            }
            // Only the table knows that Zellij's theme report can be false. The colours are checked.
            Self::NoTable | Self::NoTableAndAnonymousTerm if key == "theme" => false,
            _ => fact(found, key)["source"] == "query" && fact(own, key)["source"] == "query",
        }
    }
}

fn fact<'a>(profile: &'a Value, key: &str) -> &'a Value {
    profile.get(key).unwrap_or(&profile["features"][key])
}

/// Returns the problems found.
pub fn run(setup: &Setup, binary: &Path) -> Result<Vec<String>> {
    let mut screen = Screen::open()?;
    if !screen.is_marked_by(|mut tty| Ok(tty.write_all(b"x\x08")?))?
        || screen.is_marked_by(|_| Ok(()))?
    {
        return Err("the screenshots cannot tell one stray letter from none".into());
    }
    let expect = expectations(setup, &screen)?;
    let (mut problems, mut own) = (Vec::new(), Value::Null);
    for case in Case::ALL {
        let mut found = Value::Null;
        let marked = screen.is_marked_by(|_| {
            found = serde_json::from_slice(&case.command(binary).output()?.stdout)?;
            Ok(())
        })?;
        if case == Case::OwnVariables {
            own = found.clone();
        }
        problems.extend(marked.then(|| format!("{case:?}: left a mark")));
        if found["probe"]["status"] != "complete" || found["probe"]["input_bytes"] != 0 {
            problems.push(format!("{case:?}: {}", found["probe"]));
        }
        let wrong = expect.iter().filter(|(key, value)| {
            case.demands(key, &own, &found) && fact(&found, key)["value"] != **value
        });
        problems.extend(
            wrong.map(|(key, value)| {
                format!("{case:?}: {key} is {}, not {value}", fact(&found, key))
            }),
        );
    }
    if own["outer_terminal"]["value"].as_str() != setup.outer {
        problems.push(format!("the outer terminal is {}", own["outer_terminal"]));
    }
    let position = Position { row: screen.size()?.1, column: PROMPT.len() as u16 + 1 };
    if screen.is_marked_by(|tty| session(tty, position, &own))? {
        problems.push("a session left a mark".into());
    }
    Ok(problems)
}

/// The fixture's facts, with the size that this window has. Cell sizes depend on the fonts here.
fn expectations(setup: &Setup, screen: &Screen) -> Result<serde_json::Map<String, Value>> {
    let fixture = fixtures::named(setup.fixture)?;
    let mut expect = fixture["expect"].as_object().cloned().unwrap_or_default();
    let (columns, rows) = screen.size()?;
    expect.extend([("columns".into(), columns.into()), ("rows".into(), rows.into())]);
    expect.retain(|key, _| !key.starts_with("cell_"));
    Ok(expect)
}

/// Live queries must agree with the scene and with detection, and leave no input behind.
fn session(tty: &std::fs::File, position: Position, profile: &Value) -> Result {
    let mut session = Options::new().timeout(BUDGET).session_on(tty)?;
    let cursor = session.cursor_position(BUDGET)?;
    let background = session.colors(&[ColorSlot::Background, ColorSlot::Palette(1)], BUDGET)?[0]
        .map(|color| color.to_string());
    let paste = session.mode(termcap::Mode::BRACKETED_PASTE, BUDGET)?;
    let theme = session.theme(BUDGET)?.map(|theme| theme.to_string());
    let said =
        |key: &str| profile[key]["value"].as_str().filter(|_| profile[key]["source"] == "query");
    let agrees = cursor == Some(position)
        && (background.as_deref(), theme.as_deref()) == (said("background"), said("theme"))
        && paste.is_some() == (fact(profile, "bracketed_paste")["source"] == "query");
    let rest = session.close()?;
    if agrees && rest.is_empty() {
        Ok(())
    } else {
        Err(format!("a session gave {cursor:?}, {background:?}, {theme:?}, {paste:?}, {rest:?}")
            .into())
    }
}
