//! The session: live queries and events.

use std::io::{ErrorKind, Write};
use std::os::fd::AsFd;
use std::time::Duration;

use termcap::parse::{Attribute, Osc, Query, Reply};
use termcap::*;

use crate::harness::*;

const LONG: Duration = Duration::from_secs(10);

fn in_session<T: Send>(pty: Pty, program: impl FnOnce(&mut Session) -> T + Send) -> (T, Run) {
    pty.call(|options, tty| program(&mut options.session_on(tty).unwrap()))
}

/// The events after `acts`, which the terminal does once the session is open. After each event the
/// program writes `<event>`.
fn events(terminal: Terminal, acts: impl Into<Vec<Act>>, count: usize) -> (Vec<Event>, Profile) {
    let acts = [vec![Act::Await("<answered>")], acts.into()].concat();
    let script = move |round, replies: Vec<Vec<u8>>| {
        [&[Act::Send(replies.concat())][..], if round == 2 { &acts[..] } else { &[] }].concat()
    };
    let program = |session: &mut Session| {
        session.cursor_position(LONG).unwrap();
        write!(session, "<answered>").unwrap();
        let mut events = Vec::new();
        for _ in 0..count {
            events.push(session.poll_event(LONG).unwrap().unwrap());
            // After a hang-up this fails.
            _ = write!(session, "<event>");
        }
        (events, session.profile().clone())
    };
    in_session(Pty::new(terminal).scripted(script), program).0
}

fn input(text: &str) -> Event {
    Event::Input(text.into())
}

#[test]
fn live_queries_are_answered() {
    let kitty = Terminal::playing("kitty")
        .answering("^]17;?^\\", "^]17;rgb:1/2/3^\\")
        .answering("^[?7$p", "^[?7;1$y");
    let (_, run) = in_session(Pty::new(kitty), |session| {
        let slots = [ColorSlot::Foreground, ColorSlot::Palette(200), ColorSlot::Palette(1)];
        assert_eq!(
            session.colors(&slots, LONG).unwrap(),
            [Rgb::parse("#dddddd"), None, Rgb::parse("#cc0403")]
        );
        assert_eq!(session.theme(LONG).unwrap(), Some(Theme::Dark));
        assert_eq!(session.cursor_position(LONG).unwrap(), Some(Position { row: 3, column: 9 }));
        assert_eq!(session.mode(Mode(7), LONG).unwrap(), Some(ModeState::Set));
        let (primary, secondary) = session.device_attributes(LONG).unwrap();
        assert_eq!((primary.has(Attribute::SIXEL), secondary.unwrap().version), (false, 4000));
        assert_eq!(
            session.query(&[Query::Osc(Osc::new(17, "?"))], LONG).unwrap(),
            [Some(Reply::Osc(Osc::new(17, "rgb:1/2/3")))]
        );
        assert_eq!(
            session
                .query_with("\x1b[5n", LONG, |reply| reply.strip_suffix(b"n").map(<[u8]>::to_vec))
                .unwrap()
                .unwrap(),
            b"\x1b[0"
        );
        assert_eq!(
            session.redetect(LONG).unwrap().image_protocol().value(),
            Some(ImageProtocol::Kitty)
        );
        assert_eq!(session.poll_event(Duration::ZERO).unwrap(), None);
    });
    run.left_no_trace();
}

#[test]
fn a_query_that_would_leave_a_mark_is_not_sent() {
    for variables in ["", "TERMCAP_TABLE=0"] {
        let (state, run) =
            in_session(Pty::new(Terminal::playing("qterminal").with(variables)), |session| {
                session.mode(Mode(2026), LONG).unwrap()
            });
        assert_eq!(state, None);
        run.left_no_trace();
    }
}

#[test]
fn an_unknown_terminal_is_sent_a_risky_query_only_if_it_answered_that_kind_before() {
    let ask_after = |need: Need| {
        let terminal = Terminal::playing("kitty").renamed().answering("^[?7$p", "^[?7;1$y");
        let (answers, _) = Pty::new(terminal).call(|options, tty| {
            let mut session = options.only(need).session_on(tty).unwrap();
            let cursor_color = session.colors(&[ColorSlot::Cursor], LONG).unwrap()[0];
            (cursor_color, session.mode(Mode(7), LONG).unwrap())
        });
        answers
    };
    let grey = Rgb::parse("#cccccc");
    assert_eq!(ask_after(Need::THEME), (grey, None));
    assert_eq!(ask_after(Feature::SgrMouse.into()), (grey, Some(ModeState::Set)));
}

