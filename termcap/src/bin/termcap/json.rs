//! JSON that is pleasant to read and safe to print.

use std::fmt::Write;

use serde::Serialize;
use serde_json::Value;

use crate::names::Subject;
use termcap::Profile;

/// The longest line that an object or a list is folded onto.
const FOLD_WIDTH: usize = 160;

/// Indented, with the innermost containers on one line each, and all in ASCII.
pub(crate) fn pretty(value: &impl Serialize) -> Result<String, String> {
    let spread = serde_json::to_string_pretty(value).map_err(|error| error.to_string())?;
    let mut lines = Vec::<String>::new();
    let mut innermost = None;
    for line in spread.lines() {
        lines.push(ascii(line));
        if line.ends_with(['{', '[']) {
            innermost = Some(lines.len() - 1);
        } else if let Some(first) = innermost.take_if(|_| line.trim_start().starts_with(['}', ']']))
        {
            let items: Vec<_> =
                lines[first + 1..lines.len() - 1].iter().map(|item| item.trim_start()).collect();
            let folded = format!("{}{}{}", lines[first], items.join(" "), line.trim_start());
            if folded.len() <= FOLD_WIDTH {
                lines.splice(first.., [folded]);
            }
        }
    }
    Ok(lines.join("\n") + "\n")
}

fn ascii(line: &str) -> String {
    line.encode_utf16().fold(String::new(), |mut text, unit| {
        match u8::try_from(unit) {
            Ok(byte @ ..=b'~') => text.push(byte.into()),
            _ => _ = write!(text, "\\u{unit:04x}"),
        }
        text
    })
}

/// The part of the profile's JSON that holds `subject`.
pub(crate) fn part(profile: &Value, subject: Subject) -> &Value {
    match subject {
        Subject::Feature(feature) => &profile["features"][feature.name()],
        Subject::Status => &profile["probe"]["status"],
        _ => &profile[subject.name()],
    }
}

pub(crate) fn subject(profile: &Profile, subject: Subject) -> Result<String, String> {
    pretty(part(&serde_json::to_value(profile).map_err(|error| error.to_string())?, subject))
}
