//! Each page of the manual is short, and its links lead somewhere.

use std::fs;
use std::path::Path;

use crate::Result;
use crate::tools::root;

/// A longer page is likely to have two topics.
const MAX_WORDS: usize = 1800;

/// What follows `marker` in a page is generated, and may have any length.
pub fn faults(marker: &str) -> Result<Vec<String>> {
    let mut paths = vec![root().join("README.md")];
    for entry in fs::read_dir(root().join("docs"))? {
        paths.push(entry?.path());
    }
    let mut faults = Vec::new();
    for path in paths.iter().filter(|path| path.extension().is_some_and(|it| it == "md")) {
        let text = fs::read_to_string(path)?;
        let written = text.split(marker).next().unwrap_or_default();
        let words = written.split_whitespace().filter(|&word| word != "|").count();
        if words > MAX_WORDS {
            faults.push(format!("{} has {words} words; the limit is {MAX_WORDS}", path.display()));
        }
        for link in links(written).filter(|link| !leads_somewhere(path, link)) {
            faults.push(format!("{} has a broken link: {link}", path.display()));
        }
    }
    Ok(faults)
}

/// The targets of the links within the repository.
fn links(text: &str) -> impl Iterator<Item = &str> {
    let targets = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
    targets.filter(|target| !target.contains("://"))
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.to_path_buf() } else { page.with_file_name(file) };
    if wanted.is_empty() {
        return target.exists();
    }
    let text = fs::read_to_string(target).unwrap_or_default();
    text.lines().filter(|line| line.starts_with('#')).any(|heading| anchor(heading) == wanted)
}

/// The name by which GitHub links to a heading.
fn anchor(heading: &str) -> String {
    let title = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    title.chars().filter(|&letter| letter.is_alphanumeric() || "-_".contains(letter)).collect()
}
