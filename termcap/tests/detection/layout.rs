//! Imports run one way.

use std::path::{Path, PathBuf};

/// Each stage may import those before it, and no other.
const STAGES: [&str; 9] =
    ["profile", "output", "setup", "verdict", "machine", "trace", "listener", "driver", "session"];

fn files(path: PathBuf) -> Vec<PathBuf> {
    match std::fs::read_dir(&path) {
        Ok(folder) => folder.flat_map(|entry| files(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

#[test]
fn no_stage_names_a_later_one() {
    for (place, stage) in STAGES.iter().enumerate() {
        for path in files(Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(stage)) {
            let text = std::fs::read_to_string(&path).unwrap();
            let code: String =
                text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
            for statement in
                code.split(';').filter_map(|statement| Some(statement.split_once("crate::")?.1))
            {
                // Of a list in braces, any word may be a module.
                let end = if statement.starts_with('{') {
                    statement.len()
                } else {
                    statement.find(':').unwrap_or(statement.len())
                };
                for word in statement[..end]
                    .split(|c: char| !c.is_alphanumeric())
                    .filter(|word| !word.is_empty())
                {
                    assert!(STAGES[..=place].contains(&word), "{} names {word}", path.display());
                }
            }
        }
    }
}

/// The words of a file's imports from its own folder, without those of its tests.
fn imported_words(path: &Path) -> Vec<String> {
    let is_at_root = path.parent().is_some_and(|folder| folder.ends_with("src"));
    let folder = path.parent().and_then(Path::file_name).unwrap().to_string_lossy();
    let text = std::fs::read_to_string(path).unwrap();
    let code = text.split("#[cfg(test)]").next().unwrap();
    let mut words = Vec::new();
    for start in ["\nuse super::", "\nuse crate::"] {
        for import in code.split(start).skip(1) {
            let import = import.split(';').next().unwrap();
            if start.ends_with("crate::") && !is_at_root && !import.contains(&*folder) {
                continue;
            }
            words
                .extend(import.split(|c: char| !c.is_alphanumeric() && c != '_').map(String::from));
        }
    }
    words
}

/// Whether `path` imports its sibling `other`, or a type of `other` that their folder exports.
fn imports(path: &Path, other: &Path) -> bool {
    let text = std::fs::read_to_string(other).unwrap();
    imported_words(path).iter().any(|word| {
        let declares =
            |kind| [" ", "<", "("].iter().any(|end| text.contains(&format!(" {kind} {word}{end}")));
        let is_type =
            word.starts_with(char::is_uppercase) && ["struct", "enum"].into_iter().any(declares);
        other.file_stem().is_some_and(|stem| stem == word.as_str()) || is_type
    })
}

#[test]
fn no_two_files_in_a_folder_import_each_other() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let crates =
        ["termcap", "termcap-db", "termcap-env", "termcap-parse", "termcap-query", "xtask"];
    let is_leaf = |path: &PathBuf| {
        path.extension().is_some_and(|it| it == "rs")
            && !["mod.rs", "lib.rs", "main.rs"].iter().any(|name| path.ends_with(name))
    };
    let all: Vec<_> =
        crates.iter().flat_map(|name| files(root.join(name).join("src"))).filter(is_leaf).collect();
    let mut pairs = Vec::new();
    for (at, one) in all.iter().enumerate() {
        for other in all[..at].iter().filter(|other| other.parent() == one.parent()) {
            if imports(one, other) && imports(other, one) {
                pairs.push([one, other]);
            }
        }
    }
    assert!(pairs.is_empty(), "{pairs:#?}");
}

/// A doctest would need ratatui-image, so the recipe is compiled as a part of the example.
#[test]
fn the_recipe_for_a_picker_is_the_examples() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let read = |path| std::fs::read_to_string(root.join(path)).unwrap();
    let example = read("examples/image.rs");
    let picker = &example[example.find("fn picker(").unwrap()..];
    assert!(read("docs/recipes.md").contains(picker));
}
