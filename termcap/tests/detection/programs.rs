//! Small programs that other tests run on a pty, as `program NAME`. They report on standard error.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::{SIGCHLD, SIGINT, SIGWINCH};
use termcap::{ColorChoice, Feature, Options, Session, Stream, Switch};
use termcap_query::{Deadline, Tty, Typeahead};

use crate::harness::ms;

fn options() -> Options {
    Options::new().controlling_terminal()
}

#[test]
#[ignore = "a program for other tests"]
fn get_on_many_threads() {
    [(); 4]
        .map(|()| std::thread::spawn(|| options().cache()))
        .into_iter()
        .for_each(|thread| _ = thread.join());
    eprintln!("{}", termcap::get().status());
}

#[test]
#[ignore = "a program for other tests"]
fn with_a_handler() {
    let handled = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register(SIGINT, handled.clone()).unwrap();
    for other in [SIGWINCH, SIGCHLD] {
        signal_hook::flag::register(other, Arc::default()).unwrap();
    }
    eprintln!("{}, handled: {}", options().detect().status(), handled.load(Ordering::SeqCst));
}

#[test]
#[ignore = "a program for other tests"]
fn panic_mid_probe() {
    let (mut tty, deadline) = (Tty::controlling().unwrap(), Deadline::after(ms(500)));
    let mut turn = tty.turn(deadline, Typeahead::Leave).unwrap();
    turn.write(b"\x1b[>0q\x1b[c", deadline).unwrap();
    panic!("mid-probe");
}

#[test]
#[ignore = "a program for other tests"]
fn compare_state() {
    let state = || {
        let status = std::fs::read_to_string("/proc/thread-self/status").unwrap();
        let lines = status.lines().filter(|line| {
            ["Threads", "SigBlk", "SigIgn", "SigCgt"].iter().any(|name| line.starts_with(name))
        });
        (lines.collect::<String>(), std::fs::read_dir("/proc/self/fd").unwrap().count())
    };
    let before = state();
    let status = options().detect().status();
    drop(Session::open().unwrap());
    eprintln!("{status}, same: {}", state() == before);
}

#[test]
#[ignore = "a program for other tests"]
fn choose_color() {
    let after = |choice| {
        termcap::set_color_choice(choice);
        termcap::from_env(Stream::Stdout).use_color()
    };
    eprintln!(
        "{} {} {}",
        after(ColorChoice::Auto),
        after(ColorChoice::Always),
        after(ColorChoice::Auto)
    );
}

#[test]
#[ignore = "a program for other tests"]
fn link_to_stdout() {
    let term = termcap::get();
    eprintln!("{} {}", term.supports(Feature::Hyperlinks), term.link("file:///", "label"));
}

#[test]
#[ignore = "a program for other tests"]
fn hold_a_session() {
    let mut session = Session::open().unwrap();
    session.switch_on(Switch::BracketedPaste).unwrap();
    _ = session.cursor_position(ms(10_000));
}
