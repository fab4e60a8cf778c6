//! The one call of a command and of a filter: how rarely it asks, and what it knows when it cannot.

use std::time::Duration;

use termcap::{ColorChoice, Feature, Need, Options, Profile, Stream};

use crate::harness::*;

/// Shell functions that run the programs below. Each prints a line of findings. `cmd` and
/// `filter` write to the terminal, and the `piped_` ones do not. `mark` shows where a test begins
/// to look at what was sent.
const FUNCTIONS: &str = r#"
    cmd() { (program presets::as_command); }
    filter() { (program presets::as_filter); }
    piped_cmd() { (program presets::as_piped_command); }
    piped_filter() { (program presets::as_piped_filter); }
    mark() { printf '\033]0;\007' >/dev/tty; }
    age() { touch -d "$1 ago" "$TMPDIR"/termcap-*/*; }
"#;

const SLOW: Duration = Duration::from_millis(150);

/// The test runner has standard output, so the terminal is on standard error.
fn report(options: Options) {
    describe(options.get());
}

fn describe(term: &Profile) {
    let line = format!("{} {} {}\n", term.theme(), term.status(), term.rounds());
    let file = std::env::var_os("FINDINGS").unwrap();
    let mut file = std::fs::File::options().append(true).create(true).open(file).unwrap();
    std::io::Write::write_all(&mut file, line.as_bytes()).unwrap();
}

#[test]
#[ignore = "a program for other tests"]
fn as_command() {
    report(Options::for_command().stream(Stream::Stderr));
}

#[test]
#[ignore = "a program for other tests"]
fn as_filter() {
    report(Options::for_filter().stream(Stream::Stderr));
}

#[test]
#[ignore = "a program for other tests"]
fn as_piped_command() {
    report(Options::for_command());
}

#[test]
#[ignore = "a program for other tests"]
fn as_piped_filter() {
    report(Options::for_filter());
}

#[test]
#[ignore = "a program for other tests"]
fn as_library_of_a_piped_command() {
    Options::for_command().get();
    describe(termcap::peek(Stream::Stderr));
}

#[test]
#[ignore = "a program for other tests"]
fn with_the_defaults() {
    report(Options::new().stream(Stream::Stderr));
}

#[test]
#[ignore = "a program for other tests"]
fn link_with_color_always() {
    let has_link = |term: &Profile| term.link("file:///", "label").to_string().contains("file:///");
    let term = Options::new().stream(Stream::Stderr).color(ColorChoice::Always).detect();
    termcap::set_color_choice(ColorChoice::Always);
    let unprobed = termcap::from_env(Stream::Stderr);
    Options::new().controlling_terminal().get();
    let shared = termcap::get_for(Stream::Stderr);
    eprintln!("{} {:?}", term.use_color(), [&term, unprobed, shared].map(has_link));
}

/// With the timeout that users get.
fn xterm() -> Terminal {
    Terminal::playing("xterm").with_generic_term().with("TERMCAP_TIMEOUT=")
}

fn dark_xterm() -> Terminal {
    xterm().answering("^]10;?^\\", "^]10;#fff^\\").answering("^]11;?^\\", "^]11;#000^\\")
}

/// Runs `script` with no `XDG_RUNTIME_DIR`. Returns the findings, and what was sent after `mark`.
fn shell(pty: Pty, script: &str) -> (Vec<String>, String) {
    let script = format!(
        r#"{FUNCTIONS} export FINDINGS=$TMPDIR/findings; exec 2>&0; {script}; cat "$FINDINGS""#
    );
    let run = pty.run(&script).left_no_trace();
    let sent = run.terminal.received.split_once("\x1b]0;\x07").map_or("", |(_, after)| after);
    (run.stdout.lines().map(String::from).collect(), sent.into())
}

#[test]
fn on_a_slow_link_only_the_first_run_sends_anything() {
    let script = "cmd; mark; cmd; echo x | filter; stty cols 100; cmd; NO_COLOR=1 cmd";
    let (found, sent) = shell(Pty::new(xterm()).delayed(SLOW), script);
    assert_eq!(found[0], "light complete 2");
    assert_eq!(found[1..], ["light complete 0"; 4]);
    assert_eq!(sent, "");
}

#[test]
fn on_a_slow_link_the_terminal_is_asked_again_after_five_minutes() {
    let pty = Pty::new(xterm()).delayed(SLOW).becoming(3, dark_xterm());
    let (found, _) = shell(pty, "cmd; age '4 minutes'; cmd; age '6 minutes'; cmd; cmd");
    assert_eq!(
        found,
        ["light complete 2", "light complete 0", "dark complete 1", "dark complete 0"]
    );
}

#[test]
fn a_link_of_700_ms_is_awaited_without_ssh_variables() {
    let (found, _) = shell(Pty::new(xterm()).delayed(ms(700)), "cmd; cmd");
    assert_eq!(found, ["light complete 2", "light complete 0"]);
}

#[test]
fn a_probe_that_ran_out_of_time_is_not_repeated_on_a_slow_link() {
    let pty = Pty::new(xterm().with("TERMCAP_TIMEOUT=1000")).delayed(ms(500));
    let (found, _) =
        shell(pty, "cmd; cmd; TERMCAP_TIMEOUT=5000 termcap get sgr_mouse --remember >>$FINDINGS");
    assert_eq!(found, ["light partial 1", "light partial 0", "true"]);
}

#[test]
fn a_program_that_needs_more_asks_even_on_a_slow_link() {
    let (found, _) = shell(Pty::new(xterm()).delayed(SLOW), "NO_COLOR=1 cmd; cmd; cmd");
    assert_eq!(found, ["unknown complete 2", "light complete 1", "light complete 0"]);
}

#[test]
fn the_other_options_ask_on_each_run_however_slow_the_link() {
    let script = "cmd; (TERMCAP_REMEMBER=1 program presets::with_the_defaults)";
    assert_eq!(shell(Pty::new(xterm()).delayed(SLOW), script).0[1], "light complete 1");
}

#[test]
fn where_it_cannot_ask_it_has_the_cached_theme() {
    // A writer that waits for the reader's findings would hang a reader that waited for the writer.
    let idle = r#"(until [ $(wc -l <$FINDINGS) -gt 1 ]; do sleep 0.05; done)"#;
    for (script, status) in [
        ("piped_cmd".into(), "not_a_terminal"),
        ("(program presets::as_library_of_a_piped_command)".into(), "not_a_terminal"),
        (format!("{idle} | piped_filter"), "not_a_terminal"),
        (format!("{idle} | TERMCAP_TIMEOUT=60000 cmd"), "shared"),
        (format!("set -m; {idle} | filter & wait"), "background"),
    ] {
        // On a busy machine the link may seem slow. An old entry does not spare the probe even then.
        let (found, sent) =
            shell(Pty::new(xterm()), &format!("cmd; age '6 minutes'; mark; {script}"));
        assert_eq!(found[1], format!("light {status} 0"), "{script}");
        assert!(!sent.contains('\x1b'), "{script}");
    }
}

#[test]
fn a_command_does_not_wait_for_input_even_with_nothing_cached() {
    let script =
        "(echo x; until [ -e $FINDINGS ]; do sleep 0.05; done) | while read f; do cmd; done";
    let pty = Pty::new(xterm().with("TERMCAP_TIMEOUT=60000"));
    assert_eq!(shell(pty, script).0, ["unknown shared 0"]);
}

#[test]
fn a_filter_asks_once_a_slow_writer_has_begun() {
    let (found, sent) = shell(Pty::new(xterm()), "(sleep 1.2; mark; echo x) | filter");
    assert_eq!(found, ["light complete 2"]);
    assert_eq!(sent.matches("\x1b[c").count(), 2);
}

#[test]
fn with_colour_off_no_colour_is_asked_for() {
    for name in fixture_names() {
        for terminal in [Terminal::playing(&name), Terminal::playing(&name).with_generic_term()] {
            // A physical terminal under a false `TERM` prints any query.
            let mut with_color = terminal.clone();
            with_color.detect();
            let refused = terminal.clone().with("NO_COLOR=1");
            for (mut terminal, choice) in
                [(refused, ColorChoice::Auto), (terminal, ColorChoice::Never)]
            {
                let options = Options::for_command().variables(&terminal.variables).color(choice);
                let term = terminal.detect_with(options, terminal.window(), |replies| replies);
                for query in ["^]10;", "^]11;", "^]12;", "^[?996n"] {
                    assert!(!terminal.got(query), "{name} was sent {query}");
                }
                assert!(!term.was_asked(Need::THEME), "{name}");
                assert!(terminal.marks().is_empty() || !with_color.marks().is_empty(), "{name}");
            }
        }
    }
}

#[test]
fn color_always_outranks_no_color_and_the_theme_is_asked_for() {
    let mut terminal = xterm().with("NO_COLOR=1");
    let options = Options::for_command().variables(&terminal.variables).color(ColorChoice::Always);
    let term = terminal.detect_with(options, terminal.window(), |replies| replies);
    assert_eq!(term.theme().to_string(), "light");
    assert!(term.supports(Feature::SgrMouse));
}

#[test]
fn a_run_without_colour_leaves_the_cached_theme_alone() {
    let script = "cmd; age '6 minutes'; mark; NO_COLOR=1 cmd; piped_cmd";
    let (found, sent) = shell(Pty::new(xterm()), script);
    assert_eq!(found[2], "light not_a_terminal 0");
    assert!(sent.contains("\x1b[c") && !sent.contains("\x1b]11;"), "{sent:?}");
}

#[test]
fn under_a_coding_agent_a_command_asks_nothing() {
    let (found, sent) = shell(Pty::new(xterm().with("GEMINI_CLI=1")).silent(), "mark; cmd");
    assert_eq!(found, ["unknown disabled 0"]);
    assert_eq!(sent, "");
}

#[test]
fn a_silent_terminal_is_waited_for_only_twice() {
    let (found, _) = shell(Pty::new(xterm()).silent(), "cmd; cmd; cmd");
    assert_eq!(found, ["unknown timeout 1", "unknown timeout 1", "unknown timeout 0"]);
}

#[test]
fn the_defaults_write_no_file() {
    let script = "(program presets::with_the_defaults); ls $TMPDIR >>$FINDINGS";
    assert_eq!(shell(Pty::new(xterm()), script).0, ["light complete 2", "findings"]);
}

#[test]
fn an_unsound_folder_is_passed_over_and_never_written() {
    let mut damages = vec![
        "mkdir -m 700 $BAIT; ln -s $BAIT $FOLDER",
        "mkdir -m 777 $FOLDER; ln -s $FOLDER $BAIT",
        "mkdir -m 755 $FOLDER; ln -s $FOLDER $BAIT",
        "mkdir $BAIT; touch $FOLDER",
        "mkdir $BAIT; mkfifo $FOLDER",
    ];
    if rustix::process::geteuid().is_root() {
        damages.push("mkdir -m 700 $FOLDER; chown 54321 $FOLDER; ln -s $FOLDER $BAIT");
    }
    let runtime = "export XDG_RUNTIME_DIR=$TMPDIR/run; mkdir -m 700 $XDG_RUNTIME_DIR";
    for damage in damages {
        // With an unsound runtime folder the temporary one serves. With that unsound, nothing does.
        for (folder, later) in [
            (format!("{runtime}; FOLDER=$XDG_RUNTIME_DIR/termcap"), "light not_a_terminal 0"),
            ("FOLDER=$TMPDIR/termcap-$(id -u)".into(), "unknown not_a_terminal 0"),
        ] {
            let script = format!(
                "BAIT=$TMPDIR/bait; {folder}; {damage}; cmd; piped_cmd; ls -A $BAIT/ >>$FINDINGS"
            );
            assert_eq!(
                shell(Pty::new(xterm()), &script).0,
                ["light complete 2", later],
                "{script}"
            );
        }
    }
}

#[test]
fn a_command_in_a_session_of_its_own_shares_the_shells_entry() {
    let script =
        r#"cmd; mark; setsid -w "$TESTS" --ignored --exact presets::as_command >/dev/null"#;
    let (found, sent) = shell(Pty::new(xterm()).delayed(SLOW), script);
    assert_eq!(found[1], "light complete 0");
    assert_eq!(sent, "");
}

#[test]
fn color_always_writes_links_to_a_pipe_and_not_to_a_file() {
    let run = |script| Pty::playing("foot").run(script);
    assert_eq!(run("program presets::link_with_color_always").stderr, "true [true, true, true]\n");
    let to_file = run("(program presets::link_with_color_always) 2>$TMPDIR/out; cat $TMPDIR/out");
    assert_eq!(to_file.stdout, "true [false, false, false]\n");
}
