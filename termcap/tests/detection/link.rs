//! Links that are slow, silent, stopped, endless or cut.

use rustix::termios::{Action, tcflow};

use crate::harness::*;

fn expected(name: &str) -> serde_json::Value {
    facts(&Pty::playing(name).json().profile())
}

/// With the timeout that users get.
fn real(name: &str, variables: &str) -> Pty {
    Pty::new(Terminal::playing(name).with("TERMCAP_TIMEOUT=").with(variables))
}

#[track_caller]
fn ended_in_time(run: &Run) {
    let micros = run.profile()["probe"]["micros"].as_u64().unwrap();
    assert!(micros < 1_500_000, "a timeout of 500 ms took {micros} µs");
}

#[test]
fn a_reply_may_pause_after_its_first_escape() {
    let pausing =
        |reply: &Vec<u8>| [Act::send(&reply[..1]), Act::Pause(ms(30)), Act::send(&reply[1..])];
    let run = Pty::playing("alacritty")
        .scripted(move |_, replies| replies.iter().flat_map(pausing).collect())
        .json();
    assert_eq!(facts(&run.left_no_trace().profile()), expected("alacritty"));
}

#[test]
fn replies_may_come_a_byte_at_a_time() {
    let trickle = |_, replies: Vec<Vec<u8>>| {
        replies
            .concat()
            .into_iter()
            .flat_map(|byte| [Act::send([byte]), Act::Pause(ms(1))])
            .collect()
    };
    assert_eq!(
        facts(&Pty::playing("xterm").scripted(trickle).json().left_no_trace().profile()),
        expected("xterm")
    );
}

#[test]
fn a_slow_link_under_ssh_gives_everything() {
    let run = real("xterm", "SSH_TTY=x").delayed(ms(300)).json().left_no_trace();
    assert_eq!(
        (run.status(), value(&run.profile(), "bracketed_paste")),
        ("complete".into(), &true.into())
    );
}

#[test]
fn a_slow_link_without_ssh_gives_one_round_and_leaves_nothing_behind() {
    let run = real("xterm", "").delayed(ms(300)).json().left_no_trace();
    let profile = run.profile();
    assert_eq!(
        (run.status(), &profile["probe"]["rounds"], value(&profile, "theme")),
        ("partial".into(), &1.into(), &"light".into())
    );
}

#[test]
fn when_nobody_answers_the_variables_do() {
    let run = real("kitty", "").silent().json().left_no_trace();
    ended_in_time(&run);
    assert_eq!(
        (run.status(), &run.profile()["terminal"]),
        ("timeout".into(), &serde_json::json!({"value": "kitty", "source": "env"}))
    );
}

#[test]
fn a_silent_terminal_is_asked_once_a_process() {
    let run = real("kitty", "").silent().run("program get_on_many_threads");
    assert_eq!((&*run.stderr, run.terminal.received.matches("\x1b[c").count()), ("timeout\n", 1));
}

#[test]
fn queries_that_come_back_are_not_replies() {
    let run = real("kitty", "").echoing().json();
    assert_eq!(run.status(), "timeout");
    assert!(!run.stdout.contains("\"query\""));
}

#[test]
fn stopped_output_does_not_stop_the_probe() {
    for command in ["termcap --json", "setsid -w termcap --json"] {
        let pty = real("kitty", "");
        tcflow(pty.tty(), Action::OOff).unwrap();
        let run = pty.run(command).left_no_trace();
        ended_in_time(&run);
        assert_eq!(run.status(), "timeout");
    }
}

#[test]
fn a_full_output_queue_does_not_stop_the_probe() {
    // The line feed tells the script that the terminal has stopped reading.
    let stall = r"printf '\033[c' >/dev/tty; read line";
    let fill = "dd if=/dev/zero of=/dev/tty oflag=nonblock 2>/dev/null; cat /dev/zero >/dev/tty &";
    let run = real("kitty", "")
        .scripted(
            |round, _| if round == 1 { vec![Act::send("\n"), Act::Stall] } else { Vec::new() },
        )
        .run(&format!("{stall}; {fill} termcap --json; kill $!"));
    ended_in_time(&run);
    assert_eq!((run.status(), run.modes_restored), ("timeout".into(), true));
}

#[test]
fn endless_input_ends_at_the_limit() {
    let run = Pty::playing("kitty").scripted(|_, _| vec![Act::Flood(b"y\n")]).json();
    let read = run.profile()["probe"]["input_bytes"].as_u64().unwrap() as usize;
    assert_eq!(run.status(), "input_pending");
    assert!((termcap::MAX_INPUT_LEN..termcap::MAX_INPUT_LEN + 4096).contains(&read));
}

#[test]
fn a_string_that_never_ends_ends_with_the_timeout() {
    let run =
        real("kitty", "").scripted(|_, _| vec![Act::send("\x1bP>|"), Act::Flood(b"aaaa")]).json();
    ended_in_time(&run);
    assert_eq!(
        (run.status(), &run.profile()["probe"]["input_bytes"]),
        ("timeout".into(), &0.into())
    );
}

#[test]
fn output_stopped_between_the_rounds_gives_what_the_first_found() {
    let run = real("xterm", "").during_round(1, [Act::send("\x13")]).json().left_no_trace();
    assert_eq!((run.status(), value(&run.profile(), "theme")), ("partial".into(), &"light".into()));
}

#[test]
fn a_stray_da1_reply_ends_no_round_however_slow_the_real_one() {
    for (wanted, pause) in [(1, 5), (2, 300)] {
        let stray = move |round, replies: Vec<Vec<u8>>| {
            let mut acts = Vec::new();
            if round == wanted {
                acts.push(Act::send("\x1b[?64;1;2;6;9;15;16;17;18;21;22;28c"));
                acts.push(Act::Pause(ms(pause)));
            }
            acts.push(Act::Send(replies.concat()));
            acts
        };
        assert_eq!(
            facts(&Pty::playing("xterm").scripted(stray).json().left_no_trace().profile()),
            expected("xterm")
        );
    }
}

#[test]
fn a_hang_up_is_an_error_at_once() {
    let run = Pty::playing("kitty")
        .during_round(1, [Act::HangUp])
        .run("trap '' HUP; exec termcap --json");
    ended_in_time(&run);
    assert_eq!(run.status(), "error");
}

#[test]
fn a_screen_on_this_side_of_the_link_is_not_asked_for_its_background() {
    let run = Pty::playing("screen-in-xterm").json();
    assert_eq!(run.status(), "complete");
    assert!(!run.terminal.got("^]11;"));
}
