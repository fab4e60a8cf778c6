//! The recording: how one terminal answered each query. It is also the format of the fixtures.
//!
//! It describes the terminal, not the conversation, so it still plays when a later release asks in
//! another order.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use termcap_query::Console;

use super::names::Subject;
use super::transcript::Transcript;
use super::{encoding, json};
use crate::profile::Outcome;
use crate::setup::Endpoint;
use crate::{Need, Options, Probe, Size, Window};

const FORMAT: u64 = 1;

/// The largest file that is read, in bytes. A recording takes about 5,000.
const MAX_LEN: u64 = 1024 * 1024;

#[derive(Serialize, Deserialize)]
pub(super) struct Recording {
    format: u64,
    origin: Origin,
    #[serde(default)]
    note: String,
    pub(super) variables: BTreeMap<String, String>,
    /// Null if the stream was no terminal.
    #[serde(deserialize_with = "Option::deserialize")]
    terminal: Option<Terminal>,
    #[serde(default)]
    also: Vec<Extra>,
    pub(super) exchanges: Vec<Exchange>,
    pub(super) tmux: Option<String>,
    pub(super) probe: Option<Outcome>,
    /// The facts as they were found. As a fixture, the facts as they should be.
    #[serde(default)]
    expect: BTreeMap<String, Value>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Origin {
    /// Taken from a running terminal.
    Recorded,
    /// Written from its source code or documentation.
    Derived,
}

/// What the system said of the terminal. A zero is unknown.
#[derive(Serialize, Deserialize)]
struct Terminal {
    columns: u16,
    rows: u16,
    pixel_width: u16,
    pixel_height: u16,
    console: Option<String>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Extra {
    Palette,
    Outer,
}

impl Extra {
    fn need(self) -> Need {
        match self {
            Self::Palette => Need::PALETTE,
            Self::Outer => Need::OUTER_TERMINAL,
        }
    }
}

#[derive(Serialize, Deserialize)]
pub(super) struct Exchange {
    pub(super) query: String,
    pub(super) reply: Bytes,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) late: bool,
}

/// Bytes as a string with one character for each.
#[derive(Clone, Serialize, Deserialize)]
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

/// Blanks any variable that looks like a path or an address. Detection then runs on what is left,
/// so that the recording and its facts agree.
pub(super) fn redact(options: Options) -> Options {
    let env = options.env();
    let is_private = |name: &str, value: &str| {
        let is_locale = name == "LANG" || name.starts_with("LC_");
        value.contains(['/', '\\'])
            || (value.contains('@') && !is_locale)
            || value.parse::<std::net::IpAddr>().is_ok() && !name.ends_with("VERSION")
    };
    options.variables(
        env.iter()
            .map(|(name, value)| (name, if is_private(name, value) { "redacted" } else { value })),
    )
}

impl Recording {
    pub(super) fn new(probe: Probe, transcript: Transcript) -> Result<Self, String> {
        let sides = |size: Option<Size>| size.map_or((0, 0), |size| (size.width, size.height));
        let terminal = match probe.setup.endpoint {
            Endpoint::Pipe => None,
            Endpoint::Terminal(window, console) => {
                let ((columns, rows), (pixel_width, pixel_height)) =
                    (sides(window.cells), sides(window.pixels));
                Some(Terminal {
                    columns,
                    rows,
                    pixel_width,
                    pixel_height,
                    console: console.map(|console| console.id().into()),
                })
            }
        };
        let variables =
            probe.setup.env.iter().map(|(name, value)| (name.into(), value.into())).collect();
        let also = [Extra::Palette, Extra::Outer]
            .into_iter()
            .filter(|extra| probe.setup.need.covers(extra.need()))
            .collect();
        let exchanges =
            transcript.writes.into_iter().flat_map(|write| write.exchanges).map(|exchange| {
                Exchange {
                    query: exchange.ask.to_string(),
                    reply: Bytes(exchange.replies.into_iter().flat_map(|(_, raw)| raw).collect()),
                    late: exchange.late,
                }
            });
        let profile = probe.finish();
        let facts = serde_json::to_value(&profile).map_err(|error| error.to_string())?;
        let expect = Subject::all()
            .map(|subject| (subject.name().into(), json::part(&facts, subject)["value"].clone()));
        Ok(Self {
            format: FORMAT,
            origin: Origin::Recorded,
            note: format!("termcap {} on {}", env!("CARGO_PKG_VERSION"), std::env::consts::OS),
            variables,
            terminal,
            also,
            exchanges: exchanges.collect(),
            tmux: transcript.tmux,
            probe: Some(profile.outcome),
            expect: expect.filter(|(_, value)| !value.is_null()).collect(),
        })
    }

    /// The error completes the sentence "FILE: …".
    pub(super) fn read(path: &Path) -> Result<Self, String> {
        let source: Box<dyn Read> = match path.to_str() {
            Some("-") => Box::new(io::stdin()),
            _ => Box::new(File::open(path).map_err(|error| error.to_string())?),
        };
        let mut bytes = Vec::new();
        source.take(MAX_LEN + 1).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
        if bytes.len() as u64 > MAX_LEN {
            return Err(format!("it is too large for a recording: the limit is {MAX_LEN} bytes"));
        }
        let text = encoding::decode(&bytes)?;
        let document: Value =
            serde_json::from_str(&text).map_err(|error| match error.is_eof() {
                _ if text.trim().is_empty() => "it is empty".into(),
                true => format!("it is cut short at line {}", error.line()),
                false => format!("it is not valid JSON: {error}"),
            })?;
        match document["format"].as_u64() {
            None => Err("it is not a recording: it has no format number".into()),
            Some(FORMAT) if document["features"].is_object() => {
                Err("it is a profile from --json, not a recording; use `termcap record`".into())
            }
            Some(FORMAT) => serde_json::from_str(&text)
                .map_err(|error| format!("it is a damaged recording: {error}")),
            Some(other) => Err(format!(
                "it has format version {other}, and this termcap reads {FORMAT}; a newer termcap may read it"
            )),
        }
    }

    pub(super) fn need(&self) -> Need {
        self.also.iter().fold(Need::DEFAULT, |need, extra| need | extra.need())
    }

    pub(super) fn endpoint(&self) -> Endpoint {
        self.terminal.as_ref().map_or(Endpoint::Pipe, |terminal| {
            let mut consoles = [Console::Linux, Console::FreeBsd, Console::Conhost].into_iter();
            let window = Window::new(terminal.columns, terminal.rows)
                .with_pixels(terminal.pixel_width, terminal.pixel_height);
            Endpoint::Terminal(
                window,
                consoles.find(|console| terminal.console.as_deref() == Some(console.id())),
            )
        })
    }
}
