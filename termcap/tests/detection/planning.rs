//! What is sent, in how many rounds, and what is held back.

use termcap::{Feature, Need, Options, Status, Step, Window};

use crate::harness::*;

fn asked(terminal: &mut Terminal, need: impl Into<Need>) -> termcap::Profile {
    terminal.detect_with(terminal.options().only(need), terminal.window(), |replies| replies)
}

#[test]
fn a_terminal_that_term_names_takes_one_round() {
    for name in [
        "kitty",
        "foot",
        "alacritty",
        "ghostty",
        "contour",
        "rio",
        "st",
        "urxvt",
        "tmux-in-kitty",
        "screen-in-xterm",
    ] {
        assert_eq!(Terminal::playing(name).detect().rounds(), 1, "{name}");
        assert_eq!(Terminal::playing(name).over_ssh().detect().rounds(), 1, "{name}");
    }
}

#[test]
fn a_variable_that_contradicts_term_makes_the_first_round_safe() {
    for marker in ["TMUX=1", "STY=1", "ZELLIJ=0", "VIM_TERMINAL=900", "VTE_VERSION=7006"] {
        let mut terminal =
            Terminal::playing("tmux-in-kitty").over_ssh().with("TERM=xterm-kitty").with(marker);
        assert_eq!(terminal.detect().terminal().value().unwrap(), "tmux");
        assert_eq!(terminal.marks(), [""; 0], "{marker}");
    }
}

#[test]
fn what_a_lying_term_made_a_terminal_print_is_erased() {
    let mut putty = Terminal::playing("putty").with("TERM=xterm-kitty");
    assert_eq!(putty.detect().terminal().value().unwrap(), "putty");
    assert!(putty.got("^_G") && putty.marks().is_empty());
}

#[test]
fn what_even_the_safe_round_printed_is_erased() {
    let mut linux = Terminal::playing("linux").with_generic_term();
    linux.detect();
    assert!(linux.got("^[2X") && linux.marks().is_empty());
}

#[test]
fn the_theme_takes_one_round_and_few_bytes_anywhere() {
    for name in ["kitty", "xterm", "putty", "vte", "tmux-in-xterm", "screen-in-xterm"] {
        let mut terminal = Terminal::playing(name).with_generic_term();
        assert_eq!(asked(&mut terminal, Need::THEME).rounds(), 1);
        assert_eq!(
            terminal.received,
            "\x1b[6n\x1b[>c\x1b[?996n\x1b]10;?\x1b\\\x1b]11;?\x1b\\\x1b[6n\x1b[c"
        );
    }
}

#[test]
fn one_feature_costs_one_query() {
    let mut kitty = Terminal::playing("kitty");
    assert!(asked(&mut kitty, Feature::SynchronizedOutput).supports(Feature::SynchronizedOutput));
    assert_eq!(kitty.received, "\x1b[6n\x1b[>0q\x1b[>c\x1b[?2026$p\x1b[6n\x1b[c");
}

#[test]
fn nothing_is_sent_for_what_is_already_known() {
    let mut kitty = Terminal::playing("kitty").with("TERMCAP_THEME=light TERMCAP_SUPPRESS=sixel");
    let found = asked(&mut kitty, Need::SIZE | Need::THEME | Feature::Sixel);
    assert_eq!(
        (&*kitty.received, found.status(), found.columns().value()),
        ("", Status::Complete, Some(71))
    );

    let mut foot = Terminal::playing("foot");
    foot.detect();
    assert!(!foot.got("^P") && !foot.got("^]4;"), "{:?}", foot.received);
}

#[test]
fn a_terminal_with_an_entry_keeps_its_saved_cursor_and_attributes() {
    for name in fixture_names()
        .iter()
        .filter(|name| Terminal::playing(name).fixture["terminal"].is_object())
    {
        let mut terminal = Terminal::playing(name).over_ssh();
        let has_row = terminal
            .detect()
            .terminal()
            .value()
            .is_some_and(|id| termcap_db::Row::by_id(&id).is_some());
        assert!(!has_row || !(terminal.got("^7") || terminal.got("^[m")), "{name}");
    }
}

#[test]
fn the_palette_is_asked_on_request() {
    let mut urxvt = Terminal::playing("urxvt");
    let palette = asked(&mut urxvt, Need::PALETTE).palette().value().unwrap();
    assert_eq!((palette.get(1).unwrap().to_string(), palette.get(2)), ("#cd0000".into(), None));
    assert!(urxvt.got("^]4;15;?"));
}

