//! The part of docs/terminals.md that is generated from the database and the lab's results.

use serde_json::Value;
use termcap::{Profile, Recording, Source};
use termcap_db::{Entry, Feature, Question, Quirk, Release};

use crate::proofs::{self, Predicted, Proof};
use crate::{Result, fixtures};

const WIDTH_METHOD: &str = "A text counts as right if its cursor advance was predicted. The seeded strings are 1,500 mixtures of Latin, CJK, combining, \
    ambiguous and emoji text. The real words are up to 24 from each language of Debian's `iso-codes`, and a fifth of the emoji \
    in its `unicode-data`.";

/// A table wider than this is hard to read.
const FEATURES_PER_TABLE: usize = 5;

pub fn all() -> Result<String> {
    let proofs = proofs::all()?;
    Ok(format!("{}{}{}", features(&proofs)?, widths(&proofs), terminals()?))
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
    let listed: Vec<_> =
        Feature::ALL.iter().filter(|&&feature| feature != Feature::Notifications).collect();
    let tables = listed.chunks(FEATURES_PER_TABLE).map(|features| {
        let heads = ["Terminal".into()]
            .into_iter()
            .chain(features.iter().map(|feature| format!("`{feature}`")));
        let line = |entry: &Entry| {
            [entry.id().into()]
                .into_iter()
                .chain(features.iter().map(|&&feature| describe(entry, feature, proofs, &played)))
                .collect()
        };
        let names: Vec<_> = features.iter().map(|feature| feature.name()).collect();
        format!(
            "\n### {}\n{}",
            names.join(", "),
            table(heads.collect(), Entry::all().iter().map(line))
        )
    });
    Ok(format!("\n## Features\n{}", tables.collect::<String>()))
}

/// What is known of a feature, and in brackets how.
fn describe(
    entry: &Entry,
    feature: Feature,
    proofs: &[(String, Proof)],
    played: &[Profile],
) -> String {
    let tried: Vec<bool> =
        proofs_of(proofs, entry).filter_map(|proof| proof.works.get(&feature).copied()).collect();
    let replied: Vec<bool> = played
        .iter()
        .filter(|term| term.terminal().to_string() == entry.id())
        .map(|term| term.feature(feature))
        .filter(|fact| fact.source() == Source::Query)
        .filter_map(|fact| fact.value())
        .collect();
    match (
        entry.support(feature).map(|support| support.to_string()),
        outcome(&tried),
        outcome(&replied),
    ) {
        (Some(history), Some(_), _) => format!("{history} (a version tried)"),
        (Some(history), None, _) => format!("{history} (source)"),
        (None, Some(outcome), _) => format!("{outcome} (tried)"),
        (None, None, Some(outcome)) => format!("{outcome} (reply)"),
        (None, None, None) => "unknown".into(),
    }
}

/// Runs may differ by their versions and settings.
fn outcome(runs: &[bool]) -> Option<&'static str> {
    match (runs.contains(&true), runs.contains(&false)) {
        (true, true) => Some("depends on version or settings"),
        (true, false) => Some("yes"),
        (false, true) => Some("no"),
        (false, false) => None,
    }
}

fn widths(proofs: &[(String, Proof)]) -> String {
    let share = |run: Option<&Predicted>, count: fn(&Predicted) -> usize| match run {
        Some(run) => format!("{:.1}%", 100.0 * count(run) as f64 / run.strings as f64),
        None => "not run".into(),
    };
    let line = |(name, proof): &(String, Proof)| {
        let seeded = proof.widths.as_ref()?;
        Some(vec![
            name.clone(),
            proof.version.clone(),
            share(Some(seeded), |run| run.termcap),
            share(Some(seeded), |run| run.unicode_width),
            share(proof.words.as_ref(), |run| run.termcap),
            share(proof.words.as_ref(), |run| run.unicode_width),
            share(proof.widths_switched.as_ref(), |run| run.termcap),
        ])
    };
    let heads = [
        "Set-up",
        "Version",
        "Seeded strings that termcap gets right",
        "Seeded strings that unicode-width gets right",
        "Real words that termcap gets right",
        "Real words that unicode-width gets right",
        "Seeded strings that termcap gets right with mode 2027 opposite to its default",
    ];
    format!(
        "\n## Widths\n\n{WIDTH_METHOD}\n{}",
        table(heads.map(String::from).into(), proofs.iter().filter_map(line))
    )
}

fn terminals() -> Result<String> {
    let fixtures = fixtures::all()?;
    let line = |entry: &Entry| {
        let is_recorded = fixtures::is_recorded(&fixtures, entry);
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
            .map(|quirk| quirk.summary())
            .collect();
        vec![
            entry.id().into(),
            entry.oldest().map_or("none told".into(), |version| version.to_string()),
            entry.checked().map_or("none told".into(), |version| version.to_string()),
            if is_recorded { "yes" } else { "no" }.into(),
            withheld,
            quirks.join(" "),
            entry.sources().join("; "),
        ]
    };
    let heads = [
        "Terminal",
        "Oldest version in use",
        "Newest version read or run",
        "Has been run",
        "Queries that some version mishandles",
        "Quirks",
        "Sources",
    ]
    .map(String::from);
    let rows = Entry::all().iter().map(line);
    Ok(format!("\n## Faults and sources\n{}", table(heads.into(), rows)))
}
