//! A session that carries a whole TUI.

use std::time::Duration;

use ratatui::crossterm::event::{
    self as crossterm, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use rustix::termios::{self, LocalModes, OptionalActions};
use termcap::{Event, Switch};

use crate::harness::*;

const LONG: Duration = Duration::from_secs(10);

#[test]
fn input_comes_in_crossterms_types_from_before_the_start() {
    let later = "\x1b[A\x1b[99;5u\x1b[<0;3;4M\x1b[200~x\ry\x1b[201~\x1b[I";
    let pty = Pty::playing("kitty").typed(b"h\r").during_round(1, [Act::send(later)]);
    let (events, _) = pty.call(|options, tty| {
        let mut session = options.decode_input().session_on(tty).unwrap();
        Vec::from_iter((0..7).map(|_| session.poll_event(LONG).unwrap().unwrap()))
    });
    let key = |code: KeyCode| crossterm::Event::Key(code.into());
    let expected = [
        key(KeyCode::Char('h')),
        key(KeyCode::Enter),
        key(KeyCode::Up),
        crossterm::Event::Key(KeyEvent::new(KeyCode::Char('c'), KeyModifiers::CONTROL)),
        crossterm::Event::Mouse(MouseEvent {
            kind: MouseEventKind::Down(MouseButton::Left),
            column: 2,
            row: 3,
            modifiers: KeyModifiers::NONE,
        }),
        crossterm::Event::Paste("x\ry".into()),
        crossterm::Event::FocusGained,
    ];
    assert_eq!(events, expected.map(Event::Crossterm));
}

#[test]
fn ctrl_c_interrupts_under_the_kitty_keyboard_too() {
    let pty = Pty::playing("kitty").during_round(1, [Act::send("\x1b[99;5u")]);
    let (event, _) =
        pty.call(|options, tty| options.session_on(tty).unwrap().poll_event(LONG).unwrap());
    assert_eq!(event, Some(Event::Interrupt));
}

#[test]
fn a_mode_that_was_on_stays_on() {
    let rio = Terminal::playing("rio");
    let mut written = Vec::new();
    drop(rio.clone().detect().switch_on(Switch::GraphemeClusters, &mut written).unwrap());
    assert_eq!(written, b"\x1b[?2027h");
    let (_, run) = Pty::new(rio).call(|options, tty| {
        options.session_on(tty).unwrap().switch_on(Switch::GraphemeClusters).unwrap()
    });
    assert!(!run.terminal.got("^[?2027l"));
}

#[test]
fn a_suspended_session_leaves_and_comes_back_whole() {
    let (event, run) = Pty::playing("kitty").call(|options, tty| {
        let is_cooked =
            || termios::tcgetattr(tty).unwrap().local_modes.contains(LocalModes::ICANON);
        let mut session = options.session_on(tty).unwrap();
        session.switch_on(Switch::KittyKeyboard).unwrap();
        session.switch_on(Switch::AlternateScreen).unwrap();
        assert!(session.suspend(is_cooked).unwrap() && !is_cooked());
        session.poll_event(LONG).unwrap()
    });
    assert_eq!(event, Some(Event::Resume));
    let received = run.left_no_trace().terminal.received;
    assert_eq!(
        ["\x1b[?1049h\x1b[>1u", "\x1b[<u\x1b[?1049l"].map(|text| received.matches(text).count()),
        [2, 2]
    );
}

#[test]
fn another_library_may_restore_the_tty_first() {
    let (_, run) = Pty::playing("kitty").delayed(ms(20)).call(|options, tty| {
        let cooked = termios::tcgetattr(tty).unwrap();
        let mut raw = cooked.clone();
        raw.make_raw();
        termios::tcsetattr(tty, OptionalActions::Now, &raw).unwrap();
        let mut session = options.session_on(tty).unwrap();
        assert!(session.switch_on(Switch::FocusEvents).unwrap());
        termios::tcsetattr(tty, OptionalActions::Now, &cooked).unwrap();
    });
    assert!(!run.left_no_trace().terminal.received.contains("^["));
}

#[test]
fn live_queries_end_where_da1_is_never_answered() {
    let (position, run) = Pty::playing("emacs-term")
        .call(|options, tty| options.session_on(tty).unwrap().cursor_position(LONG).unwrap());
    assert_eq!(position.map(|at| (at.row, at.column)), Some((3, 9)));
    run.left_no_trace();
}

#[cfg(target_os = "linux")]
#[test]
fn a_fatal_signal_a_panic_or_an_exit_undoes_every_switch() {
    for ending in ["TERM", "QUIT", "panic", "exit"] {
        let mut pty = Pty::playing("kitty");
        if ending == "panic" {
            pty = pty.expecting_a_panic();
        }
        let run = pty.run(&format!("(ENDING={ending} program hold_a_whole_screen); :"));
        assert!(run.modes_restored && run.left_over.is_empty(), "{ending}: {}", run.stderr);
        let (_, after) = run.terminal.received.rsplit_once("\x1b[>1u").unwrap();
        for undoing in ["\x1b[<u", "\x1b[?1000l", "\x1b[?25h", "\x1b[?1049l"] {
            assert!(after.contains(undoing), "{ending}: {after:?}");
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_stopped_session_backs_off_and_is_raw_again_after_fg() {
    let script = "set -m; (ENDING=TSTP program hold_a_whole_screen); stty -a | grep -o -- '-*icanon'; fg >/dev/null";
    let run = Pty::playing("kitty").run(&format!("exec 2>/dev/tty; {script}"));
    assert_eq!(run.stdout, "icanon\n");
    assert!(
        run.terminal.got("Some(Resume), raw: true") && run.modes_restored,
        "{:?}",
        run.terminal.received
    );
}

/// Rust's alternate stack has 8 KiB, of which the kernel's frame takes 3.5 KiB with AVX-512. A unit
/// test in termcap-query checks the mask that keeps handlers from nesting.
#[cfg(target_os = "linux")]
#[test]
fn a_stop_and_fg_take_little_of_the_signal_stack() {
    // In a single thread, SIGCONT can only come to the thread that is handling SIGTSTP.
    let script = "set -m; (RUST_TEST_THREADS=1 program measure_the_signal_stack); fg >/dev/null";
    let screen = Pty::playing("kitty").run(&format!("exec 2>/dev/tty; {script}")).terminal.received;
    let bytes = screen.split(['<', '>']).find_map(|word| word.parse::<usize>().ok());
    assert!(bytes.is_some_and(|bytes| bytes <= 2560), "{bytes:?} bytes");
}

#[cfg(target_os = "linux")]
#[test]
fn a_crossterm_app_gets_the_facts_and_every_early_key() {
    let run = Pty::playing("kitty")
        .typed(b"he")
        .during_round(1, [Act::send("y\x1b[A")])
        .run("program keep_crossterms_reader");
    assert_eq!(run.left_no_trace().stderr, "kitty h e y Up\n");
}

#[cfg(target_os = "linux")]
#[test]
fn the_process_wide_profile_probes_once_unless_refreshed() {
    let run = Pty::playing("kitty").run("program look_and_refresh");
    assert_eq!(run.stderr, "unknown, dark, dark; stdout is a terminal: false\n");
    assert_eq!(run.terminal.received.matches("\x1b[>0q").count(), 2);
}
