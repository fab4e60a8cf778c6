//! `cargo xtask docs`: the part of docs/terminals.md that is generated from the database and the lab's results.

use serde_json::Value;
use termcap::{Profile, Recording, Source};
use termcap_db::{Entry, Feature, Question, Quirk, Release, Support};

use crate::proofs::{self, Predicted, Proof};
use crate::tools::root;
use crate::{Result, fixtures};

const PAGE: &str = "docs/terminals.md";
const MARKER: &str = "<!-- `cargo xtask docs` writes everything below this line. -->\n";

/// A table wider than this is hard to read.
const FEATURES_PER_TABLE: usize = 7;

#[derive(clap::Args)]
pub struct Args {
    /// Fail if the page is stale, and change nothing
    #[arg(long)]
    check: bool,
}

pub fn run(args: &Args) -> Result {
    let path = root().join(PAGE);
    let page = std::fs::read_to_string(&path)?;
    let (written, _) = page.split_once(MARKER).ok_or(format!("{PAGE} has lost its marker"))?;
    let proofs = proofs::all()?;
    let fresh =
        format!("{written}{MARKER}{}{}{}", features(&proofs)?, widths(&proofs), terminals()?);
    match (args.check, fresh == page) {
        (true, false) => Err(format!("{PAGE} is stale: run `cargo xtask docs`").into()),
        (false, false) => Ok(std::fs::write(path, fresh)?),
        (_, true) => Ok(()),
    }
}

fn table(heads: Vec<String>, rows: impl Iterator<Item = Vec<String>>) -> String {
    let rule = vec!["---".to_string(); heads.len()];
    [heads, rule]
        .into_iter()
        .chain(rows)
        .fold("\n".into(), |text, cells| format!("{text}| {} |\n", cells.join(" | ")))
}

fn proofs_of<'a>(
    proofs: &'a [(String, Proof)],
    entry: &'a Entry,
) -> impl Iterator<Item = &'a Proof> {
    proofs.iter().map(|(_, proof)| proof).filter(|proof| proof.terminal == entry.id())
}

fn features(proofs: &[(String, Proof)]) -> Result<String> {
    let fixtures = fixtures::all()?;
    let replay = |(_, fixture): &(String, Value)| {
        Ok(serde_json::from_value::<Recording>(fixture.clone())?.replay().profile().clone())
    };
    let played: Vec<Profile> = fixtures.iter().map(replay).collect::<Result<_>>()?;
    let describe = |entry: &Entry, feature: Feature| {
        let tried = || {
            proofs_of(proofs, entry).filter_map(|proof| Some((proof, *proof.works.get(&feature)?)))
        };
        let is_answered = tried().any(|(proof, _)| proof.answered.contains(&feature))
            || played.iter().any(|term| {
                term.terminal().to_string() == entry.id()
                    && term.feature(feature).source() == Source::Query
            });
        let listed = cell(entry.support(feature));
        let letters = [
            (tried().next().is_some(), 'U'),
            (is_answered, 'A'),
            (!listed.is_empty() && tried().next().is_none(), 'S'),
        ];
        let letters: String =
            letters.into_iter().filter_map(|(holds, letter)| holds.then_some(letter)).collect();
        [listed, letters].join(" ").trim().into()
    };
    let listed: Vec<_> =
        Feature::ALL.iter().filter(|&&feature| feature != Feature::Notifications).collect();
    let tables = listed.chunks(FEATURES_PER_TABLE).map(|features| {
        let heads = ["Terminal".into()]
            .into_iter()
            .chain(features.iter().map(|feature| format!("`{feature}`")));
        let line = |entry: &Entry| {
            [entry.id().into()]
                .into_iter()
                .chain(features.iter().map(|&&feature| describe(entry, feature)))
                .collect()
        };
        table(heads.collect(), Entry::all().iter().map(line))
    });
    Ok(format!("\n## Features\n{}", tables.collect::<String>()))
}

fn widths(proofs: &[(String, Proof)]) -> String {
    let share =
        |count: usize, of: &Predicted| format!("{:.1}%", 100.0 * count as f64 / of.strings as f64);
    let line = |(name, proof): &(String, Proof)| {
        let own = proof.widths.as_ref()?;
        let samples =
            |of: &Predicted| of.samples.iter().map(u16::to_string).collect::<Vec<_>>().join(" ");
        let switched = proof.widths_switched.as_ref().map(|other| share(other.termcap, other));
        Some(vec![
            name.clone(),
            proof.version.clone(),
            samples(own),
            format!("{} ({})", share(own.termcap, own), share(own.unicode_width, own)),
            proof.words.as_ref().map_or(String::new(), |words| {
                format!("{} ({})", share(words.termcap, words), share(words.unicode_width, words))
            }),
            switched.unwrap_or_default(),
        ])
    };
    let heads =
        ["Set-up", "Version", "Samples", "Seeded strings", "Real words", "With mode 2027 switched"]
            .map(String::from);
    format!("\n## Widths\n{}", table(heads.into(), proofs.iter().filter_map(line)))
}

fn cell(support: Option<Support>) -> String {
    match support {
        Some(Support::Always) => "yes".into(),
        Some(Support::Never) => "no".into(),
        Some(Support::Since(version)) => version.to_string(),
        Some(Support::By(version)) => format!("≤ {version}"),
        Some(Support::NotBefore(version)) => format!("no < {version}"),
        Some(Support::OptIn(Some(version))) => format!("off, {version}"),
        Some(Support::Between(lacking, having)) => format!("no ≤ {lacking}, yes ≥ {having}"),
        Some(Support::OptIn(None)) => "off".into(),
        _ => String::new(),
    }
}

fn terminals() -> Result<String> {
    let fixtures = fixtures::all()?;
    let line = |entry: &Entry| {
        let is_recorded = fixtures.iter().any(|(_, fixture)| {
            fixture["expect"]["terminal"] == entry.id() && fixture["origin"] == "recorded"
        });
        let (withheld, sent): (Vec<Question>, Vec<_>) =
            Question::ALL.iter().partition(|&&one| entry.mishandles(one, Release::Unknown));
        let names = |questions: &[Question]| {
            questions.iter().map(|one| one.name()).collect::<Vec<_>>().join(", ")
        };
        let withheld = match sent.len() {
            0 => "all".into(),
            count if count < withheld.len() => format!("all but {}", names(&sent)),
            _ => names(&withheld),
        };
        let quirks: Vec<_> = Quirk::ALL
            .iter()
            .filter(|&&quirk| entry.has_quirk(quirk, Release::Unknown))
            .map(|quirk| quirk.name())
            .collect();
        vec![
            entry.id().into(),
            entry
                .oldest()
                .zip(entry.checked())
                .map_or(String::new(), |(oldest, checked)| format!("{oldest} to {checked}")),
            if is_recorded { "recorded" } else { "derived" }.into(),
            withheld,
            quirks.join(", "),
            entry.sources().join("; "),
        ]
    };
    let heads =
        ["Terminal", "Versions", "Fixture", "Mishandles, in some version", "Quirks", "Sources"]
            .map(String::from);
    let meanings = Quirk::ALL.iter().map(|quirk| vec![quirk.name().into(), quirk.summary().into()]);
    Ok(format!(
        "\n## Faults and sources\n{}{}",
        table(heads.into(), Entry::all().iter().map(line)),
        table(vec!["Quirk".into(), "Meaning".into()], meanings)
    ))
}
