//! `cargo xtask lab`: the binary in real terminals, judged by its facts and by screenshots.

mod checks;
mod screen;
pub mod setups;
pub mod stage;

use std::path::{Path, PathBuf};

use self::setups::{SETUPS, Setup};
use crate::Result;
use crate::tools::{self, command, root};

#[derive(clap::Args)]
pub struct Args {
    /// The set-ups to run [default: all]
    setups: Vec<String>,
    /// Print the Debian packages that the lab needs, and stop
    #[arg(long)]
    packages: bool,
    /// Run this shell command in each terminal instead; LAB_SETUP holds the set-up's name
    #[arg(long, value_name = "COMMAND")]
    run: Option<String>,
    /// We are inside a terminal: check this binary, and write the verdicts beside it
    #[arg(long, hide = true)]
    inside: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result {
    let chosen: Vec<&Setup> = match &args.setups[..] {
        [] => SETUPS.iter().filter(|setup| setup.is_available()).collect(),
        names => names.iter().map(|name| setups::named(name)).collect::<Result<_>>()?,
    };
    if args.packages {
        println!("{}", setups::packages(&chosen).join(" "));
        return Ok(());
    }
    if let (Some(binary), [setup]) = (&args.inside, &chosen[..]) {
        let problems = checks::run(setup, binary).unwrap_or_else(|error| vec![error.to_string()]);
        return Ok(std::fs::write(verdict_file(binary, setup), problems.join("\n"))?);
    }
    setups::require(&chosen)?;
    if let Some(script) = &args.run {
        return chosen.iter().try_for_each(|setup| stage::run_in(setup, script));
    }

    let target = root().join("target/lab");
    tools::run(
        command("cargo")
            .args(["build", "--quiet", "--features", "cli", "--target-dir"])
            .arg(&target),
    )?;
    let binary = target.join("debug/termcap");
    let mut passed = 0;
    for setup in &chosen {
        let verdicts = verdict_file(&binary, setup);
        _ = std::fs::remove_file(&verdicts);
        let script = format!(
            "{} lab {} --inside {}",
            stage::quote(&std::env::current_exe()?),
            setup.name,
            stage::quote(&binary)
        );
        let problems =
            stage::run_in(setup, &script).and_then(|()| Ok(std::fs::read_to_string(verdicts)?));
        match problems.unwrap_or_else(|error| error.to_string()) {
            problems if problems.is_empty() => {
                passed += 1;
                println!("{:<18}right and unmarked", setup.name);
            }
            problems => {
                println!("{:<18}FAILED\n    {}", setup.name, problems.replace('\n', "\n    "))
            }
        }
    }
    println!("{passed} of {} set-ups right and unmarked", chosen.len());
    if passed == chosen.len() { Ok(()) } else { Err("the lab found problems".into()) }
}

fn verdict_file(binary: &Path, setup: &Setup) -> PathBuf {
    binary.with_file_name(format!("{}.verdicts", setup.name))
}
