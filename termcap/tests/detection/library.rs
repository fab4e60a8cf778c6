//! What a library or a filter asks, in place of a detection crate for each fact.

use termcap::{ColorChoice, Feature, Need, Options, Profile, Window};

use crate::harness::*;

fn unicode(variables: &str) -> Option<bool> {
    let variables = variables.split(' ').filter_map(|pair| pair.split_once('='));
    Options::new()
        .variables(variables)
        .without_probe()
        .probe(Window::new(80, 24))
        .finish()
        .unicode()
        .value()
}

#[cfg(unix)]
#[test]
fn nothing_but_colour_and_forced_links_may_go_to_a_file() {
    let to_file = |options: Options| {
        let options = options.variables([("TERM", "foot"), ("LANG", "C.UTF-8")]);
        let profile = options.detect_on(std::fs::File::open(env!("CARGO_MANIFEST_PATH")).unwrap());
        assert!(profile.supports(Feature::Hyperlinks) && profile.supports(Feature::Sixel));
        [Feature::Hyperlinks, Feature::Italic, Feature::Sixel, Feature::Braille]
            .map(|it| profile.may_use(it))
    };
    assert_eq!(to_file(Options::new()), [false; 4]);
    assert_eq!(to_file(Options::new().color(ColorChoice::Always)), [false, true, false, false]);
    assert_eq!(to_file(Options::new().force(Feature::Hyperlinks)), [true, false, false, false]);
}

/// Every fixture's variables, each with every one of these added.
#[cfg(unix)]
#[test]
fn termcap_env_alone_agrees_with_the_facade() {
    let additions = "X=1 NO_COLOR=1 FORCE_COLOR=2 CLICOLOR=0 FORCE_HYPERLINK=1 FORCE_HYPERLINK=0 \
        LC_ALL=C LANG=C.UTF-8 TERM=dumb TERM=vt100 TERM=xterm-direct COLORTERM=truecolor TMUX=1 \
        ZELLIJ=0 OS=Windows_NT GITLAB_CI=1 TERM_FEATURES=T3H TERMCAP_TABLE=0 TERMCAP_UNICODE=0 \
        TERMCAP_COLOR_DEPTH=none TERMCAP_FORCE=truecolor TERMCAP_SUPPRESS=truecolor,hyperlinks";
    let file = std::fs::File::open(env!("CARGO_MANIFEST_PATH")).unwrap();
    for name in fixture_names() {
        let fixture = Terminal::playing(&name);
        for addition in additions.split(' ') {
            let terminal = fixture.clone().with(addition);
            let env = termcap_env::Env::from_iter(&terminal.variables);
            let options = terminal.options().without_probe();
            for profile in [options.probe(terminal.window()).finish(), options.detect_on(&file)] {
                let tty = profile.tty().is_yes();
                let case = format!("{name} with {addition}, tty {tty}");
                assert_eq!(env.color_level(tty), profile.color_level(), "{case}");
                assert_eq!(Some(env.color_depth()), profile.color_depth().value(), "{case}");
                assert_eq!(env.hyperlinks(tty), profile.may_use(Feature::Hyperlinks), "{case}");
                assert_eq!(Some(env.unicode(tty)), profile.unicode().value(), "{case}");
            }
        }
    }
}

#[test]
fn on_a_terminal_no_color_holds_back_only_colour() {
    let kitty = Terminal::playing("kitty").with("NO_COLOR=1").detect();
    assert_eq!(
        [Feature::Truecolor, Feature::Hyperlinks, Feature::Sixel].map(|it| kitty.may_use(it)),
        [false, true, false]
    );
}

#[test]
fn unicode_follows_the_locale_the_console_and_the_user() {
    for (variables, expected) in [
        ("TERM=xterm LANG=en_US.UTF-8", true),
        ("TERM=xterm LANG=en_US.utf8", true),
        ("TERM=xterm LANG=en_US.UTF-8 LC_ALL=C", false),
        ("TERM=xterm LC_CTYPE=de_DE.ISO-8859-1 LANG=C.UTF-8", false),
        ("TERM=linux LANG=en_US.UTF-8", false),
        ("TERM=linux LANG=C TERMCAP_UNICODE=1", true),
        // What supports-unicode 3.0 decides on Windows.
        ("OS=Windows_NT", false),
        ("OS=Windows_NT CI=true", true),
        ("OS=Windows_NT WT_SESSION=1", true),
        ("OS=Windows_NT TERM_PROGRAM=vscode", true),
        ("OS=Windows_NT TERM=alacritty", true),
        ("OS=Windows_NT TERM=xterm-256color LANG=C", true),
    ] {
        assert_eq!(unicode(variables), Some(expected), "{variables}");
    }
}

#[test]
fn not_asked_differs_from_asked_and_unknown_even_in_a_stored_profile() {
    let mut kitty = Terminal::playing("kitty");
    let narrow =
        kitty.detect_with(kitty.options().only(Need::THEME), kitty.window(), |replies| replies);
    let stored: Profile = serde_json::from_value(serde_json::to_value(&narrow).unwrap()).unwrap();
    for profile in [narrow, stored] {
        assert!(profile.was_asked(Need::THEME) && !profile.was_asked(Feature::SgrMouse));
    }
    assert!(Terminal::playing("putty").detect().was_asked(Need::THEME));
    assert!(!unasked("TERM=xterm-kitty").was_asked(Need::THEME));
}

#[cfg(target_os = "linux")]
#[test]
fn the_size_is_known_without_a_probe() {
    let run = Pty::new(Terminal::playing("kitty").sized(93, 20))
        .run("exec 2>/dev/tty; program look_as_a_library");
    assert_eq!(run.terminal.received.trim(), "<Some(93) 93 None>");
}

#[cfg(target_os = "linux")]
#[test]
fn get_shows_that_another_part_of_the_program_asked_for_less() {
    let run = Pty::playing("kitty").run("exec 2>/dev/tty; program get_after_a_narrow_probe");
    assert!(run.terminal.got("<true false>"), "{:?}", run.terminal.received);
}
