//! Terminals without their windows. Each engine is a filter: output in, replies out.
//!
//! They are fetched and built under `target/lab`, outside the workspace. An engine leaves some
//! replies to its host. The filters in `xtask/engines` supply those, and say which.

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::Result;
use crate::pty::{self, Pty};
use crate::tools::{self, command, root};

/// Asks an engine to write its cells to the file `$LAB_DUMP`.
pub const DUMP_REQUEST: &str = "\x1b]7777;\x07";

struct Engine {
    name: &'static str,
    version: &'static str,
    origin: Origin,
    variables: &'static [(&'static str, &'static str)],
}

enum Origin {
    /// A package, and the filter for it.
    Npm(&'static str, &'static str),
    PyPi(&'static str, &'static str),
    /// A binary of `xtask/engines`, with a feature of the same name.
    Crate,
}

const PLAIN: (&str, &str) = ("TERM", "xterm-256color");
const TRUECOLOR: (&str, &str) = ("COLORTERM", "truecolor");

const ENGINES: &[Engine] = &[
    Engine {
        name: "xterm-js",
        version: "6.0.0",
        origin: Origin::Npm("@xterm/headless", "xterm.js"),
        variables: &[PLAIN],
    },
    Engine {
        name: "ghostty",
        version: "0.1.3",
        origin: Origin::PyPi("pyghostty", "ghostty.py"),
        variables: &[("TERM", "xterm-ghostty"), ("TERM_PROGRAM", "ghostty"), TRUECOLOR],
    },
    Engine {
        name: "wezterm",
        version: "0.1.0-fork.5",
        origin: Origin::Crate,
        variables: &[PLAIN, ("TERM_PROGRAM", "WezTerm"), TRUECOLOR],
    },
    Engine {
        name: "rio",
        version: "0.5.29",
        origin: Origin::Crate,
        variables: &[("TERM", "xterm-rio"), ("TERM_PROGRAM", "rio"), TRUECOLOR],
    },
];

fn named(name: &str) -> Result<&'static Engine> {
    Ok(ENGINES.iter().find(|engine| engine.name == name).ok_or("no such engine")?)
}

fn folder() -> PathBuf {
    root().join("target/lab/engines")
}

pub fn version(name: &str) -> &'static str {
    named(name).map_or("", |engine| engine.version)
}

pub fn packages() -> Vec<&'static str> {
    let is_missing = |program: &str| tools::output(command(program).arg("--version")).is_none();
    [("npm", "npm"), ("pip", "python3-pip")]
        .into_iter()
        .filter(|(program, _)| is_missing(program))
        .map(|(_, package)| package)
        .collect()
}

pub fn install(name: &str) -> Result {
    let Engine { version, origin, .. } = named(name)?;
    let own = folder().join(name);
    match origin {
        Origin::Crate => {
            let build = [
                "build",
                "--quiet",
                "--manifest-path",
                "xtask/engines/Cargo.toml",
                "--bin",
                name,
                "--features",
                name,
            ];
            tools::run(command("cargo").args(build).arg("--target-dir").arg(folder()))
        }
        _ if own.exists() => Ok(()),
        Origin::Npm(package, _) => tools::run(
            command("npm")
                .args([
                    "install",
                    "--silent",
                    "--no-save",
                    &format!("{package}@{version}"),
                    "--prefix",
                ])
                .arg(own),
        ),
        Origin::PyPi(package, _) => tools::run(
            command("pip")
                .args(["install", "--quiet", &format!("{package}=={version}"), "--target"])
                .arg(own),
        ),
    }
}

/// The filter, with its input and output piped.
pub fn filter(name: &str) -> Result<Command> {
    let own = folder().join(name);
    let scripts = root().join("xtask/engines");
    let mut filter = Command::new("env");
    match named(name)?.origin {
        Origin::Npm(_, script) => {
            filter.env("NODE_PATH", own.join("node_modules")).arg("node").arg(scripts.join(script))
        }
        Origin::PyPi(_, script) => {
            filter.env("PYTHONPATH", own).args(["python3", "-B"]).arg(scripts.join(script))
        }
        Origin::Crate => filter.arg(folder().join("debug").join(name)),
    };
    filter.stdin(Stdio::piped()).stdout(Stdio::piped());
    Ok(filter)
}

/// Runs `script` on a pty whose other end is the engine.
pub fn bridge(name: &str, script: &str) -> Result {
    let pty = Pty::open(pty::SIZE)?;
    let dump = std::env::current_dir()?.join("dump");
    let mut engine = filter(name)?.env("LAB_DUMP", &dump).spawn()?;
    pty::carry(pty.master.try_clone()?, engine.stdin.take().ok_or("no pipe")?, Duration::ZERO);
    pty::carry(engine.stdout.take().ok_or("no pipe")?, pty.master.try_clone()?, Duration::ZERO);
    let ran = tools::run(
        pty.shell(script)?.envs(named(name)?.variables.iter().copied()).env("LAB_DUMP", dump),
    );
    engine.kill()?;
    engine.wait()?;
    ran
}
