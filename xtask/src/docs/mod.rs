//! `cargo xtask docs`: writes the generated part of the manual, and checks the rest.

mod figures;
mod pages;
mod tables;

use crate::Result;
use crate::tools::root;

const PAGE: &str = "docs/terminals.md";
const MARKER: &str = "<!-- `cargo xtask docs` writes everything below this line. -->\n";

#[derive(clap::Args)]
pub struct Args {
    /// Fail if the tables are stale, and change nothing
    #[arg(long)]
    check: bool,
}

pub fn run(args: &Args) -> Result {
    let page = read(PAGE)?;
    let (written, _) = page.split_once(MARKER).ok_or(format!("{PAGE} has lost its marker"))?;
    let fresh = format!("{written}{MARKER}{}", tables::all()?);
    let mut faults = Vec::new();
    if !args.check {
        std::fs::write(root().join(PAGE), fresh)?;
    } else if fresh != page {
        faults.push(format!("{PAGE} is stale: run `cargo xtask docs`"));
    }
    let readme = read("README.md")?;
    faults.extend(figures::miscounted_entries(&readme)?);
    faults.extend(figures::faults(&readme, &read("docs/performance.md")?));
    faults.extend(pages::faults(MARKER)?);
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n").into()) }
}

fn read(path: &str) -> Result<String> {
    Ok(std::fs::read_to_string(root().join(path))?)
}
