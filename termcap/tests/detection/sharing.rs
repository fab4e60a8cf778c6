//! Other programs at the same terminal. `cargo xtask lab --group sharing` races real ones.

use crate::harness::*;

#[track_caller]
fn gives_way(script: &str) {
    let run = Pty::playing("kitty").run(script).left_no_trace();
    assert_eq!((run.status(), &*run.terminal.received), ("shared".into(), ""), "{script}");
}

#[test]
fn nothing_is_asked_at_a_password_prompt() {
    gives_way("stty -echo; termcap --json; stty echo");
}

#[test]
fn nothing_is_asked_while_a_writer_may_yet_prompt() {
    gives_way("sleep 1 | termcap --json");
}

#[test]
fn nothing_is_asked_beside_a_pager() {
    gives_way("stty -icanon; termcap --json | { sleep 1; cat; }; stty icanon");
}

#[test]
fn nothing_is_asked_where_the_replies_would_go_to_another_shell() {
    gives_way("script -qec 'termcap --json >&3' /dev/null 3>&1 </dev/null");
}

#[test]
fn a_pipeline_that_leaves_the_terminal_alone_gets_its_answers() {
    for script in [
        "echo $(termcap get theme)",
        "termcap get theme | cat",
        "echo x | termcap get theme",
        "yes | termcap get theme",
        ": | termcap get theme",
    ] {
        assert_eq!(Pty::playing("kitty").run(script).left_no_trace().stdout, "dark\n", "{script}");
    }
}

#[test]
fn the_report_says_why_and_what_to_do() {
    let report = Pty::playing("kitty").run("sleep 1 | termcap").stdout;
    assert!(report.contains("shared") && report.contains("--remember"), "{report}");
}

#[test]
fn a_session_does_not_open_at_a_password_prompt() {
    let run = Pty::playing("kitty").run("stty -echo; (program hold_a_session); stty echo");
    assert!(run.stderr.contains("panicked") && run.terminal.received.is_empty(), "{}", run.stderr);
}
