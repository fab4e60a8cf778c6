//! The facade's imports run one way.

use std::path::{Path, PathBuf};

/// Each stage may import those before it, and no other.
const STAGES: [&str; 10] = [
    "profile", "output", "setup", "evidence", "verdict", "machine", "trace", "listener", "driver",
    "session",
];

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

/// A doctest would need ratatui-image, so the recipe is compiled as a part of the example.
#[test]
fn the_recipe_for_a_picker_is_the_examples() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let read = |path| std::fs::read_to_string(root.join(path)).unwrap();
    let example = read("examples/image.rs");
    let picker = &example[example.find("fn picker(").unwrap()..];
    assert!(read("docs/recipes.md").contains(picker));
}
