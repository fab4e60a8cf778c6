//! The project's own tasks: `cargo xtask --help`.
#![expect(clippy::print_stdout, clippy::print_stderr)]

#[cfg(target_os = "linux")]
mod bench;
mod docs;
mod fixtures;
mod fuzz;
#[cfg(target_os = "linux")]
mod lab;
mod package;
mod proofs;
#[cfg(target_os = "linux")]
mod pty;
mod size;
mod survey;
mod tools;
mod unicode;

use std::process::ExitCode;

use clap::Parser;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Fuzz the parser, the state machine, the disk cache, the environment and the versions
    Fuzz(fuzz::Args),
    /// Run the binary in real terminals, headless, and judge it by using each feature
    #[cfg(target_os = "linux")]
    Lab(lab::Args),
    /// Measure termcap beside its peers
    #[cfg(target_os = "linux")]
    Bench(bench::Args),
    /// What the lab runs inside a terminal
    #[cfg(target_os = "linux")]
    #[command(subcommand, hide = true)]
    Inside(lab::InsideCommand),
    /// Send each query by itself to this terminal, and list those that it prints. Clears the screen
    Survey(survey::Args),
    /// Write the terminal database in docs/
    Docs(docs::Args),
    /// Write the table of characters' ages from Unicode's data
    Unicode(unicode::Args),
    /// Measure what termcap adds to a binary, and fail if that has grown
    Size,
    /// Package the five crates under another name, and build a program from them. Publishes nothing
    Package(package::Args),
    /// Run all that CI runs. It installs Debian packages
    Ci,
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Fuzz(args) => fuzz::run(&args),
        Task::Package(args) => package::run(&args),
        Task::Survey(args) => survey::run(&args),
        Task::Size => size::run(),
        Task::Unicode(args) => unicode::run(&args),
        #[cfg(target_os = "linux")]
        Task::Lab(args) => lab::run(&args),
        #[cfg(target_os = "linux")]
        Task::Bench(args) => bench::run(&args),
        #[cfg(target_os = "linux")]
        Task::Inside(task) => task.run(),
        Task::Docs(args) => docs::run(&args),
        Task::Ci => tools::run(tools::command("bash").arg(".ci/run")),
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
