//! Saving a round trip before a clear, and sparing slow queries.

use termcap::{Feature, Need, Options, Profile, Status, Theme};

use crate::harness::*;

fn detect(terminal: &mut Terminal, options: impl FnOnce(Options) -> Options) -> Profile {
    terminal.detect_with(options(terminal.options()), terminal.window(), |replies| replies)
}

fn tui(options: Options) -> Options {
    let modes = Feature::SynchronizedOutput | Feature::BracketedPaste | Feature::FocusEvents;
    options.only(Need::THEME | Need::COLOR_DEPTH | Feature::KittyKeyboard | modes)
}

#[test]
fn before_a_clear_one_round_finds_what_two_would() {
    for name in [
        "xterm",
        "kitty",
        "foot",
        "vte",
        "konsole",
        "alacritty",
        "putty",
        "tmux-in-xterm",
        "apple-terminal",
    ] {
        let mut terminal = Terminal::playing(name).with_generic_term();
        let careful = detect(&mut terminal.clone(), tui);
        let quick = detect(&mut terminal, |options| tui(options).will_clear_screen());
        assert_eq!((quick.rounds(), quick.status()), (1, Status::Complete), "{name}");
        assert_eq!(
            (quick.features(), quick.theme(), quick.color_depth().value()),
            (careful.features(), careful.theme(), careful.color_depth().value()),
            "{name}"
        );
        assert!(terminal.got("^[m^[H^[J"), "{name}");
    }
}

#[test]
fn what_a_clear_would_not_undo_is_not_in_the_first_round() {
    let terminal = Terminal::playing("tmux-in-xterm").with_generic_term();
    let mut probe = terminal.options().will_clear_screen().probe(terminal.window());
    let termcap::Step::Send(sent) = probe.step(ms(0)) else { unreachable!() };
    let sent = String::from_utf8_lossy(sent);
    assert!(sent.contains("\x1b[?2026$p") && sent.contains("\x1b[?u"));
    for lasting in ["\x1b_", "\x1bP", "\x1b]99", "\x1b[?1;1;0S", "\x1b[?4m"] {
        assert!(!sent.contains(lasting), "{lasting:?}");
    }
}

#[cfg(unix)]
#[test]
fn a_session_detects_on_the_alternate_screen_and_never_clears_it_again() {
    let (rounds, run) =
        Pty::new(Terminal::playing("xterm").with_generic_term()).call(|options, tty| {
            let mut session = tui(options).will_clear_screen().session_on(tty).unwrap();
            let rounds = session.profile().rounds();
            session.switch_on(termcap::Switch::AlternateScreen).unwrap();
            session.redetect(ms(10_000)).unwrap();
            rounds
        });
    let received = &run.terminal.received;
    assert!(rounds == 1 && received.starts_with("\x1b[?1049h"), "{received:?}");
    assert_eq!(
        ["\x1b[?1049h", "\x1b[J", "\x1b[?1049l"].map(|it| received.matches(it).count()),
        [1; 3]
    );
}

fn slow_queries(terminal: &Terminal) -> usize {
    let slow =
        ["\x1b[6n", "\x1b[c", "\x1b[>c", "\x1b[>0q", "\x1b[?u", "\x1b[?996n", "\x1b[?1;1;0S"];
    slow.iter().map(|query| terminal.received.matches(query).count()).sum()
}

#[test]
fn iterm2_is_sent_one_slow_query_for_the_theme_and_four_for_everything() {
    let [mut for_theme, mut for_all] = [(); 2].map(|()| Terminal::playing("iterm2"));
    let theme = detect(&mut for_theme, |options| options.only(Need::THEME)).theme();
    let all = for_all.detect();
    let unhurried = Terminal::playing("iterm2").with_generic_term().detect();
    assert_eq!((theme.value(), slow_queries(&for_theme)), (Some(Theme::Dark), 1));
    assert_eq!((all.features(), slow_queries(&for_all)), (unhurried.features(), 4));
}

#[test]
fn an_inherited_variable_of_iterm2_harms_no_other_terminal() {
    for name in ["apple-terminal", "putty", "qterminal", "urxvt", "screen-in-xterm", "xterm"] {
        let mut terminal = Terminal::playing(name).with_generic_term().with("LC_TERMINAL=iTerm2");
        let found = terminal.detect();
        assert_eq!(found.terminal().to_string(), terminal.fixture["expect"]["terminal"], "{name}");
        assert_eq!(terminal.marks(), [""; 0], "{name}");
    }
}