#[test]
fn input_from_before_and_during_a_query_is_kept_in_order() {
    let pty = Pty::playing("kitty").typed(b"one ").during_round(2, [Act::send("two")]);
    let (event, _) =
        in_session(pty, |session| session.theme(LONG).and_then(|_| session.next_event()).unwrap());
    assert_eq!(event, input("one two"));
}

#[test]
fn a_late_reply_is_never_input_nor_the_next_querys_answer() {
    let late = |round, replies: Vec<Vec<u8>>| match round {
        2 => vec![Act::Await("<gave up>"), Act::send("\x1b[9;9R\x1b[?997;2n\x1b[?62;cx")],
        _ => vec![Act::Send(replies.concat())],
    };
    let (_, run) = in_session(Pty::playing("kitty").scripted(late), |session| {
        assert_eq!(
            session.query(&[Query::CursorPosition, Query::Theme], ms(20)).unwrap_err().kind(),
            ErrorKind::TimedOut
        );
        write!(session, "<gave up>").unwrap();
        assert_eq!(session.cursor_position(LONG).unwrap(), Some(Position { row: 3, column: 9 }));
        assert_eq!(
            [session.poll_event(LONG).unwrap(), session.poll_event(ms(20)).unwrap()],
            [Some(input("x")), None]
        );
    });
    run.left_no_trace();
}

#[test]
fn replies_to_a_detection_that_timed_out_are_not_input() {
    let slow = |_, replies: Vec<Vec<u8>>| {
        vec![Act::Await("<open>"), Act::Send(replies.concat()), Act::send("x")]
    };
    let (event, _) = in_session(
        Pty::new(Terminal::playing("kitty").with("TERMCAP_TIMEOUT=50")).scripted(slow),
        |session| {
            write!(session, "<open>").unwrap();
            session.next_event().unwrap()
        },
    );
    assert_eq!(event, input("x"));
}

#[test]
fn a_batch_that_is_never_answered_does_not_spoil_the_session_for_good() {
    let lossy = |round, replies: Vec<Vec<u8>>| {
        vec![Act::Send(if round == 2 { Vec::new() } else { replies.concat() })]
    };
    in_session(Pty::playing("kitty").scripted(lossy), |session| {
        let mut tries = std::iter::repeat_with(|| session.theme(ms(500))).take(30);
        assert!(tries.next().unwrap().is_err());
        assert_eq!(tries.find_map(|theme| theme.ok()?), Some(Theme::Dark));
    });
}

#[test]
fn ctrl_c_is_an_event_except_in_a_paste() {
    let (seen, _) =
        events(Terminal::playing("kitty"), [Act::send("a\x03\x1b[200~\x03\x1b[201~")], 3);
    assert_eq!(seen, [input("a"), Event::Interrupt, input("\x1b[200~\x03\x1b[201~")]);
}

#[test]
fn a_lone_escape_and_shift_f3_are_delivered() {
    assert_eq!(
        events(Terminal::playing("kitty"), [Act::send("\x1b[1;2R\x1b")], 2).0,
        [input("\x1b[1;2R"), input("\x1b")]
    );
}

#[test]
fn a_resize_is_told_once_and_reaches_the_profile() {
    let acts = [
        Act::Resize(100, 30),
        Act::Await("<event>"),
        Act::send("\x1b[48;30;100;0;0t\x1b[48;40;120;800;1200t"),
    ];
    let (seen, profile) = events(Terminal::playing("kitty"), acts, 2);
    assert_eq!(
        seen,
        [Window::new(100, 30), Window::new(120, 40).with_pixels(1200, 800)].map(Event::Resize)
    );
    assert_eq!((profile.columns().value(), profile.cell_height().value()), (Some(120), Some(20)));
}

#[test]
fn a_change_of_theme_is_an_event_and_reaches_the_profile() {
    let without_colours =
        Terminal::playing("ghostty").answering("^]10;?^\\", "").answering("^]11;?^\\", "");
    let (seen, profile) = events(without_colours, [Act::send("\x1b[?997;2n")], 1);
    assert_eq!(
        (seen, profile.theme().value()),
        (vec![Event::Theme(Theme::Light)], Some(Theme::Light))
    );
}

#[test]
fn a_report_of_the_desktops_theme_is_checked_against_the_colours() {
    let (seen, _) = events(Terminal::playing("ghostty"), [Act::send("\x1b[?997;2n")], 1);
    assert_eq!(seen, [Event::Theme(Theme::Dark)]);
}

#[test]
fn a_placeholder_background_is_no_theme_in_a_session_either() {
    let (theme, _) = in_session(Pty::playing("wave"), |session| session.theme(LONG).unwrap());
    assert_eq!(theme, None);
}

