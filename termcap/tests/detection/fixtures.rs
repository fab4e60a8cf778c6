//! Every fixture gives its facts and shows no stray output, whatever the environment says.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::Value;
use termcap::{Feature, Key, Need, Recording};
use termcap_db::Entry;

use crate::harness::*;

const STALE: &str = "KITTY_WINDOW_ID=1 VTE_VERSION=7600 TERM_PROGRAM=WezTerm TERM_PROGRAM_VERSION=20240203 WT_SESSION=1";

/// Known failures: only environment variables tell these fixtures' terminals, so stale ones mislead.
const KNOWN_BY_VARIABLES: &[&str] = &["conpty", "windows-terminal-1.16"];

/// Known failures: these print even the queries of a first round, so only their `TERM` protects them.
const PROTECTED_BY_TERM: &[&str] = &["emacs-term"];

#[track_caller]
fn check(name: &str, terminal: &Terminal, profile: &Value) {
    for (key, expected) in terminal.fixture["expect"].as_object().unwrap() {
        assert_eq!(value(profile, key), expected, "{key} in {name}");
    }
    assert_eq!(terminal.marks(), [""; 0], "{name}");
}

fn all() -> impl Iterator<Item = (String, Terminal)> {
    fixture_names().into_iter().map(|name| (name.clone(), Terminal::playing(&name)))
}

/// The fixtures that a pty can stand in for, which is all but the system consoles.
fn terminals() -> impl Iterator<Item = (String, Terminal)> {
    all().filter(|(_, terminal)| terminal.fixture["terminal"]["console"].is_null())
}

/// Keeps of the expectations those that do not rest on a variable.
fn without_variables(mut terminal: Terminal) -> Terminal {
    let own = facts(&terminal.clone().detect());
    let from_reply = |key: &str| fact(&own, key)["source"] == "query";
    // Only its variable tells VS Code from its engine.
    let is_host = terminal.fixture["expect"]["terminal"]
        .as_str()
        .and_then(Entry::by_id)
        .is_some_and(Entry::hosts_engine);
    // The same goes for these, where the replies are those of another terminal.
    let is_host = is_host
        || ["mobaxterm", "jediterm", "windows-terminal"]
            .contains(&terminal.fixture["expect"]["terminal"].as_str().unwrap_or_default())
            && own["terminal"]["source"] == "env";
    let is_marked = own["terminal"]["source"] == "env" || own["version"]["source"] == "env";
    let expect = terminal.fixture["expect"].as_object_mut().unwrap();
    expect.retain(|key, expected| match key.as_str() {
        "terminal" | "version" if is_host => false,
        "terminal" => true,
        _ if is_host && !from_reply(key) => false,
        _ => {
            from_reply(key)
                || (!is_marked && !expected.is_null() && fact(&own, key)["source"] == "table")
        }
    });
    terminal.over_ssh()
}

#[test]
fn every_entry_has_a_fixture() {
    let ids: Vec<_> = fixture_names()
        .iter()
        .map(|name| Terminal::playing(name).fixture["expect"]["terminal"].clone())
        .collect();
    for entry in Entry::all() {
        assert!(ids.contains(&entry.id().into()), "{} has no fixture", entry.id());
    }
}

#[test]
fn every_fixture_is_of_a_terminal_in_the_database() {
    for (name, terminal) in all() {
        let id = terminal.fixture["expect"]["terminal"].as_str().unwrap_or_default();
        assert!(
            Entry::by_id(id).is_some(),
            "{name} expects the terminal {id:?}, which has no entry"
        );
    }
}

#[test]
fn every_fixture_is_a_whole_probe_with_no_option() {
    for (name, Terminal { fixture, .. }) in all() {
        let is_whole = fixture["probe"].is_null() || fixture["probe"]["status"] == "complete";
        assert!(is_whole, "the probe of {name} is not complete; record it again");
        let is_plain = fixture["also"].as_array().is_none_or(Vec::is_empty);
        assert!(is_plain, "{name} was recorded with an option; record it again");
    }
}

