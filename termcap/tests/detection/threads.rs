//! A session that several threads, or an event loop, use at once.

use std::os::fd::{AsRawFd, BorrowedFd};
use std::time::Duration;

use ratatui::crossterm::event::{self as crossterm, KeyCode};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use termcap::{Event, Options, Position, Theme, Visibility, Window};

use crate::harness::*;

const LONG: Duration = Duration::from_secs(10);

/// Types one letter before the replies of each round after the first.
fn typing_during_queries() -> Pty {
    Pty::playing("kitty").scripted(|round, replies| {
        let key = if round > 1 { vec![b'a' + (round as u8 - 2) % 26] } else { Vec::new() };
        vec![Act::Send(key), Act::Send(replies.concat())]
    })
}

#[test]
fn one_thread_gets_every_key_while_another_asks() {
    let (typed, run) = typing_during_queries().call(|options, tty| {
        let mut session = options.session_on(tty).unwrap();
        let mut events = session.handle();
        let reader = std::thread::spawn(move || {
            let mut typed = Vec::new();
            while typed.len() < 26 {
                let Some(Event::Input(keys)) = events.poll_event(LONG).unwrap() else { break };
                typed.extend(keys);
            }
            typed
        });
        for _ in 0..26 {
            assert_eq!(
                session.cursor_position(LONG).unwrap(),
                Some(Position { row: 3, column: 9 })
            );
        }
        reader.join().unwrap()
    });
    assert_eq!(typed, Vec::from_iter(b'a'..=b'z'));
    run.left_no_trace();
}

#[test]
fn a_waiting_thread_learns_that_the_session_has_ended() {
    let (event, run) = Pty::playing("kitty").call(|options, tty| {
        let session = options.session_on(tty).unwrap();
        let mut events = session.handle();
        let reader = std::thread::spawn(move || events.poll_event(LONG).unwrap());
        drop(session);
        reader.join().unwrap()
    });
    assert_eq!(event, Some(Event::Closed));
    run.left_no_trace();
}

#[cfg(feature = "ratatui")]
#[test]
fn an_inline_viewport_finds_the_cursor_and_loses_no_key() {
    use ratatui::{Terminal, TerminalOptions, Viewport};

    let ((top, key), _) = typing_during_queries().call(|options, tty| {
        let mut session = options.decode_input().session_on(tty).unwrap();
        let options = TerminalOptions { viewport: Viewport::Inline(2) };
        let mut terminal = Terminal::with_options(session.backend(Vec::new()), options).unwrap();
        (terminal.get_frame().area().top(), session.read().unwrap())
    });
    assert_eq!((top, key), (2, crossterm::Event::Key(KeyCode::Char('a').into())));
}

#[test]
fn reading_as_crossterm_does_needs_decoded_input() {
    let (error, _) = Pty::playing("kitty")
        .call(|options, tty| options.session_on(tty).unwrap().read().unwrap_err());
    assert_eq!(error.kind(), std::io::ErrorKind::InvalidInput);
}

