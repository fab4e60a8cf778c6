//! Recordings as files: with the facts beside them, and with a cause for each that will not open.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use serde::Serialize;
use serde_json::Value;
use termcap::{Recording, Trace};

use crate::names::Subject;
use crate::{encoding, json};

/// The largest file that is read, in bytes. A recording takes about 5,000.
const MAX_LEN: u64 = 1024 * 1024;

#[derive(Serialize)]
struct Document {
    #[serde(flatten)]
    recording: Recording,
    /// The facts as they were found. As a fixture, the facts as they should be.
    expect: BTreeMap<&'static str, Value>,
}

pub(crate) fn text_of(trace: &Trace) -> Result<String, String> {
    let facts = serde_json::to_value(trace.profile()).map_err(|error| error.to_string())?;
    let expect = Subject::all().map(|one| (one.name(), json::part(&facts, one)["value"].clone()));
    let expect = expect.filter(|(_, value)| !value.is_null()).collect();
    json::pretty(&Document { recording: trace.into(), expect })
}

/// The error completes the sentence "FILE: …".
pub(crate) fn read(path: &Path) -> Result<Recording, String> {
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
    let document: Value = serde_json::from_str(&text).map_err(|error| match error.is_eof() {
        _ if text.trim().is_empty() => "it is empty".into(),
        true => format!("it is cut short at line {}", error.line()),
        false => format!("it is not valid JSON: {error}"),
    })?;
    match document["format"].as_u64() {
        None => Err("it is not a recording: it has no format number".into()),
        Some(Recording::FORMAT) if document["features"].is_object() => {
            Err("it is a profile from --json, not a recording; use `termcap record`".into())
        }
        Some(Recording::FORMAT) => serde_json::from_str(&text)
            .map_err(|error| format!("it is a damaged recording: {error}")),
        Some(other) => Err(format!(
            "it has format version {other}, and this termcap reads {}; a newer termcap may read it",
            Recording::FORMAT
        )),
    }
}

/// A new recording may replace an empty file or an older recording, and says so.
pub(crate) fn make_way(path: &Path) -> Result<(), String> {
    if !path.metadata().is_ok_and(|found| found.is_file() && found.len() > 0) {
        return Ok(());
    }
    read(path).map_err(|_| {
        format!("{} exists and is not a recording; pass --force to replace it", path.display())
    })?;
    crate::complain(&format!("replacing the recording in {}", path.display()));
    Ok(())
}
