//! What one process learned serves the next, and a wrong cache entry is never used.

use std::path::PathBuf;

use serde_json::Value;

use crate::harness::*;

/// A runtime directory that goes away with this value.
struct Runtime(tempfile::TempDir);

impl Runtime {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn pty(&self, terminal: Terminal) -> Pty {
        Pty::new(
            terminal
                .with(&format!("TERMCAP_REMEMBER=1 XDG_RUNTIME_DIR={}", self.0.path().display())),
        )
    }

    fn entries(&self) -> Vec<PathBuf> {
        let files = std::fs::read_dir(self.0.path().join("termcap")).into_iter().flatten();
        files.map(|file| file.unwrap().path()).collect()
    }
}

/// Runs once in the foreground, then `script`. Returns what that printed, and what it sent.
fn second(pty: Pty, script: &str) -> (String, String) {
    let first = r#"termcap >/dev/null; entry=$(echo "$XDG_RUNTIME_DIR"/termcap/*); printf '\033]0;\007' >/dev/tty"#;
    let run = pty.run(&format!("{first}; {script}")).left_no_trace();
    assert_eq!(run.stderr, "", "{script}");
    (run.stdout, run.terminal.received.split_once("\x1b]0;\x07").unwrap().1.into())
}

fn xterm() -> Terminal {
    Terminal::playing("xterm").with_generic_term()
}

fn dark_xterm() -> Terminal {
    xterm().answering("^]10;?^\\", "^]10;#fff^\\").answering("^]11;?^\\", "^]11;#000^\\")
}