#[test]
fn apple_terminal_is_known_by_da2_and_gets_no_decrqm_or_string() {
    let mut apple = Terminal::playing("apple-terminal").with_generic_term();
    assert_eq!(apple.detect().terminal().value().unwrap(), "apple-terminal");
    assert!(!apple.got("$p") && !apple.got("^P") && !apple.got("^_"));
}

#[test]
fn jediterm_is_not_asked_its_version_when_its_variable_is_set() {
    let mut jediterm = Terminal::playing("jediterm");
    jediterm.detect();
    assert!(!jediterm.got("^[>0q"));
}

#[test]
fn old_terminals_are_sent_only_what_they_understand() {
    let mut vt100 = Terminal::playing("vt100");
    vt100.detect();
    assert_eq!(vt100.received, "\x1b[6n\x1b[6n\x1b[c");
    for term in ["dumb", "vt52", "adm3a", "wy50"] {
        let mut terminal = Terminal::playing("xterm").with(&format!("TERM={term}"));
        assert_eq!((terminal.detect().status(), &*terminal.received), (Status::Unsupported, ""));
    }
}

#[test]
fn a_name_is_no_proof_of_a_sound_parser() {
    for name in ["st", "putty", "qterminal", "urxvt", "zutty"] {
        let mut unknown =
            Terminal::playing(name).with_generic_term().answering("^[>0q", "^P>|NewTerm 1.0^\\");
        unknown.detect();
        assert_eq!(unknown.marks(), [""; 0], "{name}");
    }
}

#[test]
fn an_unknown_terminal_that_cannot_be_guarded_is_asked_nothing_risky() {
    let mut unknown = Terminal::playing("kitty").renamed().answering("^[6n", "");
    assert_eq!(unknown.detect().rounds(), 1);
}

#[test]
fn without_a_size_from_the_system_the_cursor_finds_it_and_returns() {
    for name in ["xterm", "tmux-in-xterm", "st", "vt100"] {
        let mut terminal = Terminal::playing(name);
        let found = terminal.detect_with(terminal.options(), Window::default(), |replies| replies);
        assert_eq!(
            [found.columns(), found.rows()].map(|fact| fact.value().unwrap()),
            terminal.size()[..2],
            "{name}"
        );
        assert_eq!(terminal.marks(), [""; 0], "{name}");
    }
}

/// How long a silent terminal is waited for, and the longest single wait.
fn patience(options: Options) -> (u128, u128) {
    let mut probe = options.probe(Window::new(80, 24));
    let mut waits = vec![ms(0)];
    loop {
        match probe.step(waits.iter().sum()) {
            Step::Wait(limit) => waits.push(limit),
            Step::Send(_) => {}
            Step::Done => break,
        }
    }
    let profile = probe.finish();
    assert_eq!(profile.status(), Status::Timeout);
    (profile.elapsed().as_millis(), waits.iter().max().unwrap().as_millis())
}

#[test]
fn the_timeout_comes_from_the_caller_then_the_variable_then_ssh() {
    let options = |variables| Terminal::playing("xterm").with(variables).options();
    assert_eq!(patience(options("")), (500, 100));
    assert_eq!(patience(options("SSH_TTY=x")), (2000, 100));
    assert_eq!(patience(options("SSH_TTY=x TERMCAP_TIMEOUT=250")), (250, 100));
    assert_eq!(patience(options("TERMCAP_TIMEOUT=250").timeout(ms(30))), (30, 30));
    assert_eq!(patience(options("").give_up_after(ms(40))), (40, 40));
    assert_eq!(patience(options("").timeout(ms(0))), (0, 0));
}

#[test]
fn an_endless_timeout_overflows_nothing() {
    let mut screen = Terminal::playing("screen-in-xterm").with_generic_term();
    let options =
        screen.options().timeout(std::time::Duration::MAX).give_up_after(std::time::Duration::MAX);
    assert_eq!(
        screen.detect_with(options, screen.window(), |replies| replies).status(),
        Status::Complete
    );
}

#[test]
fn finishing_early_gives_what_has_come() {
    let mut probe = Terminal::playing("xterm").options().probe(Window::default());
    probe.step(ms(0));
    probe.feed(b"\x1bP>|foot(1.13.1)\x1b\\x\x1b");
    let found = probe.finish();
    assert_eq!(
        (found.status(), &*found.terminal().value().unwrap(), found.input()),
        (Status::Interrupted, "foot", &b"x\x1b"[..])
    );
}
