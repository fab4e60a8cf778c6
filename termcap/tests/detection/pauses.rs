//! `for_tui`, pauses and streams.

use std::io::{ErrorKind, Write};
use std::sync::mpsc;
use std::time::Duration;

use futures_util::StreamExt;
use ratatui::crossterm::event::{Event as Crossterm, KeyCode};
use termcap::{Event, Options, Theme};

use crate::harness::*;

const LONG: Duration = Duration::from_secs(30);

fn key(code: KeyCode) -> Crossterm {
    Crossterm::Key(code.into())
}

/// Runs `program`, which types by setting the title. `^` stands for ESC.
fn scripted<T: Send>(program: impl FnOnce(termcap::Session) -> T + Send) -> T {
    let mut emulator = Emulator::new(80, 24);
    let tty = emulator.tty.try_clone().unwrap();
    let open = || Options::for_tui().variables(VARIABLES).session_on(&tty).unwrap();
    std::thread::scope(|scope| {
        let thread = scope.spawn(|| program(open()));
        emulator.run_until("the program ends", |it| {
            for (title, _) in std::mem::take(&mut it.titles) {
                it.send(&title.replace('^', "\x1b"));
            }
            thread.is_finished()
        });
        thread.join().unwrap()
    })
}

fn press(session: &termcap::Session, keys: &str) {
    write!(session.handle(), "\x1b]2;{keys}\x07").unwrap();
}

#[test]
fn every_handle_follows_the_theme_whichever_takes_the_event() {
    scripted(|session| {
        assert_eq!(session.profile().theme().value(), Some(Theme::Dark));
        write!(session.handle(), "{WHITEN}").unwrap();
        press(&session, "^[?997;2n");
        assert_eq!(session.handle().poll_event(LONG).unwrap(), Some(Event::Theme(Theme::Light)));
        assert_eq!(session.profile().theme().value(), Some(Theme::Light));
    });
}

#[test]
fn a_change_of_theme_during_a_pause_is_noticed() {
    scripted(|mut session| {
        let pause = session.pause().unwrap();
        let mut tty =
            std::fs::File::from(std::os::fd::AsFd::as_fd(&session).try_clone_to_owned().unwrap());
        write!(tty, "{WHITEN}").unwrap();
        drop(pause);
        let events = [(); 2].map(|()| session.poll_event(LONG).unwrap().unwrap());
        assert_eq!(events, [Event::Resume, Event::Theme(Theme::Light)]);
    });
}

#[test]
fn pauses_nest_and_the_last_one_takes_the_terminal_back() {
    scripted(|mut session| {
        let pauses = [session.pause().unwrap(), session.pause().unwrap()];
        for pause in pauses {
            assert_eq!(session.theme(LONG).unwrap_err().kind(), ErrorKind::ResourceBusy);
            std::thread::spawn(|| drop(pause)).join().unwrap();
        }
        assert_eq!(session.theme(LONG).unwrap(), Some(Theme::Dark));
    });
}

#[test]
fn a_second_session_is_refused_unless_the_first_is_paused() {
    let mut emulator = Emulator::new(80, 24);
    emulator.call(|options, tty| {
        let mut first = options.session_on(tty).unwrap();
        let error = options.session_on(tty).unwrap_err();
        assert_eq!(error.to_string(), "this process already has a session on the terminal");
        write!(first, "\x1b]2;refused\x07").unwrap();
        first.suspend(|| options.session_on(tty).map(drop)).unwrap().unwrap();
        assert!(first.cursor_position(LONG).unwrap().is_some());
    });
    assert!(emulator.titles[0].1.alternate_screen());
    assert_eq!((emulator.is_raw(), emulator.modes), (false, Modes::default()));
}

#[test]
fn a_dumb_terminal_is_an_error_for_a_tui() {
    let mut emulator = Emulator::new(80, 24);
    let error = emulator
        .call(|options, tty| options.variables([("TERM", "dumb")]).session_on(tty).unwrap_err());
    assert_eq!(error.kind(), ErrorKind::Unsupported);
    assert_eq!((emulator.is_raw(), emulator.queries), (false, 0));
}

#[test]
fn a_long_paste_without_brackets_does_not_hold_up_a_clear() {
    let mut emulator = Emulator::new(80, 24);
    let master = emulator.master.try_clone().unwrap();
    let keys = emulator.call(|options, tty| {
        let mut session = options.session_on(tty).unwrap();
        let mut terminal = ratatui::Terminal::new(session.backend(tty)).unwrap();
        for _ in 0..16 {
            (&master).write_all(&[b'x'; 1000]).unwrap();
            terminal.clear().unwrap();
        }
        let mut keys = 0;
        while session.poll(Duration::ZERO).unwrap() {
            assert_eq!(session.read().unwrap(), key(KeyCode::Char('x')));
            keys += 1;
        }
        keys
    });
    assert_eq!(keys, 16_000);
}

#[test]
fn a_stream_gives_keys_a_lone_esc_and_a_resume_and_ends_with_the_session() {
    scripted(|session| {
        let mut events = session.event_stream();
        let (sender, received) = mpsc::channel();
        let task = std::thread::spawn(move || {
            // This runtime has neither a timer nor a reactor.
            let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
            while let Some(event) = runtime.block_on(events.next()) {
                sender.send(event.unwrap()).unwrap();
            }
        });
        for (typed, code) in [("a", KeyCode::Char('a')), ("^", KeyCode::Esc)] {
            press(&session, typed);
            assert_eq!(received.recv_timeout(LONG), Ok(key(code)));
        }
        drop(session.pause().unwrap());
        assert_eq!(received.recv_timeout(LONG), Ok(Crossterm::Resize(80, 24)));
        drop(session);
        task.join().unwrap();
    });
}

#[cfg(target_os = "linux")]
#[test]
fn no_thread_wakes_while_a_session_is_idle_or_paused() {
    let run = Pty::playing("kitty").run("program count_every_threads_wakeups");
    assert_eq!(run.stderr, "idle: 0, paused with input waiting: 0\n");
}

#[cfg(target_os = "linux")]
#[test]
fn peek_sees_what_a_narrow_session_has_learned_but_not_its_overrides() {
    let white = |round, replies: Vec<Vec<u8>>| match round {
        1 => vec![Act::Send(replies.concat())],
        _ => vec![Act::send("\x1b]10;#000000\x07\x1b]11;#ffffff\x07\x1b[?62c")],
    };
    let run = Pty::playing("kitty").scripted(white).run("program peek_beside_a_session");
    assert_eq!(run.stderr, "unknown dark light, links: true\n");
}

#[cfg(target_os = "linux")]
#[test]
fn the_example_of_a_handle_ends_with_its_session() {
    let pty = Pty::playing("kitty").typed(b"a").during_round(2, [Act::send("\x03")]);
    let run = pty.run("program example_with_an_event_thread");
    assert!(run.exit.unwrap().success(), "{}", run.stderr);
    assert!(run.terminal.got("Input([97]), with the cursor at Some("));
}

#[test]
fn without_theme_reports_a_tui_asks_when_it_gains_the_focus() {
    scripted(|mut session| {
        session.switch_off(termcap::Switch::ThemeNotifications).unwrap();
        write!(session, "{WHITEN}").unwrap();
        press(&session, "^[I");
        let events = [(); 2].map(|()| session.poll_event(LONG).unwrap().unwrap());
        assert_eq!(events, [Event::Crossterm(Crossterm::FocusGained), Event::Theme(Theme::Light)]);
    });
}