fn json(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn the_second_run_takes_one_round_and_finds_the_same() {
    let (found, sent) = second(Runtime::new().pty(xterm()), "termcap --json");
    let found = json(&found);
    let fresh = facts(&xterm().detect());
    assert_eq!(
        (sent.matches("\x1b[c").count(), &found["features"]["sgr_mouse"]["source"]),
        (1, &"remembered".into())
    );
    for key in fresh["features"]
        .as_object()
        .unwrap()
        .keys()
        .map(String::as_str)
        .chain(["terminal", "theme"])
    {
        assert_eq!(value(&found, key), value(&fresh, key), "{key}");
    }
}

#[test]
fn what_cannot_change_is_not_asked_again() {
    let script = "termcap get terminal; termcap has sgr_mouse && echo yes";
    assert_eq!(second(Runtime::new().pty(xterm()), script), ("xterm\nyes\n".into(), "".into()));
}

#[test]
fn the_theme_is_known_where_nothing_can_be_asked() {
    for script in [
        "hold | { termcap get theme --timeout 100; release; }",
        "bash -mc 'termcap get theme & wait' 2>/dev/tty",
        "stty -echo; termcap get theme; stty echo",
        "termcap get theme --stream stdout",
    ] {
        let (found, sent) = second(Runtime::new().pty(xterm()), script);
        assert_eq!((&*found, sent.contains('\x1b')), ("light\n", false), "{script}");
    }
}

#[test]
fn silence_is_believed_only_the_second_time() {
    let runtime = Runtime::new();
    let silent = runtime.pty(xterm().with("TERMCAP_TIMEOUT=200")).silent();
    let (found, sent) = second(silent, "termcap get probe.status; termcap get probe.status");
    assert_eq!((&*found, sent.matches("\x1b[c").count()), ("timeout\ntimeout\n", 1));
}

#[test]
fn a_terminal_that_connects_after_its_shell_has_started_is_asked_again() {
    let absent_at_first = |round, replies: Vec<Vec<u8>>| {
        vec![Act::Send(if round == 1 { Vec::new() } else { replies.concat() })]
    };
    let runtime = Runtime::new();
    let pty = runtime.pty(xterm().with("TERMCAP_TIMEOUT=1000")).scripted(absent_at_first);
    assert_eq!(second(pty, "termcap get theme").0, "light\n");
}

#[test]
fn a_run_in_a_pid_namespace_leaves_the_hosts_entry_alone() {
    if !has_user_namespaces() {
        return;
    }
    for (inside, entries) in [
        ("--mount-proc termcap get theme", 1),
        ("termcap get theme", 1),
        // With a session of its own it may keep an entry, apart from the host's.
        ("--mount-proc script -qec 'termcap get theme' /dev/null >/dev/tty", 2),
    ] {
        let runtime = Runtime::new();
        let script = format!("unshare -rpf {inside}; test -e $entry && echo kept");
        let (found, _) = second(runtime.pty(xterm()), &script);
        assert!(
            found.ends_with("kept\n") && runtime.entries().len() == entries,
            "{inside}: {found}"
        );
    }
}

#[test]
fn without_the_disk_cache_no_file_is_touched() {
    for script in ["TERMCAP_REMEMBER=0 termcap --remember", "TERMCAP_REMEMBER= termcap"] {
        let runtime = Runtime::new();
        assert_eq!(runtime.pty(xterm()).run(&format!("{script} --json")).status(), "complete");
        assert_eq!(std::fs::read_dir(runtime.0.path()).unwrap().count(), 0, "{script}");
    }
}

#[test]
fn typed_input_is_not_kept() {
    let runtime = Runtime::new();
    runtime.pty(xterm()).during_round(1, [Act::send("hunter2")]).json();
    assert!(
        !String::from_utf8_lossy(&std::fs::read(&runtime.entries()[0]).unwrap())
            .contains("hunter2")
    );
}

#[test]
fn another_session_inherits_nothing_and_clears_the_old_entry_away() {
    let runtime = Runtime::new();
    runtime.pty(xterm()).json();
    // The old entry is given this login's process number and pty too, which leaves only its start.
    let reuse = r#"cd "$XDG_RUNTIME_DIR/termcap"; set -- $(cat /proc/$$/stat); old=$(ls); mv $old $$-$((${22} - 1))-$7"#;
    let run = runtime
        .pty(Terminal::playing("kitty").with_generic_term())
        .run(&format!("{reuse}; termcap get terminal"));
    assert_eq!((&*run.stdout, runtime.entries().len()), ("kitty\n", 1));
}

#[test]
fn a_theme_that_has_changed_is_found() {
    let runtime = Runtime::new();
    let dark = dark_xterm();
    let script = "termcap get theme; hold | { termcap get theme --timeout 100; release; }";
    assert_eq!(second(runtime.pty(xterm()).becoming(3, dark), script).0, "dark\ndark\n");
}

#[test]
fn a_reply_that_contradicts_the_entry_replaces_it() {
    let runtime = Runtime::new();
    let pty = runtime.pty(xterm()).becoming(3, Terminal::playing("kitty"));
    let script = "termcap get theme kitty_keyboard; termcap get terminal";
    assert_eq!(second(pty, script).0, "dark\ntrue\nkitty\n");
}

#[test]
fn other_variables_or_another_size_mean_asking_again() {
    for script in [
        "TERM=xterm termcap get terminal",
        "stty cols 100; termcap get terminal",
        "touch -d '2 hours ago' $entry; termcap get terminal",
    ] {
        let runtime = Runtime::new();
        assert_eq!(
            second(runtime.pty(xterm()).becoming(3, Terminal::playing("kitty")), script).0,
            "kitty\n",
            "{script}"
        );
    }
}

#[test]
fn a_bad_entry_or_a_bad_place_gives_an_ordinary_probe() {
    for damage in [
        "truncate -s 100 $entry",
        "truncate -s 0 $entry",
        "truncate -s 1G $entry",
        "sed -i s/379/380/ $entry",
        // As after a restart of the system.
        "sed -i \"s/$(head -c 8 /proc/sys/kernel/random/boot_id)/restart!/\" $entry",
        "cp /bin/sh $entry",
        "mv $entry $XDG_RUNTIME_DIR/copy; ln -s ../copy $entry",
        "rm $entry; mkfifo $entry",
        "rm $entry; mkdir $entry",
        "chmod 666 $entry",
        "chmod 777 $XDG_RUNTIME_DIR",
        "cd $XDG_RUNTIME_DIR; mv termcap real; ln -s real termcap",
        // As after a kill in mid-write.
        "mv $entry $entry.99999999",
        // As on a full disk.
        "rm $entry; ulimit -f 0",
    ] {
        let runtime = Runtime::new();
        let (found, sent) = second(runtime.pty(xterm()), &format!("{damage}; termcap get version"));
        assert_eq!((&*found, sent.contains("\x1b[>0q")), ("379\n", true), "{damage}");
    }
}

#[test]
fn a_hundred_processes_at_once_agree() {
    let runtime = Runtime::new();
    let script = with_output_in_a_file("for i in $(seq 100); do termcap get terminal & done; wait");
    let run = runtime.pty(xterm()).run(&script).left_no_trace();
    assert_eq!((run.stdout, runtime.entries().len()), ("xterm\n".repeat(100), 1));
}

#[test]
fn the_recipe_for_a_shell_asks_nothing_at_first_and_gives_a_previewer_todays_theme() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/recipes.md"))
        .unwrap();
    let recipe = page.split("```sh").nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(Runtime::new().pty(xterm()).run(recipe).terminal.received, "");

    // In fzf's place stands a previewer, which cannot ask.
    let previewer = r#"cd $XDG_RUNTIME_DIR; PATH=$PWD:$PATH
        printf '#!/bin/sh\ntermcap get theme --stream stdout' >fzf; chmod +x fzf"#;
    let script = format!("unset TERMCAP_REMEMBER; {previewer}; {recipe}fzf; fzf");
    let run = Runtime::new().pty(xterm()).becoming(2, dark_xterm()).run(&script);
    assert_eq!(run.stdout, "light\ndark\n");
}

#[test]
fn behind_dtach_the_terminal_is_asked_before_its_entry_is_believed() {
    // Only the name of the program that holds the pty shows it.
    let script = r#"cp /usr/bin/script "$XDG_RUNTIME_DIR/dtach"
        "$XDG_RUNTIME_DIR/dtach" -qec 'termcap >/dev/null; termcap get terminal >&3' /dev/null 3>&1 >/dev/tty"#;
    let runtime = Runtime::new();
    let run = runtime.pty(xterm()).becoming(3, Terminal::playing("kitty")).run(script);
    assert_eq!(run.stdout, "kitty\n");
}
