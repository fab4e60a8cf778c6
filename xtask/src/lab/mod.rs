//! `cargo xtask lab`: the binary in real terminals, judged by what using each feature shows.

mod consoles;
mod engines;
mod inside;
mod known;
mod settings;
pub mod setups;
mod sharing;
mod sid;
pub mod stage;
mod terminals;
mod typing;
mod uses;
mod vscode;
mod windows;
mod zellij;

use std::path::PathBuf;

use clap::ValueEnum;
use serde_json::Value;

pub use self::inside::InsideCommand;
use self::setups::{Home, SETUPS, Setup};
use crate::Result;
use crate::tools::{self, command, root};

#[derive(clap::Args)]
pub struct Args {
    /// The set-ups or cases to run [default: all of the group's]
    names: Vec<String>,
    /// What to run
    #[arg(long, default_value = "debian12")]
    group: Group,
    /// Print the Debian packages that the group needs, and stop
    #[arg(long)]
    packages: bool,
    /// For each set-up that passes, keep what was seen in xtask/proofs, for the docs
    #[arg(long)]
    prove: bool,
    /// Run this shell command in each terminal instead; LAB_SETUP holds the set-up's name
    #[arg(long, value_name = "COMMAND")]
    run: Option<String>,
    /// Try this build of the binary, such as an earlier release
    #[arg(long, value_name = "PATH")]
    binary: Option<PathBuf>,
    /// How often to repeat each case of `sharing` and `typing`
    #[arg(long, default_value_t = 20)]
    runs: usize,
    /// How many terminals to run at once
    #[arg(long, default_value_t = 3)]
    jobs: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Group {
    /// Debian 12's terminals, as installed on this machine
    Debian12,
    /// Debian sid's, in a tree under target/. Needs root
    Sid,
    /// The engines of xterm.js, Ghostty, WezTerm and Rio
    Engines,
    /// VS Code's browser build, in Chromium. Needs root
    Vscode,
    /// Zellij, in kitty and in xterm
    Zellij,
    /// tmux, screen and Zellij with each setting that changes an answer. tmux 3.6a needs micromamba
    Settings,
    /// The same for Debian sid's tmux and screen. Needs root
    SidSettings,
    /// Prompts, pagers, shells and TUIs that use the terminal too. The one with sudo needs root
    Sharing,
    /// The TUI examples under real keystrokes
    Typing,
    /// Shift-Enter, notifications, progress, marks and passthrough
    Uses,
    /// The same in Debian sid's terminals. Needs root
    SidUses,
    /// Microsoft's console under Wine
    Windows,
    /// The Linux console and a serial line under QEMU
    Consoles,
}

pub fn run(args: &Args) -> Result {
    let chosen: Vec<&Setup> = match &args.names[..] {
        _ if matches!(args.group, Group::Sharing | Group::Settings | Group::SidSettings) => {
            Vec::new()
        }
        [] => SETUPS.iter().filter(|setup| args.group.has(setup)).collect(),
        names => names.iter().map(|name| setups::named(name)).collect::<Result<_>>()?,
    };
    let packages = match args.group {
        Group::Sid | Group::SidSettings if !sid::is_entered() => sid::PACKAGES.into(),
        Group::Settings | Group::SidSettings => settings::packages()?,
        Group::Debian12 | Group::Sid | Group::Zellij => setups::packages(&chosen),
        Group::Vscode => [setups::packages(&chosen), engines::packages()].concat(),
        Group::Engines => [engines::packages(), setups::WORDS.into()].concat(),
        Group::SidUses if !sid::is_entered() => sid::PACKAGES.into(),
        Group::Uses | Group::SidUses => uses::packages()?,
        Group::Sharing => sharing::PACKAGES.into(),
        Group::Typing => setups::packages(
            &typing::TERMINALS.into_iter().map(setups::named).collect::<Result<Vec<_>>>()?,
        ),
        Group::Windows => [windows::PACKAGES.into(), engines::packages()].concat(),
        Group::Consoles => {
            [consoles::PACKAGES.into(), setups::packages(&[setups::named("xterm")?])].concat()
        }
    };
    if args.packages {
        println!("{}", packages.join(" "));
        return Ok(());
    }
    tools::require(&packages)?;
    let binary = match &args.binary {
        Some(path) => std::path::absolute(path)?,
        None => built("--bins")?.join("termcap"),
    };
    match args.group {
        Group::Sid | Group::SidSettings if !sid::is_entered() => {
            sid::prepare(&setups::packages(
                &SETUPS.iter().filter(|setup| Group::Sid.has(setup)).collect::<Vec<_>>(),
            ))?;
            tools::run(sid::inside().arg(std::env::current_exe()?).args(std::env::args().skip(1)))
        }
        Group::Debian12 | Group::Sid | Group::Engines | Group::Vscode | Group::Zellij => {
            chosen.iter().try_for_each(|setup| match setup.home {
                Home::Debian | Home::Sid => Ok(()),
                Home::Engine => engines::install(setup.name),
                Home::VsCode(release) => release.install(),
                Home::Zellij => zellij::install(),
            })?;
            terminals::run(&chosen, &binary, args)
        }
        Group::SidUses if !sid::is_entered() => {
            sid::prepare(&uses::packages()?)?;
            tools::run(sid::inside().arg(std::env::current_exe()?).args(std::env::args().skip(1)))
        }
        Group::Uses | Group::SidUses => uses::run(args),
        Group::Settings | Group::SidSettings => settings::run(&binary, args),
        Group::Sharing => sharing::run(&binary, args),
        Group::Typing => typing::run(&built("--examples")?.join("examples"), args),
        Group::Windows => windows::run(),
        Group::Consoles => consoles::run(&binary),
    }
}

impl Group {
    fn has(self, setup: &Setup) -> bool {
        match setup.home {
            Home::Debian => matches!(self, Self::Debian12 | Self::Sid),
            Home::Sid => self == Self::Sid,
            Home::Engine => self == Self::Engines,
            Home::VsCode(_) => self == Self::Vscode,
            Home::Zellij => self == Self::Zellij,
        }
    }
}

/// Builds these targets of the facade, and returns their folder. In the sid tree they are built already.
fn built(targets: &str) -> Result<PathBuf> {
    let target = root().join("target");
    if !sid::is_entered() {
        tools::run(
            command("cargo")
                .args(["build", "--quiet", "--all-features", targets, "--target-dir"])
                .arg(&target),
        )?;
    }
    Ok(target.join("debug"))
}

/// Where the binary's JSON departs from `expected`, which maps keys and features to values.
fn differences(found: &Value, expected: &Value) -> Vec<String> {
    let difference = |(name, expected): (&String, &Value)| {
        let value = &found.get(name).unwrap_or(&found["features"][name])["value"];
        (value != expected).then(|| format!("{name} is {value}, not {expected}"))
    };
    let status = Some(&found["probe"]["status"]).filter(|&status| status != "complete");
    let status = status.map(|status| format!("the status is {status}"));
    expected.as_object().into_iter().flatten().filter_map(difference).chain(status).collect()
}

/// Prints a case's outcome, and returns whether it passed.
fn report(case: &str, problems: &[String]) -> bool {
    println!("{case:<58}{}", if problems.is_empty() { "ok" } else { "FAILED" });
    problems.iter().take(5).for_each(|problem| println!("    {problem}"));
    problems.is_empty()
}

/// Sums up what [`report`] returned.
fn tally(outcomes: &[bool]) -> Result {
    let passed = outcomes.iter().filter(|&&passed| passed).count();
    println!("{passed} of {} cases right", outcomes.len());
    if passed == outcomes.len() { Ok(()) } else { Err("the lab found problems".into()) }
}
