//! The recording: how one terminal answered each query. It is also the format of the fixtures.
//!
//! It describes the terminal, not the conversation, so it still plays when a later release asks in
//! another order.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use termcap_parse::Size;
use termcap_query::{Console, Window};

use super::Trace;
use crate::machine::ProbeResult;
use crate::profile::{Need, Outcome};
use crate::setup::Endpoint;

/// How one terminal answered each query, in a form to store and to [`replay`](Self::replay).
///
/// It is what `termcap record` writes, and holds no typed input, path or address. It needs the
/// cargo feature `serde`.
#[derive(Debug, Serialize, Deserialize)]
pub struct Recording {
    format: Format,
    origin: Origin,
    #[serde(default)]
    note: String,
    pub(super) variables: BTreeMap<String, String>,
    /// Null if the stream was no terminal.
    #[serde(deserialize_with = "Option::deserialize")]
    terminal: Option<Terminal>,
    #[serde(default)]
    also: Vec<Extra>,
    pub(super) exchanges: Vec<Recorded>,
    pub(super) tmux: Option<String>,
    pub(super) probe: Option<Outcome>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(try_from = "u64")]
struct Format(u64);

impl TryFrom<u64> for Format {
    type Error = String;

    fn try_from(number: u64) -> Result<Self, String> {
        match number {
            Recording::FORMAT => Ok(Self(number)),
            _ => Err(format!("format version {number} is not {}", Recording::FORMAT)),
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Origin {
    /// Taken from a running terminal.
    Recorded,
    /// Written from its source code or documentation.
    Derived,
}

/// What the system said of the terminal. A zero is unknown.
#[derive(Debug, Serialize, Deserialize)]
struct Terminal {
    columns: u16,
    rows: u16,
    pixel_width: u16,
    pixel_height: u16,
    console: Option<String>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Extra {
    Palette,
    Outer,
    Widths,
}

impl Extra {
    fn need(self) -> Need {
        match self {
            Self::Palette => Need::PALETTE,
            Self::Outer => Need::OUTER_TERMINAL,
            Self::Widths => Need::WIDTHS,
        }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Recorded {
    pub(super) query: String,
    pub(super) reply: Bytes,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) late: bool,
}

/// Bytes as a string with one character for each.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(super) struct Bytes(pub(super) Vec<u8>);

impl From<Bytes> for String {
    fn from(bytes: Bytes) -> Self {
        bytes.0.into_iter().map(char::from).collect()
    }
}

impl TryFrom<String> for Bytes {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let bytes: Vec<_> = text
            .chars()
            .map(u8::try_from)
            .collect::<Result<_, _>>()
            .map_err(|_| "a reply has a character that is no byte")?;
        match bytes.first() {
            None | Some(0x1b) => Ok(Self(bytes)),
            Some(_) => Err("a reply does not start with \\u001b"),
        }
    }
}

/// Blanks a value that looks like a path or an address.
fn redacted<'a>(name: &str, value: &'a str) -> &'a str {
    let is_locale = name == "LANG" || name.starts_with("LC_");
    let is_private = value.contains(['/', '\\'])
        || (value.contains('@') && !is_locale)
        || (value.parse::<std::net::IpAddr>().is_ok() && !name.ends_with("VERSION"));
    if is_private { "redacted" } else { value }
}

impl From<&Trace> for Recording {
    fn from(Trace(ProbeResult { profile, setup, log, notes, .. }): &Trace) -> Self {
        let sides = |size: Option<Size>| size.map_or((0, 0), |size| (size.width, size.height));
        let terminal = match setup.endpoint {
            Endpoint::Pipe => None,
            Endpoint::Terminal(window, console) => {
                let (columns, rows) = sides(window.cells);
                let (pixel_width, pixel_height) = sides(window.pixels);
                let console = console.map(|console| console.id().into());
                Some(Terminal { columns, rows, pixel_width, pixel_height, console })
            }
        };
        let variables =
            setup.env.iter().map(|(name, value)| (name.into(), redacted(name, value).into()));
        let also = [Extra::Palette, Extra::Outer, Extra::Widths].into_iter();
        let exchanges = log.exchanges().map(|exchange| Recorded {
            query: exchange.request.to_string(),
            reply: Bytes(exchange.reply.as_deref().unwrap_or_default().into()),
            late: exchange.late,
        });
        Self {
            format: Format(Self::FORMAT),
            origin: Origin::Recorded,
            note: format!("termcap {} on {}", env!("CARGO_PKG_VERSION"), std::env::consts::OS),
            variables: variables.collect(),
            terminal,
            also: also.filter(|extra| setup.need.covers(extra.need())).collect(),
            exchanges: exchanges.collect(),
            tmux: notes.tmux.clone(),
            probe: Some(profile.outcome),
        }
    }
}

impl Recording {
    /// The format that this release writes and reads.
    pub const FORMAT: u64 = 1;

    pub(super) fn need(&self) -> Need {
        self.also.iter().fold(Need::DEFAULT, |need, extra| need | extra.need())
    }

    pub(super) fn endpoint(&self) -> Endpoint {
        let Some(terminal) = &self.terminal else { return Endpoint::Pipe };
        let window = Window::new(terminal.columns, terminal.rows)
            .with_pixels(terminal.pixel_width, terminal.pixel_height);
        let console = [Console::Linux, Console::FreeBsd, Console::Conhost]
            .into_iter()
            .find(|console| terminal.console.as_deref() == Some(console.id()));
        Endpoint::Terminal(window, console)
    }
}