/// Without a survey, a fixture does not show the harm of a query that was withheld from its recording.
#[test]
fn every_terminal_that_was_recorded_was_surveyed_too() {
    // These run only outside the lab's default group, and have not been surveyed yet.
    let exceptions = "conhost conpty eat ghostty herdr hterm libghostty linux rio terminology \
        vscode wezterm xterm.js zellij";
    let ids = |has: fn(&Value) -> bool| -> BTreeSet<String> {
        let fixtures = all().map(|(_, terminal)| terminal.fixture).filter(has);
        fixtures.map(|fixture| fixture["expect"]["terminal"].as_str().unwrap().into()).collect()
    };
    let unsurveyed = &ids(|it| it["origin"] == "recorded") - &ids(|it| it["surveyed"] == true);
    let expected: BTreeSet<_> = exceptions.split(' ').map(String::from).collect();
    assert_eq!(unsurveyed, expected, "run `cargo xtask survey FIXTURE` in the terminal");
}

/// The harness knows that a query is harmful only if the fixture says so.
#[test]
fn a_fixture_whose_cursor_moved_says_which_query_moved_it() {
    for (name, Terminal { fixture, .. }) in all() {
        let exchanges = fixture["exchanges"].as_array().unwrap();
        let reports = exchanges.iter().filter(|exchange| exchange["query"] == "\x1b[6n");
        let positions: BTreeSet<_> = reports.map(|exchange| exchange["reply"].as_str()).collect();
        let is_harmful = |it: &Value| it["prints"].is_u64() || it["moves_cursor"] == true;
        assert!(
            positions.len() <= 1 || exchanges.iter().any(is_harmful),
            "the cursor moved in {name}, but no exchange has `prints` or `moves_cursor`"
        );
    }
}

/// A fact or a feature that has been declared, but that nothing decides, is unknown everywhere.
#[test]
fn every_fact_and_feature_is_known_in_some_terminal() {
    let need = Key::ALL.iter().fold(Need::DEFAULT, |need, key| need | key.need());
    let mut profiles = vec![crate::multiplexers::tmux_in_kitty()];
    for name in fixture_names() {
        let mut terminal = Terminal::playing(&name);
        let recording: Recording = serde_json::from_value(terminal.fixture.clone()).unwrap();
        profiles.push(recording.replay().profile().clone());
        let options = terminal.options().only(need);
        profiles.push(terminal.detect_with(options, terminal.window(), |replies| replies));
    }
    for &key in Key::ALL {
        assert!(profiles.iter().any(|term| key.text(term).value().is_some()), "{key}");
    }
    for &feature in Feature::ALL {
        assert!(profiles.iter().any(|term| term.feature(feature).value().is_some()), "{feature}");
    }
}

