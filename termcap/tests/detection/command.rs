//! The command line.

use crate::harness::*;

fn run(script: &str) -> Run {
    Pty::playing("kitty").run(script)
}

/// What `termcap` draws on a terminal, and the same without escape sequences.
fn report(terminal: Terminal) -> (String, String) {
    let received = Pty::new(terminal).run("termcap >/dev/tty").terminal.received;
    let drawn = received.rsplit("\x1b[c").next().unwrap().to_owned();
    (drawn.clone(), anstream::adapter::strip_str(&drawn).to_string())
}

#[test]
fn every_key_is_always_present_and_every_fact_has_one_shape() {
    let full = run("termcap --json").profile();
    let bare = run("env -i $(which termcap) --json --no-probe").profile();
    for profile in [&full, &bare] {
        let top = profile.as_object().unwrap();
        let features = profile["features"].as_object().unwrap();
        assert!(
            top.keys().eq(full.as_object().unwrap().keys())
                && features.len() == termcap::Feature::ALL.len()
        );
        for (key, fact) in top
            .iter()
            .chain(features)
            .filter(|(key, _)| !["format", "features", "probe"].contains(&key.as_str()))
        {
            assert!(fact.as_object().unwrap().keys().eq(["source", "value"]), "{key}");
            assert_eq!(fact["value"].is_null(), fact["source"] == "none", "{key}");
        }
    }
    assert_eq!((&full["format"], &bare["probe"]["status"]), (&1.into(), &"disabled".into()));
}

/// The widths of the samples share one row.
#[test]
fn the_manual_lists_every_json_key() {
    let page = include_str!("../../../docs/command-line.md");
    let profile = run("termcap --json --no-probe").profile();
    let is_sample = |key: &str| {
        key.parse().is_ok_and(|key: termcap::Key| key.need() == termcap::Need::WIDTHS)
            && key.ends_with("_width")
    };
    for key in profile.as_object().unwrap().keys().filter(|key| !is_sample(key)) {
        assert!(page.contains(&format!("`{key}`")), "docs/command-line.md lacks `{key}`");
    }
}

#[test]
fn explain_and_record_say_when_a_query_has_moved_the_cursor() {
    let warns = |terminal: &Terminal| {
        let run = Pty::new(terminal.clone()).run("termcap explain; termcap record >/dev/null");
        [run.stdout, run.stderr].map(|text| text.contains("The cursor moved from row 3, column"))
    };
    let mut kitty = Terminal::playing("kitty");
    assert_eq!(warns(&kitty), [false, false]);
    let exchanges = kitty.fixture["exchanges"].as_array_mut().unwrap();
    exchanges.iter_mut().find(|it| it["query"] == "\x1b[?u").unwrap()["prints"] = 1.into();
    assert_eq!(warns(&kitty), [true, true]);
    // The guard brings the cursor back in a terminal that is not known.
    assert_eq!(warns(&Terminal::playing("putty").with("TERMCAP_TABLE=0")), [false, false]);
}

#[test]
fn env_in_tmux_leaves_notifications_to_the_outer_terminal() {
    let script = r#"eval "$(termcap env)"; echo $TERMCAP_SUPPRESS"#;
    let is_suppressed = |name| {
        Pty::playing(name)
            .run(script)
            .stdout
            .split([',', ' ', '\n'])
            .any(|it| it == "notifications")
    };
    assert_eq!(["xterm", "tmux-3.7"].map(is_suppressed), [true, false]);
}

#[test]
fn get_agrees_with_the_whole_profile() {
    for name in ["xterm-vt340", "tmux-3.7"] {
        let profile = Pty::playing(name).json().profile();
        let keys: Vec<_> = profile
            .as_object()
            .unwrap()
            .keys()
            .chain(profile["features"].as_object().unwrap().keys())
            .collect();
        let listed = Pty::playing(name).run("termcap list").stdout;
        for key in keys.into_iter().filter(|key| {
            listed.contains(&format!("  {key} "))
                && !["features", "palette"].contains(&key.as_str())
        }) {
            let run = Pty::playing(name).run(&format!("termcap get {key}")).left_no_trace();
            let expected = match value(&profile, key) {
                serde_json::Value::Null => (String::new(), Some(1)),
                known => (format!("{}\n", known.to_string().trim_matches('"')), Some(0)),
            };
            assert_eq!((run.stdout, run.exit.unwrap().code()), expected, "{key} in {name}");
        }
    }
}

