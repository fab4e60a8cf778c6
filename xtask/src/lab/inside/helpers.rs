//! The library's output helpers, judged by what their sequences do in this terminal.

use std::collections::BTreeMap;
use std::time::Duration;

use termcap::{Feature, Profile, Selection, Switch};

use super::hands::{self, IN_TEXT, xdotool};
use super::typed::reaction;
use crate::Result;
use crate::pty::RawTty;
use crate::tools::wait_for;

/// Longer than the buffers in which terminals collect a sequence at first.
const LARGE_TEXT_LEN: usize = 100_000;

/// Returns the problems found. A helper must have its effect wherever the feature `works`.
pub fn run(
    tty: &RawTty,
    profile: &Profile,
    letter: char,
    works: &BTreeMap<Feature, bool>,
) -> Result<Vec<String>> {
    let works = |feature| works.get(&feature) == Some(&true);
    let mut problems = Vec::new();
    let mut check = |helper: String, has_effect: bool| {
        problems.extend((!has_effect).then(|| format!("{helper} has no effect")));
    };

    let copies = [
        (Selection::Clipboard, 8),
        (Selection::Primary, 9),
        (Selection::Both, 10),
        (Selection::Clipboard, LARGE_TEXT_LEN),
    ];
    for (selection, len) in copies {
        let text: String = "caf\u{e9}-0123456789".chars().cycle().take(len).collect();
        let sequence = profile.copy(&text, selection).to_string();
        let targets = [
            (Selection::Clipboard, Feature::ClipboardWrite),
            (Selection::Primary, Feature::PrimarySelection),
        ];
        // Under Wayland only the window with the latest input may set a selection.
        reaction(tty, ["", ""], || xdotool("key x"))?;
        reaction(tty, [&sequence, ""], || Ok(()))?;
        // An empty sequence tells the caller that the text was not copied.
        let is_refused = sequence.is_empty() && len == LARGE_TEXT_LEN;
        // A feature that works and is not reported is a problem of its own.
        let works = |feature| works(feature) && profile.supports(feature);
        for (target, feature) in targets {
            if [target, Selection::Both].contains(&selection) && works(feature) && !is_refused {
                let holds_text = || hands::selected(target).trim_ascii_end() == text.as_bytes();
                let helper = format!("copy of {len} characters to {selection:?}, in {target:?},");
                check(helper, wait_for(Duration::from_secs(3), holds_text));
            }
        }
    }

    hands::copy("pasted")?;
    let click = format!("mousemove {IN_TEXT} click 1");
    let chord = format!("key ctrl+{letter}");
    let key_report = format!("\x1b[{};5", u32::from(letter));
    let switches: [(_, _, &[&str], &str); 5] = [
        (Switch::Mouse, Feature::SgrMouse, &[&click], "\x1b[<0;"),
        (Switch::KittyKeyboard, Feature::KittyKeyboard, &[&chord], &key_report),
        (Switch::KeyReleases, Feature::KittyKeyboard, &[&chord], &key_report),
        (Switch::BracketedPaste, Feature::BracketedPaste, hands::WAYS_TO_PASTE, "\x1b[200~pasted"),
        (Switch::FocusEvents, Feature::FocusEvents, &[""], "\x1b[O"),
    ];
    for (switch, _, actions, report) in switches.into_iter().filter(|row| works(row.1)) {
        let (on, off) = profile.sequences(switch);
        let is_reported = |action: &&str| {
            let act =
                || if action.is_empty() { hands::look_away_and_back() } else { xdotool(action) };
            reaction(tty, [on, off], act).is_ok_and(|heard| heard.contains(report))
        };
        check(format!("switch_on({switch:?})"), actions.iter().any(is_reported));
    }
    Ok(problems)
}
