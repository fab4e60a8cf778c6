//! Variables, overrides and the stored form.

use termcap::{
    ColorChoice, ColorDepth, Feature, Features, Profile, Question, Release, Source, Version,
};

use crate::harness::*;

#[test]
fn colour_follows_the_variables() {
    for (variables, use_color, depth) in [
        ("", true, "basic"),
        ("TERM=xterm-256color", true, "ansi256"),
        ("TERM=xterm COLORTERM=truecolor", true, "truecolor"),
        ("TERM=xterm-256color NO_COLOR=1 FORCE_COLOR=3", false, "ansi256"),
        ("TERM=xterm NO_COLOR=", true, "basic"),
        ("TERM=xterm FORCE_COLOR=0", false, "basic"),
        ("TERM=xterm FORCE_COLOR=3", true, "truecolor"),
        ("TERM=xterm-256color FORCE_COLOR=1", true, "ansi256"),
        ("TERM=xterm CLICOLOR=0", false, "basic"),
        ("TERM=dumb COLORTERM=truecolor KITTY_WINDOW_ID=1", false, "none"),
        ("TERM=dumb CLICOLOR_FORCE=1", true, "basic"),
        ("TERM=vt100", false, "none"),
        ("GITHUB_ACTIONS=true", true, "truecolor"),
        ("TERM=screen STY=1 COLORTERM=truecolor", true, "basic"),
        ("TERM=xterm-kitty TERMCAP_COLOR_DEPTH=ansi256", true, "ansi256"),
        ("TERM=xterm-kitty TERMCAP_SUPPRESS=truecolor", true, "ansi256"),
    ] {
        let found = unasked(variables);
        assert_eq!(
            (found.use_color().is_yes(), &*found.color_depth().to_string()),
            (use_color, depth),
            "{variables}"
        );
        assert_eq!(found.supports(Feature::Truecolor), depth == "truecolor", "{variables}");
    }
}

#[test]
fn the_programs_choice_outranks_the_variables() {
    let level = |variables, choice| {
        Terminal::playing("xterm")
            .with(variables)
            .options()
            .color(choice)
            .detect_from_env()
            .color_level()
    };
    assert_eq!(level("NO_COLOR=1", ColorChoice::Always), ColorDepth::Truecolor);
    assert_eq!(level("TERM=dumb", ColorChoice::Always), ColorDepth::Basic);
    assert_eq!(level("FORCE_COLOR=3", ColorChoice::Never), ColorDepth::None);
}

#[test]
fn a_dumb_terminal_has_nothing_whatever_it_inherited() {
    let found = unasked("TERM=dumb VTE_VERSION=7006 COLORTERM=truecolor");
    assert_eq!((found.terminal().value(), found.features()), (None, Features::NONE));
    assert!(found.dumb().is_yes() && found.tty().is_yes() && found.interactive().is_no());
}

#[test]
fn the_backend_is_modern_by_variable_or_by_reply() {
    assert_eq!(unasked("COLORTERM=24bit").backend().to_string(), "modern");
    assert_eq!(unasked("TERM=xterm-256color").backend().to_string(), "simple");
    let by_reply = Terminal::playing("konsole").renamed().detect().backend();
    assert_eq!((&*by_reply.to_string(), by_reply.source()), ("modern", Source::Query));
}

#[test]
fn without_a_probe_nothing_is_claimed_as_measured() {
    let found = unasked("TERM=xterm-256color VTE_VERSION=7006");
    assert_eq!(
        (found.terminal().source(), found.feature(Feature::Hyperlinks).source()),
        (Source::Env, Source::Table)
    );
    assert_eq!(found.release(), Release::Exactly(Version::parse("0.70.6").unwrap()));
    assert!(!facts(&found).to_string().contains("\"query\""));
}

#[test]
fn the_outer_terminals_variables_grant_nothing() {
    let found =
        unasked("TERM=screen STY=1 KITTY_WINDOW_ID=1 COLORTERM=truecolor TERM_FEATURES=SySx");
    assert_eq!(found.features(), Features::NONE);
}

#[test]
fn term_features_fills_what_the_database_leaves_open() {
    let found = unasked("TERM_PROGRAM=iTerm.app TERM_FEATURES=CwSy");
    assert!(found.supports(Feature::ClipboardWrite) && found.supports(Feature::SynchronizedOutput));
    assert!(
        !unasked("TERM=alacritty TERM_PROGRAM=iTerm.app TERM_FEATURES=Sy")
            .supports(Feature::SynchronizedOutput)
    );
}

#[test]
fn overrides_can_be_changed_and_lifted() {
    let mut kitty = Terminal::playing("kitty");
    let detected = kitty.detect();
    let mut found = kitty.detect_with(
        kitty.options().suppress(Feature::KittyGraphics),
        kitty.window(),
        |replies| replies,
    );
    assert_eq!(found.image_protocol().to_string(), "none");
    found.set_overrides(Feature::Sixel, Feature::KittyGraphics | Feature::PrimarySelection);
    assert_eq!(
        (found.image_protocol().to_string(), found.clipboard().to_string()),
        ("sixel".into(), "clipboard".into())
    );
    found.set_overrides(Features::NONE, Features::NONE);
    assert_eq!(found, detected);
}

#[test]
fn whether_a_query_will_be_answered_is_known_without_asking() {
    let jediterm = unasked("TERMINAL_EMULATOR=JetBrains-JediTerm");
    assert_eq!(
        [Question::Background, Question::Palette, Question::Size].map(|one| jediterm.answers(one)),
        [Some(true), Some(false), None]
    );
    assert_eq!(Terminal::playing("kitty").detect().answers(Question::Theme), Some(false));
}

#[test]
fn typed_input_is_never_shown_or_stored() {
    let found = Terminal::playing("kitty").answering("^[?996n", "hunter2").detect();
    let shown = format!("{found:?}{}", serde_json::to_string(&found).unwrap());
    assert_eq!(found.input(), b"hunter2");
    assert!(
        !shown.contains("hunter2")
            && !shown.contains("104, 117")
            && shown.contains("\"input_bytes\":7")
    );
}

#[test]
fn a_profile_stored_in_format_1_opens_whole() {
    let stored: serde_json::Value =
        serde_json::from_str(include_str!("../stored/profile-1.json")).unwrap();
    let opened =
        serde_json::to_value(serde_json::from_value::<Profile>(stored.clone()).unwrap()).unwrap();
    let features = stored["features"].as_object().unwrap().keys();
    for key in stored.as_object().unwrap().keys().chain(features).filter(|key| *key != "features") {
        assert_eq!(fact(&opened, key), fact(&stored, key), "{key}");
    }
}

#[test]
fn a_stored_profile_is_checked() {
    let stored = serde_json::to_string(&unasked("TERM=foot")).unwrap();
    for (from, to) in [
        ("\"format\":1", "\"format\":2"),
        ("\"foot\"", "\"\\u001b[2J\""),
        ("\"truecolor\",", "\"plaid\","),
    ] {
        assert!(serde_json::from_str::<Profile>(&stored.replace(from, to)).is_err(), "{to}");
    }
}
