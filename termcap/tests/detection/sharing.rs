//! Other programs at the same terminal. `cargo xtask lab --group sharing` races real ones.

use crate::harness::*;

#[track_caller]
fn backs_off(script: &str) {
    let run = Pty::playing("kitty").run(script).left_no_trace();
    assert_eq!((run.status(), &*run.terminal.received), ("shared".into(), ""), "{script}");
}

#[test]
fn nothing_is_asked_at_a_password_prompt() {
    backs_off("stty -echo; termcap --json; stty echo");
}

#[test]
fn nothing_is_asked_while_a_writer_may_yet_prompt() {
    backs_off("hold | { termcap --json --timeout 100; release; }");
}

#[test]
fn nothing_is_asked_beside_a_pager() {
    backs_off("stty -icanon; { termcap --json; release; } | { hold; cat; }; stty icanon");
}

#[test]
fn nothing_is_asked_where_the_replies_would_go_to_another_shell() {
    backs_off("script -qec 'termcap --json >&3' /dev/null 3>&1 </dev/null");
}

#[test]
fn a_pipeline_that_leaves_the_terminal_alone_gets_its_answers() {
    for script in [
        "echo $(termcap get theme)",
        "termcap get theme | cat",
        "exec 3<&0; termcap get theme | cat",
        "echo x | termcap get theme",
        "yes | termcap get theme",
        ": | termcap get theme",
        "(sleep 0.2; echo x) | termcap get theme",
        "termcap get version | termcap get theme",
        "sleep 600 >/dev/null 2>&1 & stty -icanon; echo $(termcap get theme | tr -d x); stty icanon; kill $!",
    ] {
        assert_eq!(Pty::playing("kitty").run(script).left_no_trace().stdout, "dark\n", "{script}");
    }
}

#[test]
fn the_report_says_why_and_what_to_do() {
    let report = Pty::playing("kitty").run("hold | { termcap --timeout 100; release; }").stdout;
    assert!(report.contains("shared") && report.contains("--remember"), "{report}");
}

#[test]
fn a_session_does_not_open_at_a_password_prompt() {
    let run = Pty::playing("kitty")
        .expecting_a_panic()
        .run("stty -echo; (program hold_a_session); stty echo");
    assert!(run.stderr.contains("panicked") && run.terminal.received.is_empty(), "{}", run.stderr);
}

/// Over ssh the default is 2 s. The writer and the link each take less than that, and together more.
#[test]
fn the_default_timeout_starts_anew_after_the_wait_for_a_writer() {
    let terminal = Terminal::playing("kitty").with("TERMCAP_TIMEOUT= SSH_TTY=/dev/pts/1");
    let run = Pty::new(terminal).delayed(ms(1100)).run("(sleep 1.1; echo x) | termcap get theme");
    assert_eq!(run.left_no_trace().stdout, "dark\n");
}

#[test]
fn a_loop_behind_an_old_writer_is_refused_without_waiting() {
    // The writer is old once it is older than the timeout. Thirty waits would count as a hang.
    let probes = "for i in $(seq 30); do termcap get probe.status --timeout 900; done";
    let script = format!("hold | {{ sleep 1; {probes}; release; }}");
    assert_eq!(Pty::playing("kitty").run(&script).stdout, "shared\n".repeat(30));
}

#[test]
fn a_filter_waits_for_any_writer_and_loses_no_input() {
    for (writer, input) in [("sleep 2.5; echo x", "x\n"), ("sleep 2.5", "")] {
        let script =
            format!("({writer}) | {{ termcap get theme --wait-for-input --timeout 2000; cat; }}");
        assert_eq!(
            Pty::playing("kitty").run(&script).left_no_trace().stdout,
            format!("dark\n{input}")
        );
    }
}

#[test]
fn a_filter_does_not_wait_for_a_terminal_on_its_input() {
    assert_eq!(Pty::playing("kitty").run("termcap get theme --wait-for-input").stdout, "dark\n");
}

#[test]
fn a_program_that_has_read_its_input_keeps_the_other_checks() {
    let behind = |writer| {
        let script = format!(
            "({writer}; hold; stty echo </dev/tty) | {{ read line; termcap get probe.status --has-read-input; release; }}"
        );
        Pty::playing("kitty").run(&script).left_no_trace().stdout
    };
    assert_eq!(behind("echo x"), "complete\n");
    assert_eq!(behind("stty -echo; echo x"), "shared\n");
}

