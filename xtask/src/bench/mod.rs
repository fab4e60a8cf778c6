//! `cargo xtask bench`: termcap and its peers, measured in one run.
//!
//! The peers are built only with `--cfg termcap_bench`, so this task first rebuilds itself with that.

#[cfg(termcap_bench)]
mod footprint;
#[cfg(termcap_bench)]
mod frames;
#[cfg(termcap_bench)]
mod iterm2;
#[cfg(termcap_bench)]
mod jobs;
#[cfg(termcap_bench)]
mod offline;
#[cfg(termcap_bench)]
mod table;
#[cfg(termcap_bench)]
mod terminals;
#[cfg(termcap_bench)]
mod timing;

use crate::Result;

#[derive(clap::Args)]
pub struct Args {
    /// The part to run [default: all]
    part: Option<Part>,
    /// We are inside a terminal, with this job to do
    #[cfg(termcap_bench)]
    #[arg(long, hide = true)]
    job: Option<jobs::Job>,
    /// Where the job's numbers go
    #[cfg(termcap_bench)]
    #[arg(long, hide = true)]
    file: Option<std::path::PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Part {
    /// A command that has run before, locally and over the link
    Command,
    /// Round trips over a link with 50 ms of delay
    Link,
    /// Time in real terminals
    Terminals,
    /// The disk cache
    #[value(alias = "memory")]
    Cache,
    /// Widths, the parser, the state machine, and a model of iTerm2
    Offline,
    /// A ratatui frame through a session
    Frames,
    /// Dependencies, system calls and size
    Footprint,
}

#[cfg(not(termcap_bench))]
pub fn run(_: &Args) -> Result {
    let mut cargo = crate::tools::command("cargo");
    cargo.args([
        "run",
        "--quiet",
        "--release",
        "--package",
        "xtask",
        "--target-dir",
        "target/bench",
        "--",
    ]);
    crate::tools::run(cargo.args(std::env::args().skip(1)).env("RUSTFLAGS", "--cfg termcap_bench"))
}

#[cfg(termcap_bench)]
pub fn run(args: &Args) -> Result {
    if let (Some(job), Some(file)) = (args.job, &args.file) {
        return job.run(file);
    }
    let parts: [(Part, fn() -> Result); 8] = [
        (Part::Command, terminals::as_command),
        (Part::Link, terminals::over_link),
        (Part::Terminals, terminals::directly),
        (Part::Cache, terminals::with_disk_cache),
        (Part::Offline, offline::run),
        (Part::Offline, iterm2::run),
        (Part::Frames, frames::run),
        (Part::Footprint, footprint::run),
    ];
    println!("| Work | termcap | Beside | Result | Target | |\n|---|---|---|---|---|---|");
    parts
        .into_iter()
        .filter(|(part, _)| args.part.is_none_or(|chosen| chosen == *part))
        .try_for_each(|(_, run)| run())
}
