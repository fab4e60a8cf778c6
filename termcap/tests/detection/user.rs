//! Someone at the keyboard: typing ahead, typing meanwhile, and interrupting.

use std::os::unix::process::ExitStatusExt;

use rustix::process::Signal;
use termcap::{Status, Typeahead};

use crate::harness::*;

#[test]
fn keys_typed_before_the_start_stay_for_the_next_reader() {
    for (typed, read) in [("ls -l", "ls -l"), ("ls -l\r", "ls -l\n"), ("ls\rpw", "ls\npw")] {
        let run = Pty::playing("kitty").typed(typed.as_bytes()).json();
        assert_eq!(
            (run.status(), &run.left_over[..], run.modes_restored),
            ("input_pending".into(), read.as_bytes(), true)
        );
        assert!(!run.terminal.got("^"));
    }
}

#[test]
fn an_end_of_file_typed_ahead_still_ends_the_next_reader() {
    let run = Pty::playing("kitty").typed(b"\x04").run("termcap get probe.status; wc -c");
    assert_eq!(run.stdout, "input_pending\n0\n");
}

#[test]
fn a_program_that_reads_input_itself_can_probe_anyway() {
    let (found, run) = Pty::playing("kitty")
        .typed(b"ls -l")
        .call(|options, tty| options.typeahead(Typeahead::Take).detect_on(tty));
    assert_eq!((found.status(), found.input()), (Status::Complete, &b"ls -l"[..]));
    run.left_no_trace();
}

#[test]
fn keys_typed_between_replies_are_handed_back() {
    let keys = "l\x1b[Aé\r\x16\x1b\x7f\x1bP\x1b]\x1b[200~a\rb\x1b[201~\x1b[<0;1;1M\x1b";
    let (found, run) = Pty::playing("kitty")
        .during_round(1, [Act::send(keys)])
        .call(|options, tty| options.detect_on(tty));
    assert_eq!(found.input(), keys.as_bytes());
    assert_eq!(facts(&found), facts(&Terminal::playing("kitty").detect()));
    run.left_no_trace();
}

#[test]
fn a_fatal_signal_takes_effect_after_the_replies_and_the_modes() {
    for (act, signal) in [
        (Act::send("\x03"), Signal::INT),
        (Act::send("\x1c"), Signal::QUIT),
        (Act::Signal(Signal::TERM), Signal::TERM),
        (Act::Signal(Signal::HUP), Signal::HUP),
    ] {
        for command in ["exec termcap --json", "program get_on_many_threads"] {
            let run =
                Pty::playing("xterm").during_round(1, [act.clone()]).run(command).left_no_trace();
            assert_eq!(run.exit.unwrap().signal(), Some(signal.as_raw()), "{command}");
        }
    }
}

#[test]
fn a_signal_is_not_kept_waiting_by_a_silent_terminal() {
    let run = Pty::playing("kitty")
        .scripted(|_, _| vec![Act::Signal(Signal::TERM)])
        .json()
        .left_no_trace();
    assert!(run.exit.unwrap().signal() == Some(Signal::TERM.as_raw()) && run.elapsed < ms(5000));
}

#[test]
fn ctrl_z_stops_the_job_with_the_modes_restored() {
    let script = r#"exec 3>&2 2>/dev/tty; set -m; before=$(stty -g); termcap get probe.status; echo $?; [ $(stty -g) = $before ] && fg >/dev/null"#;
    let run = Pty::playing("xterm").during_round(1, [Act::send("\x1a")]).run(script);
    assert_eq!(run.stdout, format!("{}\ninterrupted\n", 128 + Signal::TSTP.as_raw()));
    run.left_no_trace();
}

#[test]
fn the_programs_own_handler_runs_once_the_modes_are_back() {
    // No replies come, or the probe might be complete before the thread that takes the signal has run.
    let run = Pty::playing("xterm")
        .scripted(|_, _| vec![Act::send("\x03")])
        .run("program with_a_handler")
        .left_no_trace();
    assert_eq!(run.stderr, "interrupted, handled: true\n");
}

#[test]
fn a_signal_that_the_program_ignores_changes_nothing() {
    let run = Pty::playing("xterm")
        .during_round(1, [Act::send("\x03")])
        .run("trap '' INT; exec termcap --json");
    assert_eq!(run.left_no_trace().status(), "complete");
}

#[test]
fn a_panic_waits_for_the_replies_and_restores_the_modes() {
    let run =
        Pty::playing("kitty").expecting_a_panic().run("program panic_mid_probe").left_no_trace();
    assert!(run.stderr.contains("mid-probe") && run.terminal.got("^[c"));
}

#[test]
fn other_signals_disturb_nothing() {
    let signals = [
        Act::Signal(Signal::WINCH),
        Act::Pause(ms(10)),
        Act::Signal(Signal::CHILD),
        Act::Pause(ms(10)),
    ];
    let run = Pty::playing("xterm")
        .during_round(1, signals)
        .run("program with_a_handler")
        .left_no_trace();
    assert_eq!(run.stderr, "complete, handled: false\n");
}

#[test]
fn a_raw_tty_stays_exactly_so() {
    assert_eq!(Pty::playing("xterm").raw().json().left_no_trace().status(), "complete");
}