#[test]
fn a_parent_that_goes_on_reading_keys_is_named_and_gets_no_replies() {
    for reading in ["read", "epoll"] {
        let run = Pty::playing("kitty").run(&format!("READING={reading} program run_a_hook"));
        let named = run.stderr.contains("cause detection-")
            && run.stderr.contains("is reading the terminal");
        assert!(named && run.terminal.received.is_empty(), "{reading}: {}", run.stderr);
    }
}

#[test]
fn a_sibling_that_polls_the_tty_is_noticed_where_no_pipe_joins_the_job() {
    let beside = |sibling| {
        let asleep = "until grep -q sleeping /proc/$!/status; do :; done";
        let script = format!("{sibling} & {asleep}; termcap get probe.status; kill $!");
        Pty::playing("kitty").run(&with_output_in_a_file(&script)).left_no_trace().stdout
    };
    assert_eq!(beside("bash -c 'read -t 600 -u 3' 3</dev/tty"), "shared\n");
    assert_eq!(beside("sleep 600 3</dev/tty"), "complete\n");
}

#[test]
fn a_parent_that_only_waits_and_holds_the_input_pipe_is_no_obstacle() {
    let run = Pty::playing("kitty").run("READING=nothing program run_a_hook").left_no_trace();
    assert!(run.stderr.contains("probe complete"), "{}", run.stderr);
}

#[test]
fn explain_names_a_silent_writer() {
    let once_asleep = "until grep -qs sleep /proc/$(cat $TMPDIR/held 2>&-)/comm; do :; done";
    let script =
        format!("hold exec | {{ {once_asleep}; termcap explain --timeout 100; release; }}");
    let text = Pty::playing("kitty").run(&script).stdout;
    assert!(text.contains("sleep (process "), "{text}");
}

#[test]
fn without_proc_a_pager_is_still_left_alone() {
    if !has_user_namespaces() {
        return;
    }
    let hidden = |script| format!("unshare -rm sh -c 'mount -t tmpfs none /proc; {script}'");
    backs_off(&hidden("stty -icanon; termcap --json | cat; stty icanon"));
    assert_eq!(Pty::playing("kitty").run(&hidden("termcap get theme | cat")).stdout, "dark\n");
}

#[test]
fn without_a_controlling_terminal_an_ancestors_job_decides() {
    let status = |script: &str| Pty::playing("kitty").run(script).left_no_trace().stdout;
    let command = "setsid -w termcap get probe.status";
    let in_job = |ending| format!("exec 2>&0; set -m; {command} {ending}");
    assert_eq!(status(&in_job("; :")), "complete\n");
    assert_eq!(status(&in_job("& wait")), "background\n");
    let beside_a_pager =
        format!("stty -icanon; {{ {command}; release; }} | {{ hold; cat; }}; stty icanon");
    assert_eq!(status(&beside_a_pager), "shared\n");
}

/// zsh does this with each child for a moment, which is long on a busy machine.
#[test]
fn nothing_is_asked_while_the_shell_sleeps_and_its_next_child_has_yet_to_join_the_job() {
    let shell = |next_child| {
        let perl = format!(
            r#"use POSIX; $SIG{{TTOU}} = "IGNORE"; pipe OUT, IN; pipe GO, READY;
            $first = fork or do {{
                close READY; <GO>; setpgid 0, 0; tcsetpgrp 0, $$;
                open STDOUT, ">&IN"; exec qw(termcap get probe.status --timeout 2000) }};
            close IN; $next = fork or do {{ close READY; {next_child} }};
            close READY; print scalar <OUT>; kill 9, $next; waitpid $first, 0; tcsetpgrp 0, getpgrp"#
        );
        Pty::playing("kitty").run(&format!("perl -e '{perl}'; :")).left_no_trace().stdout
    };
    assert_eq!(shell("1 while 1"), "shared\n");
    assert_eq!(shell("sleep"), "complete\n");
}

#[test]
fn the_binary_says_when_it_has_taken_typed_input() {
    let run =
        Pty::playing("kitty").during_round(1, [Act::send("hunter2")]).run("termcap get theme");
    assert_eq!(run.stderr, "termcap: 7 typed bytes arrived during the probe and were lost\n");
}

#[test]
fn a_writer_that_resets_the_modes_as_it_exits_gets_no_reply_echoed() {
    let script = "(saved=$(stty -g); echo x; sleep 0.3; stty $saved) | termcap get theme";
    let run = Pty::playing("kitty").delayed(ms(900)).run(script).left_no_trace();
    assert_eq!((&*run.stdout, run.terminal.got("rgb:")), ("dark\n", false));
}
