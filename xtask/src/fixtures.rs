//! The recordings that the tests play.

use serde_json::Value;
use termcap_db::Entry;

use crate::Result;
use crate::tools::root;

/// Each fixture, with its name.
pub fn all() -> Result<Vec<(String, Value)>> {
    let mut fixtures = Vec::new();
    for entry in std::fs::read_dir(root().join("termcap/tests/fixtures"))? {
        let path = entry?.path();
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        fixtures.push((name, serde_json::from_slice(&std::fs::read(path)?)?));
    }
    fixtures.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(fixtures)
}

/// Whether the terminal of `entry` has been run, and not only read about.
pub fn is_recorded(fixtures: &[(String, Value)], entry: &Entry) -> bool {
    fixtures.iter().any(|(_, fixture)| {
        fixture["expect"]["terminal"] == entry.id() && fixture["origin"] == "recorded"
    })
}

/// The fixture's replies as bytes, in the order listed.
pub fn replies(fixture: &Value) -> Vec<Vec<u8>> {
    exchanges(fixture)
        .into_iter()
        .map(|(_, reply)| reply)
        .filter(|reply| !reply.is_empty())
        .collect()
}

/// Each query with its reply.
pub fn exchanges(fixture: &Value) -> Vec<(Vec<u8>, Vec<u8>)> {
    let bytes = |text: &Value| text.as_str().unwrap_or_default().chars().map(|c| c as u8).collect();
    let exchanges = fixture["exchanges"].as_array().into_iter().flatten();
    exchanges.map(|exchange| (bytes(&exchange["query"]), bytes(&exchange["reply"]))).collect()
}

/// The replies in an order that a round could bring them: DA1 last.
pub fn round(fixture: &Value) -> Vec<Vec<u8>> {
    let mut replies = replies(fixture);
    replies.sort_by_key(|reply| reply.starts_with(b"\x1b[?") && reply.ends_with(b"c"));
    replies
}

#[cfg(target_os = "linux")]
pub fn named(name: &str) -> Result<Value> {
    let found = all()?.into_iter().find(|(own, _)| own == name);
    Ok(found.ok_or(format!("no fixture is called {name}"))?.1)
}
