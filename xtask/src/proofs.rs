//! What the lab saw when it used each feature. One file a set-up is kept, for the docs.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use termcap::Feature;

use crate::Result;
use crate::tools::root;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Proof {
    pub terminal: String,
    /// Of the package, since not every terminal tells its own.
    pub version: String,
    /// Whether each feature that could be tried worked.
    pub works: BTreeMap<Feature, bool>,
    /// The features for which the terminal's own reply decided.
    pub answered: Vec<Feature>,
    pub widths: Option<Predicted>,
    /// The same with mode 2027 switched the other way, where the terminal has it.
    pub widths_switched: Option<Predicted>,
    /// The same for real words in many scripts, and real emoji.
    #[serde(default)]
    pub words: Option<Predicted>,
    /// The rounds that a TUI's needs take with `will_clear_screen`, under a generic `TERM`.
    #[serde(default)]
    pub rounds_before_clear: u8,
}

/// For how many strings the cursor's advance was predicted.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Predicted {
    pub strings: usize,
    pub termcap: usize,
    pub unicode_width: usize,
    /// The cells that each sample took.
    pub samples: Vec<u16>,
    /// The shortest string that termcap got wrong.
    pub miss: Option<String>,
}

pub fn path(setup: &str) -> PathBuf {
    root().join(format!("xtask/proofs/{setup}.json"))
}

pub fn named(setup: &str) -> Result<Proof> {
    Ok(serde_json::from_slice(&std::fs::read(path(setup))?)?)
}

/// Each proof, with its set-up's name.
pub fn all() -> Result<Vec<(String, Proof)>> {
    let mut proofs = Vec::new();
    for entry in std::fs::read_dir(root().join("xtask/proofs"))? {
        let name = entry?.path().file_stem().unwrap_or_default().to_string_lossy().into_owned();
        proofs.push((name.clone(), named(&name)?));
    }
    proofs.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(proofs)
}