#[test]
fn keys_that_a_query_has_read_wake_an_event_loop() {
    let (states, _) = typing_during_queries().call(|options, tty| {
        let mut session = options.session_on(tty).unwrap();
        #[expect(unsafe_code)]
        // SAFETY: the session outlives the descriptor's use.
        let fd = unsafe { BorrowedFd::borrow_raw(session.as_raw_fd()) };
        let is_ready =
            || poll(&mut [PollFd::new(&fd, PollFlags::IN)], Some(&Timespec::default())) == Ok(1);
        session.cursor_position(LONG).unwrap();
        let after_query = is_ready();
        while session.poll_event(Duration::ZERO).unwrap().is_some() {}
        [after_query, is_ready()]
    });
    assert_eq!(states, [true, false]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_resize_and_a_resume_wake_tokio_without_a_key() {
    let pty = Pty::playing("kitty");
    let run = pty.run("exec 2>/dev/tty; set -m; (program wait_under_tokio); fg >/dev/null");
    assert!(run.terminal.got("<100 columns, Resume>"), "{:?}", run.terminal.received);
}

#[cfg(target_os = "linux")]
#[test]
fn an_idle_session_sleeps_once() {
    let run = Pty::playing("kitty").run("program count_idle_wakeups");
    assert_eq!(run.stderr, "1\n");
}

#[test]
fn a_lone_esc_waits_as_long_as_the_link_or_the_program_calls_for() {
    let wait = |options: Options| {
        let mut listener = options.without_probe().probe(Window::new(80, 24)).into_listener();
        listener.feed(b"\x1b", Duration::ZERO);
        let wait = listener.next_wakeup(Duration::ZERO).unwrap();
        assert_eq!(listener.next_event(wait), Some(Event::Input(b"\x1b".into())));
        wait
    };
    let with = |variables: &[(&str, &str)]| Options::new().variables(variables.iter().copied());
    assert!(wait(with(&[])) <= ms(10));
    assert!((ms(11)..=ms(50)).contains(&wait(with(&[("SSH_TTY", "/dev/pts/1")]))));
    assert_eq!(wait(with(&[]).escape_timeout(ms(300))), ms(300));
}

#[test]
fn a_theme_report_is_not_held_up_where_da1_is_never_answered() {
    let mut terminal = Terminal::playing("kitty").answering("^[c", "");
    let mut probe = terminal.options().probe(terminal.window());
    let mut now = Duration::ZERO;
    loop {
        match probe.step(now) {
            termcap::Step::Send(bytes) => {
                let replies = terminal.respond(bytes).concat();
                probe.feed(&replies);
            }
            termcap::Step::Wait(limit) => now += limit,
            termcap::Step::Done => break,
        }
    }
    let mut listener = probe.into_listener();
    listener.feed(b"\x1b[?997;1n", now);
    let replies = terminal.respond(&listener.take_output()).concat();
    listener.feed(&replies, now);
    assert_eq!(listener.next_event(now), Some(Event::Theme(Theme::Dark)));
}

#[test]
fn visibility_reports_are_events_and_end_with_the_session() {
    let kitty = Terminal::playing("kitty").answering("^[?2033$p", "^[?2033;2$y");
    let pty = Pty::new(kitty).during_round(2, [Act::send("\x1b[?999;2n\x1b[?999;1n")]);
    let (events, run) = pty.call(|options, tty| {
        let mut session = options.session_on(tty).unwrap();
        assert!(session.switch_on(termcap::Switch::VisibilityReports).unwrap());
        session.cursor_position(LONG).unwrap();
        [(); 2].map(|()| session.poll_event(LONG).unwrap().unwrap())
    });
    assert_eq!(events, [Visibility::Hidden, Visibility::Visible].map(Event::Visibility));
    assert!(run.terminal.got("^[?2033h") && run.terminal.got("^[?2033l"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_paste_that_straddles_detection_for_crossterm_arrives_whole() {
    for (head, tail, event) in [
        ("\x1b[200~one\r", "two\x1b[201~", r#"Paste("one\rtwo")"#),
        ("\x1b[<0;3", ";4M", "column: 2, row: 3"),
    ] {
        let pty = Pty::playing("kitty").scripted(move |_, replies| {
            vec![
                Act::Send([replies.concat(), head.into()].concat()),
                Act::Pause(ms(60)),
                Act::send(tail),
            ]
        });
        let run = pty.run("program list_early_events").left_no_trace();
        assert!(run.stderr.starts_with("1: ") && run.stderr.contains(event), "{}", run.stderr);
    }
}

#[cfg(feature = "ratatui")]
#[test]
fn the_frame_after_a_suspend_is_painted_whole() {
    let (_, run) = Pty::playing("kitty").call(|options, tty| {
        let mut session = options.will_clear_screen().session_on(tty).unwrap();
        let mut terminal = ratatui::Terminal::new(session.backend(tty)).unwrap();
        let mut draw =
            || _ = terminal.draw(|frame| frame.render_widget("unchanged", frame.area())).unwrap();
        draw();
        draw();
        session.suspend(&mut draw).unwrap();
        draw();
    });
    assert_eq!(run.terminal.received.matches("unchanged").count(), 2);
}

#[cfg(feature = "ratatui")]
#[test]
fn a_cursor_that_ratatui_hid_is_shown_for_as_long_as_the_session_is_away() {
    use std::io::Write;

    let (_, run) = Pty::playing("kitty").call(|options, mut tty| {
        let mut session = options.will_clear_screen().session_on(tty).unwrap();
        let mut terminal = ratatui::Terminal::new(session.backend(tty)).unwrap();
        terminal.draw(|_| {}).unwrap();
        let mut editor = || {
            write!(tty, "<editor starts>").unwrap();
            terminal.draw(|frame| frame.set_cursor_position((1, 1))).unwrap();
            terminal.draw(|_| {}).unwrap();
            write!(tty, "<editor ends>").unwrap();
        };
        session.suspend(&mut editor).unwrap();
        write!(tty, "<back>").unwrap();
    });
    let is_shown_at = |mark| {
        let before = run.terminal.received.split_once(mark).unwrap().0;
        before.rfind("\x1b[?25h") > before.rfind("\x1b[?25l")
    };
    assert!(run.terminal.received.contains("<editor starts><editor ends>"));
    assert_eq!([is_shown_at("<editor starts>"), is_shown_at("<back>")], [true, false]);
}

#[cfg(feature = "ratatui")]
#[test]
fn an_inline_viewport_comes_back_below_what_was_printed_meanwhile() {
    use std::io::Write;

    use ratatui::{Terminal, TerminalOptions, Viewport};

    let (tops, run) = Pty::playing("kitty").call(|options, mut tty| {
        let mut session = options.session_on(tty).unwrap();
        let options = TerminalOptions { viewport: Viewport::Inline(3) };
        let mut terminal = Terminal::with_options(session.backend(tty), options).unwrap();
        let draw = |terminal: &mut Terminal<_>| {
            let frame = terminal.draw(|frame| frame.render_widget("unchanged", frame.area()));
            frame.unwrap().buffer.area.top()
        };
        let before = draw(&mut terminal);
        let shell =
            |session: &mut termcap::Session| session.suspend(|| write!(tty, "Stopped\x1b[5;1H"))?;
        session.without_viewport(&mut terminal, shell).unwrap();
        [before, draw(&mut terminal)]
    });
    assert_eq!(tops, [2, 4]);
    let before_the_shell = run.terminal.received.split_once("Stopped").unwrap().0;
    assert!(before_the_shell.split_once("unchanged").unwrap().1.contains("\x1b[3;1H\x1b[J"));
    assert_eq!(run.terminal.received.matches("unchanged").count(), 2);
}

#[test]
fn input_that_stalls_on_the_way_is_still_one_event() {
    for (head, tail, stall) in [
        (&b"\x1b[200~ab"[..], &b"c\r\x1b[201~"[..], ms(9000)),
        (b"\xe6\xbc", b"\xa2", ms(9000)),
        (b"\x1b[1;", b"5D", ms(9000)),
        (b"\x1b[<35;1", b"0;5M", ms(9000)),
        (b"\x1b[", b"D", ms(400)),
        (b"\x1bO", b"P", ms(400)),
    ] {
        let events = |pieces: &[&[u8]]| {
            let options = Options::new().variables([("TERM", "xterm")]).decode_input();
            let mut listener = options.without_probe().probe(Window::new(80, 24)).into_listener();
            let mut events = Vec::new();
            for (&piece, start) in pieces.iter().zip([Duration::ZERO, stall]) {
                listener.feed(piece, start);
                events.extend(std::iter::from_fn(|| listener.next_event(start + stall)));
            }
            events
        };
        let whole = events(&[&[head, tail].concat()]);
        assert_eq!((whole.len(), &whole), (1, &events(&[head, tail])), "{}", head.escape_ascii());
    }
}

/// How many batches a session sends as it ends on a slow link, after `typed` has come.
fn batches_at_the_end(typed: &'static str, switch: termcap::Switch) -> usize {
    let pty = Pty::playing("kitty").scripted(move |round, replies| {
        // The keys come once the reports that switching may bring are long past.
        let later = [Act::Pause(ms(1200)), Act::send(typed)];
        let answer = [Act::Pause(ms(60)), Act::Send(replies.concat())];
        [&answer[..], if round == 1 { &later } else { &[] }].concat()
    });
    let (_, run) = pty.call(|options, tty| {
        let mut session = options.will_clear_screen().session_on(tty).unwrap();
        session.switch_on(switch).unwrap();
        session.poll_event(LONG).unwrap().unwrap();
    });
    run.terminal.received.rsplit_once("\x1b[?1049h").unwrap().1.matches("\x1b[c").count() - 1
}

#[test]
fn on_a_slow_link_the_next_programs_keys_are_left_unless_a_report_is_likely() {
    use termcap::Switch::{KeyReleases, Mouse};

    assert_eq!(batches_at_the_end("q", Mouse), 0);
    assert_eq!(batches_at_the_end("\x1b[<0;3;4M", Mouse), 1);
    assert_eq!(batches_at_the_end("q", KeyReleases), 1);
}

#[test]
fn keys_that_were_meant_for_an_editor_do_not_come_back_after_it() {
    let (events, _) = typing_during_queries().call(|options, tty| {
        let mut session = options.session_on(tty).unwrap();
        session.switch_on(termcap::Switch::Mouse).unwrap();
        session.suspend(|| ()).unwrap();
        [(); 2].map(|()| session.poll_event(Duration::ZERO).unwrap())
    });
    assert_eq!(events, [Some(Event::Resume), None]);
}
