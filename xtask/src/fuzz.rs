//! `cargo xtask fuzz`.

use std::process::Command;

use clap::ValueEnum;
use serde_json::Value;

use crate::tools::{self, command, root};
use crate::{Result, fixtures};

#[derive(clap::Args)]
pub struct Args {
    /// The target to run [default: all, one after another]
    target: Option<Target>,
    /// How long to run each target
    #[arg(long, default_value_t = 30, value_parser = clap::value_parser!(u32).range(1..))]
    seconds: u32,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Target {
    Parser,
    Machine,
    #[value(name = "cache_entry", alias = "memory")]
    CacheEntry,
    Variables,
    Versions,
}

pub fn run(args: &Args) -> Result {
    if tools::output(command("cargo").args(["fuzz", "--version"])).is_none() {
        tools::run(command("cargo").args(["install", "cargo-fuzz", "--locked"]))?;
    }
    let fixtures = fixtures::all()?;
    for target in args.target.as_ref().map_or(Target::value_variants(), std::slice::from_ref) {
        let name = target.name();
        let corpus = root().join("fuzz/corpus").join(&name);
        std::fs::create_dir_all(&corpus)?;
        for (fixture_name, fixture) in &fixtures {
            std::fs::write(corpus.join(format!("seed-{fixture_name}")), target.seed(fixture))?;
        }
        println!("fuzzing {name} for {} s", args.seconds);
        let limit = format!("-max_total_time={}", args.seconds);
        tools::run(cargo_fuzz_run().args([
            &name,
            "--",
            &limit,
            "-timeout=10",
            "-print_final_stats=1",
        ]))?;
    }
    Ok(())
}

/// Sanitizers need nightly. Coverage guidance does not.
fn cargo_fuzz_run() -> Command {
    let has_nightly =
        tools::output(command("rustup").args(["run", "nightly", "rustc", "--version"])).is_some();
    let mut run = command(if has_nightly { "rustup" } else { "cargo" });
    if has_nightly {
        run.args(["run", "nightly", "cargo", "fuzz", "run"]);
    } else {
        println!("no nightly toolchain: running without a sanitizer");
        run.args(["fuzz", "run", "--sanitizer", "none"]);
    }
    run
}

impl Target {
    /// The fixture in the form that the target describes at its top.
    fn seed(self, fixture: &Value) -> Vec<u8> {
        let variables = fixture["variables"].as_object().into_iter().flatten();
        let variables: String = variables
            .map(|(name, value)| format!("{name}={}\n", value.as_str().unwrap_or_default()))
            .collect();
        match self {
            Self::Parser => [
                &b"\x03\x00"[..],
                &fixtures::replies(fixture).concat(),
                b"\x1b[A*\x1b[200~a\x1b[201~",
            ]
            .concat(),
            Self::Machine => {
                let replies = fixtures::round(fixture);
                let round = [&b"\x1b[3;1R"[..], &replies.concat(), b"\xff"].concat();
                [variables.as_bytes(), b"\x00\x00\x50", &round, &round].concat()
            }
            Self::CacheEntry => {
                let asked: String =
                    termcap::Question::ALL.iter().map(|question| format!("{question} ")).collect();
                let head = format!(
                    "termcap cache 3 {} {} {}\n\"xterm\" false  \n80 24 0 0\ncomplete features {asked}\n\
                     features {asked}\n{asked}\n412143211\n0 50000\n77\n",
                    termcap::Question::ALL.len(),
                    termcap_db::Feature::ALL.len(),
                    termcap_db::Sample::ALL.len()
                );
                [head.as_bytes(), &fixtures::replies(fixture).concat(), b"checksum"].concat()
            }
            Self::Variables => variables.into(),
            Self::Versions => {
                format!("{}\n3.3a", fixture["expect"]["version"].as_str().unwrap_or("next-3.8"))
                    .into()
            }
        }
    }
}

impl Target {
    /// Its name on the command line, and in the fuzz package.
    fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
    }
}
