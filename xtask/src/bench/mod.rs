//! `cargo xtask bench`: termcap and its peers, measured in one run.
//!
//! The peers are built only with `--cfg termcap_bench`, so this task first rebuilds itself with that.

#[cfg(termcap_bench)]
mod footprint;
#[cfg(termcap_bench)]
mod memory;
#[cfg(termcap_bench)]
mod table;
#[cfg(termcap_bench)]
mod terminals;

use crate::Result;

#[derive(clap::Args)]
pub struct Args {
    /// The part to run [default: all]
    part: Option<Part>,
    /// We are inside a terminal, with this job to do
    #[arg(long, hide = true, num_args = 2, value_names = ["JOB", "FILE"])]
    inside: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Part {
    /// Round trips over a link with 50 ms of delay
    Link,
    /// Time in real terminals
    Terminals,
    /// The variables, the cache, the parser and the state machine
    Memory,
    /// Dependencies, system calls, build time and size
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
    if let [job, file] = &args.inside[..] {
        return terminals::inside(job, file.as_ref());
    }
    let parts: [(Part, fn() -> Result); 4] = [
        (Part::Link, terminals::over_link),
        (Part::Terminals, terminals::directly),
        (Part::Memory, memory::run),
        (Part::Footprint, footprint::run),
    ];
    println!("| Work | termcap | Beside | Result | Target | |\n|---|---|---|---|---|---|");
    parts
        .into_iter()
        .filter(|(part, _)| args.part.is_none_or(|chosen| chosen == *part))
        .try_for_each(|(_, run)| run())
}
