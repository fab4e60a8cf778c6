//! `termcap record` and `termcap replay`.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use crate::harness::*;

const STORED: &str = include_str!("../stored/recording-1.json");

/// Replays far from any terminal, among variables that must not matter.
fn replay(bytes: &[u8]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_termcap"));
    command.args(["replay", "-", "--json"]).envs([
        ("TERM", "dumb"),
        ("TERMCAP_FORCE", "sixel"),
        ("NO_COLOR", "1"),
    ]);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    _ = child.stdin.take().unwrap().write_all(bytes);
    child.wait_with_output().unwrap()
}

fn replayed(bytes: &[u8]) -> serde_json::Value {
    let output = replay(bytes);
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| unreachable!("{output:?}"))
}

#[test]
fn a_replay_gives_the_same_profile() {
    let hurried = |name| Pty::new(Terminal::playing(name).with("TERMCAP_TIMEOUT=600"));
    let situations: [(&dyn Fn() -> Pty, &str); 9] = [
        (&|| Pty::playing("xterm-vt340"), "--palette"),
        (&|| Pty::playing("urxvt"), "--palette"),
        (&|| Pty::new(Terminal::playing("putty").with("TERMCAP_TABLE=0")), ""),
        (&|| Pty::new(Terminal::playing("screen-in-xterm").over_ssh()), ""),
        // There is time for one round, with a second to spare on a busy machine, but not for two.
        (&|| Pty::playing("xterm").delayed(ms(1000)), "--timeout 2000"),
        (&|| hurried("kitty").silent(), ""),
        (&|| Pty::playing("kitty").typed(b"ls"), ""),
        (&|| Pty::playing("kitty"), "--no-probe"),
        (&|| Pty::playing("kitty"), "--stream stdout"),
    ];
    for (index, (pty, flags)) in situations.into_iter().enumerate() {
        let recording = pty().run(&format!("termcap record {flags}"));
        let live = pty().run(&format!("termcap --json {flags}")).profile();
        let again = replayed(recording.stdout.as_bytes());
        assert_eq!(facts(&again), facts(&live), "situation {index}");
        assert_eq!(again["probe"], recording.profile()["probe"]);
    }
}

#[test]
fn a_recording_holds_nothing_private() {
    let variables = "TMUX=/home/ann/socket,1,0 STY=1.pts-0.annhost SSH_CLIENT=192.0.2.7 TOKEN=secret LANG=/home/ann/locale";
    let typing =
        |_, replies: Vec<Vec<u8>>| vec![Act::send("hunter2\x1b[1;2R"), Act::Send(replies.concat())];
    let recording = Pty::new(Terminal::playing("xterm").with(variables))
        .scripted(typing)
        .run("termcap record")
        .stdout;
    assert!(recording.contains("\"TMUX\": \"1\"") && recording.is_ascii());
    for private in ["ann", "192.0", "secret", "hunter2", "1;2R", "/usr"] {
        assert!(!recording.contains(private), "{private} is in {recording}");
    }
}

#[test]
fn a_recording_stored_in_format_1_plays_whole() {
    let stored: serde_json::Value = serde_json::from_str(STORED).unwrap();
    let profile = replayed(STORED.as_bytes());
    for (key, expected) in stored["expect"].as_object().unwrap() {
        assert_eq!(value(&profile, key), expected, "{key}");
    }
}

#[test]
fn a_question_that_the_recording_never_put_stays_open() {
    let older: String = STORED.lines().filter(|line| !line.contains("[?u")).collect();
    assert_eq!(replayed(older.as_bytes())["features"]["kitty_keyboard"]["source"], "table");
}

#[test]
fn a_recording_survives_windows_and_web_pages() {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{}", STORED.replace('\n', "\r\n"));
    let pasted = format!(
        "```json\n{}```\n",
        STORED.replace(' ', "\u{a0}").replace("\"format\"", "“format”")
    );
    for bytes in [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(STORED, u16::to_le_bytes),
        marked.into(),
        pasted.into(),
    ] {
        assert_eq!(replayed(&bytes), replayed(STORED.as_bytes()));
    }
}

#[test]
fn a_bad_recording_gets_a_message_that_names_the_cause() {
    for (bytes, cause) in [
        (Vec::new(), "it is empty"),
        (STORED[..900].into(), "cut short"),
        (b"hello".into(), "not valid JSON"),
        (b"\x89PNG\xff".into(), "neither UTF-8 nor UTF-16"),
        (b"[1]".into(), "no format number"),
        (vec![b' '; 2 << 20], "too large"),
        (STORED.replace("\"format\": 1", "\"format\": 2").into(), "format version 2"),
        (STORED.replace("\"exchanges\"", "\"x\"").into(), "missing field `exchanges`"),
        (STORED.replace("\\u001b", "").into(), "does not start with"),
        (STORED.replace("\"recorded\"", "\"\\u001b[2J\"").into(), "unknown variant `[2J`"),
        (include_bytes!("../stored/profile-1.json").into(), "it is a profile"),
    ] {
        let output = replay(&bytes);
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(
            message.contains(cause) && output.status.code() == Some(2),
            "{message} lacks {cause}"
        );
    }
}

/// The first release asked DECRQSS for a colour and a curly underline that it had set.
#[test]
fn a_rendition_in_an_old_recording_still_shows_its_features() {
    let mut terminal = Terminal::playing("xterm").renamed().answering("^P$qm^\\", "^P1$r0;4:3m^\\");
    terminal.fixture["probe"] =
        serde_json::json!({"status": "complete", "rounds": 2, "micros": 1, "input_bytes": 0});
    let recording: termcap::Recording = serde_json::from_value(terminal.fixture).unwrap();
    assert!(recording.replay().profile().supports(termcap::Feature::StyledUnderlines));
}

#[test]
fn explain_names_the_rules_that_applied() {
    let text = Pty::playing("st").run("termcap explain").stdout;
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(
        text.contains("(rule confirmed_environment)") && text.contains("(rule own_entry)"),
        "{text}"
    );
}