#[test]
fn replay_gives_each_fixtures_facts() {
    for name in fixture_names() {
        let path = format!("{FIXTURES}/{name}.json");
        let output = Command::new(env!("CARGO_BIN_EXE_termcap"))
            .args(["replay", "--json", &path])
            .output()
            .unwrap();
        let profile =
            serde_json::from_slice(&output.stdout).unwrap_or_else(|_| unreachable!("{output:?}"));
        check(&name, &Terminal::playing(&name), &profile);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn each_gives_its_facts_on_a_pty_with_its_own_variables() {
    for (name, terminal) in terminals() {
        let run = Pty::new(terminal).json().left_no_trace();
        check(&name, &run.terminal, &run.profile());
    }
}

#[cfg(target_os = "linux")]
#[test]
fn each_gives_its_facts_on_a_pty_with_term_alone() {
    for (name, terminal) in terminals() {
        let run = Pty::new(without_variables(terminal)).json().left_no_trace();
        check(&name, &run.terminal, &run.profile());
    }
}

/// Detection sends some queries only on request, so only this shows that an entry lists them all.
#[cfg(target_os = "linux")]
#[test]
fn a_session_that_is_asked_for_every_query_leaves_no_stray_output() {
    let rows = termcap::parse::evidence::TABLE.iter();
    let queries: Vec<_> = rows.flat_map(|row| &row.queries).map(|it| it.0.clone()).collect();
    let mut marked = Vec::new();
    for (name, terminal) in terminals() {
        let (_, run) = Pty::new(terminal).call(|options, tty| {
            options.session_on(tty).unwrap().query(&queries, ms(10_000)).unwrap()
        });
        if !run.terminal.marks().is_empty() {
            marked.push((name, run.terminal.marks()));
        }
    }
    assert_eq!(marked, []);
}

#[test]
fn stale_variables_change_no_fact() {
    for (name, terminal) in terminals().filter(|(name, _)| !KNOWN_BY_VARIABLES.contains(&&**name)) {
        let mut terminal = without_variables(terminal).with(STALE);
        let profile = facts(&terminal.detect());
        check(&name, &terminal, &profile);
    }
}

/// The terminals that can do without their `TERM`. A physical one, which has no colour, cannot.
fn emulators() -> impl Iterator<Item = (String, Terminal)> {
    terminals().filter(|(name, terminal)| {
        terminal.fixture["expect"]["color_depth"] != "none" && !PROTECTED_BY_TERM.contains(&&**name)
    })
}

#[test]
fn a_generic_term_leaves_no_stray_output() {
    for (name, terminal) in emulators() {
        let mut terminal = terminal.with_generic_term();
        let profile = terminal.detect();
        // Without its entry, only DA1 shows that a terminal has finished.
        let status = if terminal.answers_da1() { "complete" } else { "partial" };
        assert_eq!((terminal.marks(), profile.status().name()), (vec![], status), "{name}");
    }
}

#[test]
fn the_path_for_unknown_terminals_leaves_no_stray_output_wherever_the_cursor_is() {
    for (name, terminal) in emulators() {
        let columns = terminal.size()[0];
        for column in [1, 9, columns - 33, columns - 12, columns - 1, columns] {
            let mut unknown = terminal.clone().with("TERMCAP_TABLE=0").at(1, column);
            unknown.detect();
            assert_eq!(unknown.marks(), [""; 0], "{name} at column {column}");
        }
    }
}

#[test]
fn an_unknown_terminal_gets_every_fact_that_it_answers_for() {
    for name in ["xterm", "xterm-vt340", "kitty", "foot", "konsole", "vte", "ghostty", "contour"] {
        let known = facts(&Terminal::playing(name).detect());
        let unknown = facts(&Terminal::playing(name).renamed().detect());
        assert_eq!(value(&unknown, "terminal"), "newterm");
        let all = known.as_object().unwrap().iter().chain(known["features"].as_object().unwrap());
        for (key, fact) in all.filter(|(key, fact)| {
            fact["source"] == "query" && !["terminal", "version", "answers"].contains(&key.as_str())
        }) {
            assert_eq!(value(&unknown, key), &fact["value"], "{key} in {name}");
        }
    }
}

#[test]
fn system_consoles_are_sent_nothing_that_they_print() {
    let mut linux = Terminal::playing("linux");
    assert_eq!(linux.detect().terminal().value().unwrap(), "linux");
    assert_eq!(linux.received, "\x1b[6n\x1b[6n\x1b[c");

    let mut freebsd = Terminal::playing("freebsd-vt");
    assert_eq!(freebsd.detect().terminal().value().unwrap(), "freebsd-vt");
    assert_eq!(freebsd.marks(), [""; 0]);
}

#[test]
fn the_harness_notices_stray_output() {
    let mut putty = Terminal::playing("putty");
    putty.respond(b"\x1bP+q524742\x1b\\\x1b[3;9H");
    assert_eq!(putty.marks(), ["8 cells printed from (3, 9)"]);
}