#[test]
fn has_answers_by_its_exit_code_alone() {
    let codes = run(
        "for f in kitty_graphics sixel modify_other_keys nonsense ''; do termcap has $f 2>/dev/null; echo $?; done",
    );
    assert_eq!(codes.stdout, "0\n1\n1\n2\n2\n");
}

#[test]
fn a_mistyped_name_gets_a_suggestion() {
    assert!(run("termcap get colour_depth").stderr.contains("did you mean color_depth?"));
    assert!(run("termcap has theme").stderr.contains("termcap get theme"));
    let forced = run("TERMCAP_FORCE=sixle,progress termcap get progress");
    assert_eq!(
        (&*forced.stdout, &*forced.stderr),
        (
            "true\n",
            "termcap: ignoring unknown feature \"sixle\" in TERMCAP_FORCE; did you mean sixel?\n"
        )
    );
}

#[test]
fn the_report_fits_one_screen_and_any_width() {
    for name in ["xterm-vt340", "kitty", "putty", "konsole"] {
        assert!(
            report(Terminal::playing(name).sized(80, 24).answering("^[18t", "")).1.lines().count()
                < 24,
            "{name}"
        );
    }
    for columns in [10, 24, 40, 59] {
        let (_, text) = report(Terminal::playing("xterm").sized(columns, 24));
        assert!(text.lines().all(|line| line.chars().count() < columns.into()), "{text}");
    }
}

#[test]
fn the_report_obeys_no_color_and_the_locale() {
    let (rich, _) = report(Terminal::playing("kitty").with("LANG=C.UTF-8"));
    assert!(rich.contains("\x1b[48;2;") && rich.contains('×'));
    let (plain, _) = report(Terminal::playing("kitty").with("NO_COLOR=1 LANG=C"));
    assert!(plain.is_ascii() && !plain.contains('\x1b') && plain.contains("kitty 0.26.5"));
    assert!(!run("termcap").stdout.contains('\x1b'));
}

#[test]
fn the_report_says_why_there_was_no_probe() {
    let skipped = run("TERMCAP_PROBE=0 termcap");
    assert!(skipped.stdout.contains("unset TERMCAP_PROBE") && skipped.terminal.received.is_empty());
}

#[test]
fn a_closed_pipe_is_no_error_but_a_full_disk_is() {
    let until_closed = "(while echo; do :; done) 2>/dev/null";
    assert_eq!(
        run(&format!("{{ {until_closed}; termcap list; echo $? >&2; }} | true")).stderr,
        "0\n"
    );
    assert_eq!(run("termcap list >/dev/full").exit.unwrap().code(), Some(2));
}

#[test]
fn explain_shows_bytes_variables_entry_and_what_was_withheld() {
    let shown =
        Pty::playing("putty").during_round(1, [Act::send("hunter2")]).run("termcap explain").stdout;
    for part in [
        r"\e[>c -> \e[>0;136;0c model 0, version 136",
        "TERM                 xterm",
        "putty, version unknown",
        "mishandles it",
    ] {
        assert!(shown.contains(part), "{part} is not in {shown}");
    }
    assert!(!shown.contains("hunter2") && !shown.contains('\x1b'));
    let narrow = run("termcap explain theme").stdout;
    assert!(narrow.contains("\\e]11;?") && !narrow.contains("2026"), "{narrow}");
}

#[test]
fn env_hands_the_findings_to_a_child_that_cannot_probe() {
    let script = r#"eval "$(termcap env)"; unset TERM COLORTERM KITTY_WINDOW_ID; setsid -w termcap --json </dev/null"#;
    let child = run(script).profile();
    assert_eq!(
        ["theme", "color_depth", "image_protocol"].map(|key| value(&child, key).clone()),
        ["dark", "truecolor", "kitty"]
    );
    assert_eq!(
        (&child["features"]["sixel"]["source"], &child["probe"]["status"]),
        (&"override".into(), &"not_a_terminal".into())
    );
    assert!(run("termcap env --shell fish").stdout.starts_with("set -gx TERMCAP_THEME 'dark';\n"));
}

#[test]
fn completions_and_the_manual_page_are_generated() {
    assert!(run("termcap completions bash | grep -c synchronized_output").stdout.trim() != "0");
    let page = run("termcap man").stdout;
    assert!(
        page.contains(".TH termcap 1") && page.contains(r"\-\-default") && !page.contains("get(1)")
    );
}