#[test]
fn colours_can_be_refreshed() {
    let light = |round, replies: Vec<Vec<u8>>| {
        vec![Act::Send(if round == 1 {
            replies.concat()
        } else {
            b"\x1b]11;#fffff0\x07\x1b[?62c".into()
        })]
    };
    let (profile, _) = in_session(Pty::playing("kitty").scripted(light), |session| {
        session.refresh_colors(LONG).map(|()| session.profile().clone()).unwrap()
    });
    assert_eq!(
        (profile.theme().value(), profile.background().value()),
        (Some(Theme::Light), Rgb::parse("#fffff0"))
    );
}

#[test]
fn a_hang_up_closes_for_good() {
    assert_eq!(
        events(Terminal::playing("kitty"), [Act::HangUp], 2).0,
        [Event::Closed, Event::Closed]
    );
}

#[test]
fn closing_switches_modes_off_and_returns_what_was_not_delivered() {
    let last_minute = |round, replies: Vec<Vec<u8>>| {
        vec![Act::send(if round == 2 { "\x1b[?997;2nq" } else { "" }), Act::Send(replies.concat())]
    };
    let pty = Pty::playing("tmux-3.7").scripted(last_minute);
    let (rest, run) = pty.call(|options, tty| {
        let mut session = options.session_on(tty).unwrap();
        assert!(
            session.switch_on(Switch::ThemeNotifications).unwrap()
                && !session.switch_on(Switch::InBandResize).unwrap()
        );
        session.write_all(b"text").unwrap();
        std::thread::spawn(|| session.close().unwrap()).join().unwrap()
    });
    assert_eq!(rest, b"q");
    assert!(run.left_no_trace().terminal.got("^[?2031htext^[?2031l^[c"));
}

#[test]
fn the_descriptor_and_the_wakeup_serve_an_event_loop() {
    in_session(Pty::playing("kitty").typed(b"x"), |session| {
        assert!(rustix::termios::isatty(session.as_fd()));
        assert_eq!(session.next_wakeup(), Some(Duration::ZERO));
        assert_eq!(
            (session.poll_event(Duration::ZERO).unwrap(), session.next_wakeup()),
            (Some(input("x")), None)
        );
    });
}

#[test]
fn overrides_change_in_a_session_and_outlive_detection() {
    in_session(Pty::playing("kitty"), |session| {
        session.set_overrides(Feature::Sixel, Feature::Hyperlinks);
        let has =
            |term: &Profile| [Feature::Sixel, Feature::Hyperlinks].map(|it| term.supports(it));
        assert_eq!(has(session.profile()), [true, false]);
        assert_eq!(has(session.redetect(LONG).unwrap()), [true, false]);
    });
}

#[test]
fn a_mode_that_the_session_switched_on_is_still_its_own_after_detecting_again() {
    let switched_on = Terminal::playing("kitty").answering("^[?2004$p", "^[?2004;1$y");
    let (off, _) = in_session(Pty::playing("kitty").becoming(2, switched_on), |session| {
        session.switch_on(Switch::BracketedPaste).unwrap();
        session.redetect(LONG).unwrap().sequences(Switch::BracketedPaste).1
    });
    assert_eq!(off, "\x1b[?2004l");
}

/// The harness puts the cursor at row 3, column 9, and reports it as it is.
#[test]
fn a_terminal_that_counts_from_zero_has_its_cursor_counted_from_one() {
    let (at, _) = in_session(Pty::playing("dvtm"), |it| it.cursor_position(LONG).unwrap());
    assert_eq!(at, Some(Position { row: 4, column: 10 }));
}

#[test]
fn an_arrow_key_that_two_reads_cut_after_its_escape_stays_whole() {
    // The query reads the Esc along with its replies. The rest is in the tty by the next read.
    let pty = Pty::playing("kitty").scripted(|round, replies| match round {
        1 => vec![Act::Send(replies.concat())],
        _ => vec![
            Act::Send([replies.concat(), b"\x1b".into()].concat()),
            Act::Await("<go>"),
            Act::send("[A"),
        ],
    });
    let (event, _) = pty.call(|options, mut tty| {
        let options = options.decode_input().escape_timeout(Duration::ZERO);
        let mut session = options.session_on(tty).unwrap();
        session.cursor_position(LONG).unwrap();
        write!(tty, "<go>").unwrap();
        while rustix::io::ioctl_fionread(tty).unwrap() == 0 {
            std::thread::yield_now();
        }
        session.read().unwrap()
    });
    assert_eq!(event.as_key_event().unwrap().code.to_string(), "Up");
}
