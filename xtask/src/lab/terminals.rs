//! Runs the trials in each set-up, and judges termcap's answers by them.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

use termcap::Feature;

use super::inside::Findings;
use super::setups::{Home, Setup};
use super::{Args, engines, known, sid, stage, zellij};
use crate::Result;
use crate::proofs::{self, Predicted, Proof};
use crate::tools::{self, command, quote};

/// The share of the features tried that must be decided, in percent.
const DECIDED: usize = 95;

/// The share of strings whose width must be predicted, in percent.
const PREDICTED: usize = 99;

pub fn run(setups: &[&Setup], binary: &Path, args: &Args) -> Result {
    if let Some(script) = &args.run {
        return setups.iter().try_for_each(|setup| stage::run_in(setup, script));
    }
    let results = tools::in_parallel(setups, args.jobs, |setup| try_in(setup, binary));
    let mut proofs: BTreeMap<String, Proof> = BTreeMap::new();
    let mut passed = 0;
    let mut tried = 0;
    let mut decided = 0;
    for (setup, result) in setups.iter().zip(results) {
        let name = sid::title(setup.name);
        let mut findings = result.unwrap_or_else(|error| Findings {
            problems: vec![error.to_string()],
            ..Findings::default()
        });
        if let Some(outer) = setup.within.map(sid::title) {
            let outer = proofs.get(&outer).cloned().map_or_else(|| proofs::named(&outer), Ok)?;
            findings
                .proof
                .works
                .retain(|feature, works| *works || outer.works.get(feature) == Some(&true));
        }
        let (known, mut problems): (Vec<_>, Vec<_>) = judge(setup, &findings)
            .into_iter()
            .partition(|problem| known::of(&name).any(|own| own.problem == problem));
        let is_gone = |own: &&known::Failure| !known.iter().any(|problem| problem == own.problem);
        problems.extend(
            known::of(&name)
                .filter(is_gone)
                .map(|own| format!("a known failure is gone: {}", own.problem)),
        );
        let Findings { proof, answers, hidden, .. } = findings;
        let own = proof.works.keys().filter(|feature| answers.contains_key(feature)).count();
        passed += usize::from(problems.is_empty());
        tried += proof.works.len();
        decided += own;
        let verdict = match (problems.is_empty(), known.is_empty()) {
            (true, true) => "right and clean",
            (true, false) => "known failures only",
            (false, _) => "FAILED",
        };
        let widths: String = [("widths", &proof.widths), ("words", &proof.words)]
            .into_iter()
            .filter_map(|(kind, widths)| Some(format!("; {kind} {}", shares(widths.as_ref()?))))
            .collect();
        println!("{name:<20}{verdict}; {own} of {} features decided{widths}", proof.works.len());
        if proof.rounds_before_clear > 1 {
            println!("    will_clear_screen took {} rounds", proof.rounds_before_clear);
        }
        if !hidden.is_empty() {
            println!("    not looked at: {hidden:?}");
        }
        let undecided =
            proof.works.keys().filter(|&it| !proof.works[it] && !answers.contains_key(it));
        undecided.for_each(|feature| println!("    undecided: {feature}, which does not work"));
        problems.iter().for_each(|problem| println!("    {problem}"));
        known::of(&name).for_each(|own| println!("    known: {}. {}", own.problem, own.cause));
        if args.prove && problems.is_empty() && !proof.terminal.is_empty() {
            std::fs::write(proofs::path(&name), serde_json::to_string(&proof)? + "\n")?;
        }
        proofs.insert(name, proof);
    }
    println!("{passed} of {} set-ups passed; {decided} of {tried} features decided", setups.len());
    let is_short = decided * 100 < tried * DECIDED && args.names.is_empty();
    match (passed == setups.len(), is_short, known::undecided(setups)) {
        (false, ..) => Err("the lab found problems".into()),
        (true, true, None) => Err(format!("under {DECIDED}% of the features were decided").into()),
        (true, true, Some(cause)) => {
            println!("known: under {DECIDED}% of the features were decided. {cause}");
            Ok(())
        }
        (true, false, _) => Ok(()),
    }
}

fn try_in(setup: &Setup, binary: &Path) -> Result<Findings> {
    let file = tempfile::NamedTempFile::new()?;
    stage::run_in(
        setup,
        &format!(
            "\"$XTASK\" inside trials {} {} {}",
            setup.name,
            quote(binary),
            quote(file.path())
        ),
    )?;
    let mut findings: Findings = serde_json::from_slice(&std::fs::read(file.path())?)?;
    findings.proof.version = version(setup);
    Ok(findings)
}

fn version(setup: &Setup) -> String {
    let text = match setup.home {
        Home::Engine => return engines::version(setup.name).into(),
        Home::VsCode(release) => return release.version.into(),
        Home::Zellij => return zellij::VERSION.into(),
        _ => tools::output(command("dpkg-query").args([
            "--show",
            "--showformat=${Version}",
            setup.packages[0],
        ])),
    };
    let text = String::from_utf8_lossy(&text.unwrap_or_default()).into_owned();
    // An epoch stands before it, and Debian's revision after.
    text.trim()
        .rsplit([':', ' '])
        .next()
        .and_then(|rest| rest.split(['-', '+', '~']).next())
        .unwrap_or_default()
        .into()
}

fn judge(
    setup: &Setup,
    Findings { proof, answers, falsified, problems, .. }: &Findings,
) -> Vec<String> {
    let mut problems = problems.clone();
    problems.extend(mistakes(&proof.works, answers));
    // Every answer was then turned round, as a table that is false in every cell would have it.
    let is_right = |(feature, works): &(&Feature, &bool)| answers.get(feature) == Some(works);
    if mistakes(&proof.works, falsified).len() < proof.works.iter().filter(is_right).count() {
        problems.push("a falsified answer went unnoticed".into());
    }
    if proof.terminal != setup.terminal {
        problems.push(format!("the terminal is {:?}", proof.terminal));
    }
    let missed = |widths: &&Predicted| widths.termcap * 100 < widths.strings * PREDICTED;
    problems.extend(
        proof
            .widths
            .as_ref()
            .filter(missed)
            .map(|widths| format!("widths {}, as in {:?}", shares(widths), widths.miss)),
    );
    problems.extend(
        proof
            .widths_switched
            .as_ref()
            .filter(missed)
            .map(|_| format!("under {PREDICTED}% of widths are predicted with mode 2027 switched")),
    );
    problems.extend(
        proof
            .words
            .as_ref()
            .filter(missed)
            .map(|_| format!("under {PREDICTED}% of words are predicted")),
    );
    problems
}

fn mistakes(works: &BTreeMap<Feature, bool>, answers: &BTreeMap<Feature, bool>) -> Vec<String> {
    let mistake = |(feature, &works): (&Feature, &bool)| match (works, answers.get(feature)) {
        (true, Some(false)) => Some(format!("{feature} works, but is reported missing")),
        (true, None) => Some(format!("{feature} works, but is reported unknown")),
        (false, Some(true)) => Some(format!("{feature} is reported, but does not work")),
        _ => None,
    };
    works.iter().filter_map(mistake).collect()
}

fn shares(widths: &Predicted) -> String {
    let mut text = String::new();
    for (count, after) in [(widths.termcap, "% (unicode-width "), (widths.unicode_width, "%)")] {
        _ = write!(text, "{:.1}{after}", 100.0 * count as f64 / widths.strings as f64);
    }
    text
}
