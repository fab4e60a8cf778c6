//! `cargo xtask package PREFIX`: the five crates under other names, since `termcap` is taken on crates.io.
//!
//! Only the packages are renamed, in a copy under `target/`. The libraries keep their names.

use std::fs;
use std::path::Path;

use crate::Result;
use crate::tools::{self, command, root};

const CRATES: [&str; 5] =
    ["termcap", "termcap-db", "termcap-env", "termcap-parse", "termcap-query"];

/// The longest name that crates.io takes, less the longest suffix.
const MAX_PREFIX_LEN: usize = 64 - "-parse".len();

const PROGRAM: &str = r#"fn main() {
    let kitty = termcap::Profile::made_up("kitty 0.48");
    assert!(kitty.supports(termcap::Feature::Hyperlinks) && kitty.width("漢") == 2);
    termcap_parse::Parser::new().feed(b"x", |_| println!("{}", termcap::get().status()));
}
"#;

#[derive(clap::Args)]
pub struct Args {
    /// The facade's new name. The other crates become PREFIX-db, PREFIX-env, PREFIX-parse and PREFIX-query
    prefix: String,
}

pub fn run(Args { prefix }: &Args) -> Result {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    if !prefix.starts_with(|c: char| c.is_ascii_alphabetic())
        || !prefix.chars().all(is_allowed)
        || prefix.len() > MAX_PREFIX_LEN
    {
        return Err(format!(
            "{prefix:?} is no name for a crate: use a letter, then letters, digits, - and _"
        )
        .into());
    }
    let renamed = |name: &str| name.replacen("termcap", prefix, 1);
    let copy = root().join("target/renamed");
    _ = fs::remove_dir_all(&copy);
    fs::create_dir_all(&copy)?;
    let mut workspace = fs::read_to_string(root().join("Cargo.toml"))?.replace(", \"xtask\"]", "]");
    for name in CRATES {
        copy_tree(&root().join(name), &copy.join(name))?;
        let path = copy.join(name).join("Cargo.toml");
        let manifest = fs::read_to_string(&path)?.replacen(
            &format!("name = \"{name}\""),
            &format!("name = \"{}\"", renamed(name)),
            1,
        );
        fs::write(path, format!("{manifest}\n[lib]\nname = \"{}\"\n", name.replace('-', "_")))?;
        workspace = workspace.replace(
            &format!("\n{name} = {{"),
            &format!("\n{name} = {{ package = \"{}\",", renamed(name)),
        );
    }
    fs::write(copy.join("Cargo.toml"), workspace)?;
    fs::copy(root().join("Cargo.lock"), copy.join("Cargo.lock"))?;
    let options = [
        "package",
        "--quiet",
        "--workspace",
        "--no-verify",
        "--allow-dirty",
        "--target-dir",
        "target",
    ];
    tools::run(command("cargo").current_dir(&copy).args(options))?;

    let packages = copy.join("target/package");
    build_a_program(&packages, &CRATES.map(renamed))?;
    println!(
        "The packages are in {}. To publish them, run `cargo publish --workspace --allow-dirty` in {}.",
        packages.display(),
        copy.display()
    );
    Ok(())
}

/// Builds and runs a program outside the checkout, from the packages alone.
fn build_a_program(packages: &Path, names: &[String; 5]) -> Result {
    let project = tempfile::tempdir()?;
    let workspace = fs::read_to_string(root().join("Cargo.toml"))?;
    let version = workspace.lines().find_map(|line| line.strip_prefix("version = "));
    let version = version.ok_or("the workspace has no version")?.trim_matches('"');
    let [facade, _, _, parser, _] = names;
    let mut manifest = format!(
        "[package]\nname = 'program-of-a-user'\nedition = '2024'\n[workspace]\n[dependencies]\n\
         {facade} = {{ version = '={version}', features = ['width'] }}\n{parser} = '={version}'\n[patch.crates-io]\n"
    );
    for name in names {
        let package = packages.join(format!("{name}-{version}.crate"));
        tools::run(command("tar").current_dir(&project).arg("xzf").arg(package))?;
        manifest += &format!("{name} = {{ path = '{name}-{version}' }}\n");
    }
    fs::create_dir(project.path().join("src"))?;
    fs::write(project.path().join("Cargo.toml"), manifest)?;
    fs::write(project.path().join("src/main.rs"), PROGRAM)?;
    let mut cargo = command("cargo");
    tools::run(cargo.current_dir(&project).env("TERMCAP_PROBE", "0").args(["run", "--quiet"]))
}

/// Links are followed, since the licences are links to files outside the folder.
fn copy_tree(from: &Path, to: &Path) -> Result {
    if !from.is_dir() {
        return Ok(fs::copy(from, to).map(drop)?);
    }
    fs::create_dir_all(to)?;
    fs::read_dir(from)?.try_for_each(|entry| {
        let name = entry?.file_name();
        copy_tree(&from.join(&name), &to.join(&name))
    })
}
