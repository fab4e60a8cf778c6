//! The group `settings`: termcap's answers in a multiplexer, against what reaches the outer terminal.

mod cases;
mod known;

use std::collections::BTreeMap;
use std::path::Path;

use termcap::Feature;

use self::cases::Case;
use super::inside::{Forwarding, Outcome};
use super::setups::{self, Setup};
use super::{Args, report, sid, stage, tally};
use crate::tools::{self, quote};
use crate::{Result, proofs};

pub fn packages() -> Result<Vec<&'static str>> {
    let setups = ["tmux-in-kitty", "screen-in-xterm"].map(setups::named);
    Ok(setups::packages(&setups.into_iter().collect::<Result<Vec<_>>>()?))
}

/// A name in `args` chooses every case whose name starts with it.
pub fn run(binary: &Path, args: &Args) -> Result {
    let mut cases = cases::all();
    if !args.names.is_empty() {
        cases.retain(|case| args.names.iter().any(|name| case.name().starts_with(name)));
    }
    if cases.is_empty() {
        let names: Vec<_> = cases::all().iter().map(Case::name).collect();
        return Err(format!("no case has such a name; there are: {}", names.join(" ")).into());
    }
    cases.iter().try_for_each(Case::install)?;
    let results = tools::in_parallel(&cases, args.jobs, |case| try_case(case, binary));
    let mut outcomes = Vec::new();
    for (case, result) in cases.iter().zip(results) {
        let name = case.name();
        let mut problems = result.unwrap_or_else(|error| vec![error.to_string()]);
        let mut notes = Vec::new();
        for failure in known::of(&name) {
            let count = problems.len();
            problems.retain(|problem| !problem.starts_with(failure.problem));
            if problems.len() == count {
                problems.push(format!("a known failure is gone: {}", failure.problem));
            }
            notes.push(format!("    known: {}. {}", failure.problem, failure.cause));
        }
        outcomes.push(report(&name, &problems));
        notes.iter().for_each(|note| println!("{note}"));
    }
    tally(&outcomes)
}

fn try_case(case: &Case, binary: &Path) -> Result<Vec<String>> {
    let config = tempfile::NamedTempFile::new()?;
    std::fs::write(&config, case.config())?;
    let start = case.start(&config.path().display().to_string()).leak();
    let setup = Setup { start, ..*setups::named(case.outer)? };
    let file = tempfile::NamedTempFile::new()?;
    let task = format!("forwarding {} {}", quote(binary), quote(file.path()));
    stage::run_in(&setup, &format!("LANG=C.UTF-8 \"$XTASK\" inside {task}"))?;
    let found: std::result::Result<Forwarding, String> =
        serde_json::from_slice(&std::fs::read(file)?)?;
    Ok(judge(found?, &proofs::named(&sid::title(case.outer))?.works))
}

/// `outer` is what the lab has seen work in the outer terminal by itself.
fn judge(found: Forwarding, outer: &BTreeMap<Feature, bool>) -> Vec<String> {
    let mut problems = found.problems;
    for trial in found.trials {
        let works = match trial.outcome {
            Outcome::Works => true,
            Outcome::Fails => false,
            Outcome::Reaches(feature) => outer.get(&feature) == Some(&true),
        };
        let name = trial.name;
        match trial.asked {
            Some(answer) if answer == works => {}
            None if !works => {}
            Some(answer) => problems.push(format!("{name} is {answer} with --outer")),
            None => problems.push(format!("{name} works, but is unknown with --outer")),
        }
        if trial.unasked == Some(!works) {
            problems.push(format!("{name} is {} without --outer", !works));
        }
    }
    problems
}