/// Runs with a stand-in for tmux's client. The lab has the real one.
fn with_tmux(body: &str, variables: &str) -> Run {
    let script = format!(
        "d=$(mktemp -d); printf '#!/bin/sh\\n%s' '{body}' >$d/tmux; chmod +x $d/tmux; PATH=$d:$PATH termcap --json --outer; rm -r $d"
    );
    Pty::new(Terminal::playing("tmux-3.7").with(variables)).run(&script)
}

#[test]
fn tmuxs_sixel_is_believed_on_the_outer_terminals_evidence() {
    let foot = with_tmux(r#"echo "on|256,RGB,sixel|foot|foot(1.13.1)""#, "").profile();
    assert_eq!(
        ["outer_terminal", "outer_version", "image_protocol"].map(|key| value(&foot, key).clone()),
        ["foot", "1.13.1", "sixel"]
    );
    let alacritty = with_tmux(r#"echo "off|RGB|alacritty|""#, "").profile();
    assert_eq!(value(&alacritty, "outer_terminal"), "alacritty");
    assert_eq!(["sixel", "passthrough"].map(|key| value(&alacritty, key).clone()), [false, false]);
}

#[test]
fn the_cache_gives_neither_the_answers_nor_the_theme_of_an_earlier_client() {
    let tmux = Terminal::playing("tmux-3.7")
        .answering("^]10;?^\\", "^]10;#fff^\\")
        .answering("^]11;?^\\", "^]11;#000^\\");
    let script = r#"PATH=$TMPDIR:$PATH
        printf '#!/bin/sh\necho "on,on,1,on,1,0,1,tmux,$PID,1||$OUTER|"' >$TMPDIR/tmux; chmod +x $TMPDIR/tmux
        get() { termcap get theme outer_terminal --default unknown --remember "$@"; }
        export PID=77 OUTER=foot; get; stty -echo; get
        PID=78 OUTER=alacritty; get; stty echo"#;
    assert_eq!(Pty::new(tmux).run(script).stdout, "dark\nfoot\ndark\nfoot\nunknown\nalacritty\n");
}

#[test]
fn explain_says_when_tmux_could_not_be_asked() {
    let script = "path=$(command -v termcap); PATH=/none $path explain clipboard_write";
    let shown = Pty::playing("tmux-3.7").run(script).stdout;
    assert!(shown.contains("has not described its client"), "{shown}");
}

#[test]
fn a_tmux_that_hangs_is_given_up_on() {
    let run = with_tmux("exec sleep 60", "TERMCAP_TIMEOUT=1000");
    assert!(value(&run.profile(), "outer_terminal").is_null() && run.elapsed < ms(10_000));
}

#[test]
fn get_takes_several_keys_and_a_default() {
    let run = Pty::playing("putty").run("termcap get terminal theme --default dark");
    assert_eq!((&*run.stdout, run.exit.unwrap().code()), ("putty\ndark\n", Some(0)));
}

#[test]
fn a_key_in_a_commands_place_gets_a_suggestion() {
    assert!(Pty::playing("kitty").run("termcap theme").stderr.contains("termcap get theme"));
}

#[test]
fn fish_completes_keys() {
    assert!(Pty::playing("kitty").run("termcap completions fish").stdout.contains("cell_width"));
}

#[test]
fn record_overwrites_only_when_told_to() {
    let script = "cd $(mktemp -d); echo mine > f; termcap record f; echo $?; cat f; termcap record --force f; head -c 1 f; rm -r $PWD";
    assert_eq!(Pty::playing("kitty").run(script).stdout, "2\nmine\n{");
}

#[test]
fn width_never_writes_its_text_to_the_terminal() {
    let run = Pty::new(Terminal::playing("kitty-0.48").with("LANG=C.UTF-8"))
        .run(r#"termcap width "$(printf 'se\033[31mcret')""#);
    assert!(
        run.stdout.trim().parse::<u8>().is_ok()
            && !run.terminal.got("cret")
            && !run.terminal.got("[31m")
    );
}

#[test]
fn colour_forced_into_a_pager_comes_with_the_theme_the_width_and_links() {
    assert_eq!(Pty::playing("kitty").run("program insist_on_color").stderr, "dark true true\n");
}

#[test]
#[should_panic(expected = "SIGSEGV")]
fn the_harness_notices_a_crash() {
    run("kill -SEGV $$");
}

#[test]
#[should_panic(expected = "no key")]
fn the_harness_notices_a_misspelt_key() {
    value(&run("termcap --json").profile(), "theem");
}
