//! Where the process stands: in the background, in a pipeline, without a terminal, among others.

use std::os::unix::process::ExitStatusExt;

use rustix::process::Signal;
use termcap::Status;

use crate::harness::*;

#[test]
fn a_background_job_writes_nothing_and_is_never_stopped() {
    let run = Pty::playing("kitty")
        .run("exec 2>/dev/tty; stty tostop; set -m; termcap --json & wait $!; stty -tostop");
    assert!(run.status() == "background" && !run.terminal.got("^"));
    run.left_no_trace();
}

#[test]
fn a_piped_stream_is_not_probed_and_gets_no_colour_even_in_ci() {
    let run = Pty::new(Terminal::playing("kitty").with("GITHUB_ACTIONS=true"))
        .run("termcap --json --stream stdout | cat");
    assert_eq!((run.status(), &*run.terminal.received), ("not_a_terminal".into(), ""));
    assert_eq!(
        ["interactive", "use_color"].map(|key| value(&run.profile(), key).clone()),
        [false, false]
    );
}

#[test]
fn a_pipe_gets_no_sequences_although_the_terminal_has_them() {
    assert_eq!(Pty::playing("vte").run("program link_to_stdout").stderr, "true label\n");
}

#[test]
fn each_stream_is_judged_by_itself() {
    assert_eq!(
        Pty::playing("kitty")
            .run("termcap --json --stream stderr 2>/dev/tty")
            .left_no_trace()
            .status(),
        "complete"
    );
}

#[test]
fn piped_input_is_untouched() {
    let run =
        Pty::playing("kitty").run("echo data | { termcap get version; cat; }").left_no_trace();
    assert_eq!(run.stdout, "0.26.5\ndata\n");
}

#[test]
fn without_a_controlling_terminal_a_standard_stream_serves() {
    for streams in ["", "2>$(tty) </dev/null"] {
        let run = Pty::playing("kitty")
            .run(&format!("setsid -w termcap --json {streams}"))
            .left_no_trace();
        assert_eq!(run.status(), "complete", "{streams}");
    }
    assert_eq!(
        Pty::playing("kitty").run("setsid -w termcap --json </dev/null").status(),
        "not_a_terminal"
    );
}

#[test]
fn another_sessions_terminal_is_left_alone() {
    let other = Pty::playing("kitty");
    let path = rustix::termios::ttyname(other.tty(), []).unwrap().into_string().unwrap();
    assert_eq!(
        Pty::playing("xterm").run(&format!("termcap --json --stream stderr 2>{path}")).status(),
        "background"
    );
}

#[test]
fn processes_take_turns() {
    for command in ["termcap get theme", "setsid -w termcap get theme"] {
        let run = Pty::playing("xterm")
            .delayed(ms(30))
            .run(&format!("exec 3<&0; for n in 1 2 3 4; do {command} <&3 & done; wait"));
        assert_eq!(run.left_no_trace().stdout, "light\n".repeat(4));
    }
}

#[test]
fn threads_take_turns() {
    let (statuses, run) = Pty::playing("xterm").delayed(ms(20)).call(|options, tty| {
        std::thread::scope(|scope| {
            [(); 4]
                .map(|()| scope.spawn(|| options.detect_on(tty)))
                .map(|thread| thread.join().unwrap().status())
        })
    });
    assert_eq!(statuses, [Status::Complete; 4]);
    run.left_no_trace();
}

#[test]
fn a_probe_of_one_terminal_does_not_hold_up_another() {
    let after_another_probe = |_, replies: Vec<Vec<u8>>| {
        assert_eq!(Pty::playing("kitty").json().status(), "complete");
        vec![Act::Send(replies.concat())]
    };
    assert_eq!(Pty::playing("kitty").scripted(after_another_probe).json().status(), "complete");
}

#[test]
fn no_thread_handler_mask_or_descriptor_remains() {
    assert_eq!(
        Pty::playing("xterm").run("program compare_state").left_no_trace().stderr,
        "complete, same: true\n"
    );
}

#[test]
fn a_descriptor_that_is_no_terminal_says_so() {
    let file = std::fs::File::open("/dev/null").unwrap();
    assert_eq!(
        Terminal::playing("kitty").options().detect_on(&file).status(),
        Status::NotATerminal
    );
    assert_eq!(
        termcap::Options::new().session_on(&file).unwrap_err().to_string(),
        "not a terminal"
    );
}

#[test]
fn variables_that_are_not_utf8_do_no_harm() {
    let run = Pty::playing("kitty")
        .run(r#"junk=$(printf '\377\376'); TERM=$junk LANG=$junk OTHER=$junk termcap --json"#);
    assert_eq!(value(&run.profile(), "terminal"), "kitty");
}

#[test]
fn the_process_wide_choice_reaches_a_cached_profile() {
    let run = Pty::new(Terminal::playing("kitty").with("NO_COLOR=1")).run("program choose_color");
    assert_eq!((&*run.stderr, &*run.terminal.received), ("false true false\n", ""));
}

#[test]
fn a_session_is_undone_when_the_process_is_killed() {
    let kill = |round, replies: Vec<Vec<u8>>| {
        vec![if round == 1 { Act::Send(replies.concat()) } else { Act::Signal(Signal::TERM) }]
    };
    let run = Pty::playing("kitty").scripted(kill).run("program hold_a_session").left_no_trace();
    assert_eq!(run.exit.unwrap().signal(), Some(Signal::TERM.as_raw()));
    assert!(run.terminal.received.ends_with("\x1b[?2004l"));
}

/// For the programs that call `during_a_probe`.
fn answering_when_told() -> Pty {
    Pty::playing("kitty").scripted(|round, replies| {
        let answer = Act::Send(replies.concat());
        if round == 1 {
            vec![Act::Signal(Signal::USR1), Act::Await("<answer>"), answer]
        } else {
            vec![answer]
        }
    })
}

#[test]
fn a_handler_that_is_registered_during_a_probe_runs_once() {
    assert_eq!(answering_when_told().run("program register_during_a_probe").stderr, "1\n");
}

#[test]
fn a_child_that_is_forked_during_a_probe_can_be_killed() {
    assert_eq!(answering_when_told().run("program fork_during_a_probe").stderr, "Some(15)\n");
}

#[test]
fn another_thread_may_set_variables() {
    assert_eq!(Pty::playing("kitty").run("program set_variables_meanwhile").stderr, "done\n");
}
