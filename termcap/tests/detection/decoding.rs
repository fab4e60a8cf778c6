//! A session's decoding of input, held against crossterm's own reader on a pty.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use ratatui::crossterm::event::{self, Event};
use ratatui::crossterm::terminal::enable_raw_mode;
use rustix::pty::{self, OpenptFlags};
use termcap::{Options, Window};

/// It ends each input, so that both readers show what they made of it.
const END: &[u8] = b"\x1b[I";

type Covers = fn(&str) -> bool;

/// The inputs on which ours differs, each with the reason that it is right.
const DIFFERENCES: &[(Covers, &str)] = &[
    (|it| it.starts_with("\x1bO"), "crossterm drops the keypad's keys in application mode"),
    (|it| it.ends_with('E'), "crossterm drops the keypad's middle key"),
    (|it| it.contains(";256"), "crossterm overflows when all eight modifier bits are set"),
    (|it| it.starts_with("\x1b[27;5;"), "crossterm does not read xterm's modifyOtherKeys"),
    (
        |it| {
            it.ends_with('~')
                && ["28", "29", "31", "32", "33", "34"]
                    .iter()
                    .any(|number| it.starts_with(&format!("\x1b[{number}")))
        },
        "by xterm's table for the VT220, these are F15 to F20",
    ),
    (
        |it| it.starts_with("\x1b[1;") && it.ends_with(|c| "ABCDFHPQS".contains(c)),
        "crossterm forgets Caps Lock and Num Lock on keys that end in a letter",
    ),
    (
        |it| it.starts_with("\x1b[M") || it.ends_with(['M', 'm']),
        "crossterm drops a movement that is reported with a bit of the wheel",
    ),
];

fn inputs() -> Vec<Vec<u8>> {
    let mut seed = 1u32;
    let mut below = |bound: u32| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 8) % bound
    };
    let mut texts = Vec::new();
    for c in ('\0'..='\x7f').chain(['é', 'Ж', '漢', '🦀']).filter(|&c| c != '\x1b') {
        texts.push(c.to_string());
        texts.extend((!"[O]P_^X".contains(c)).then(|| format!("\x1b{c}")));
    }
    texts.extend("ABCDEFHPQRSMXjklmnopqrstuvwxy".chars().map(|letter| format!("\x1bO{letter}")));
    texts.extend("ABCDE".chars().map(|letter| format!("\x1b[[{letter}")));
    let numbers =
        (1..=8).chain(11..=15).chain(17..=21).chain(23..=26).chain([28, 29]).chain(31..=34);
    let mut keys: Vec<_> = numbers.map(|number| (number, '~')).collect();
    keys.extend("ABCDEFHPQS".chars().map(|letter| (1, letter)));
    let code_points =
        [9, 13, 27, 127].into_iter().chain(32..127).chain(57358..=57363).chain(57376..=57454);
    keys.extend(code_points.chain([233, 0x1f980]).map(|number| (number, 'u')));
    for (number, last) in keys {
        texts.push(if last.is_ascii_uppercase() {
            format!("\x1b[{last}")
        } else {
            format!("\x1b[{number}{last}")
        });
        // Every set of modifiers, with the locks and the kind of event drawn at random.
        for modifiers in 0..64 {
            let locks = below(4) << 6;
            let kind = ["", ":1", ":2", ":3"][below(4) as usize];
            texts.push(format!("\x1b[{number};{}{kind}{last}", 1 + modifiers + locks));
        }
    }
    texts.extend(
        ["\x1b[Z", "\x1b[97:65;2u", "\x1b[49:33;6u", "\x1b[27;5;105~", "\x1b[O", "\x1b[<0;10;20;M"]
            .map(String::from),
    );
    texts.extend(["", "a\rb", "\x1b[A", "é漢"].map(|text| format!("\x1b[200~{text}\x1b[201~")));
    let mut inputs: Vec<_> = texts.into_iter().map(String::into_bytes).collect();
    for button in 0..128 {
        let x = 1 + below(200);
        let y = 1 + below(200);
        inputs.extend(['M', 'm'].map(|last| format!("\x1b[<{button};{x};{y}{last}").into_bytes()));
        inputs.push(format!("\x1b[{};{x};{y}M", button + 32).into_bytes());
        inputs.push(
            [0x1b, b'[', b'M'].into_iter().chain([button, x, y].map(|it| it as u8 + 32)).collect(),
        );
    }
    inputs
}

/// The events, in a form that shows every field: `KeyEvent`'s own equality overlooks case.
fn ours(chunks: &[&[u8]]) -> String {
    let options = Options::new().variables([("TERM", "xterm")]).without_probe().decode_input();
    let mut listener = options.probe(Window::new(80, 24)).into_listener();
    let mut events = Vec::new();
    for chunk in chunks.iter().chain([&END]) {
        listener.feed(chunk, Duration::ZERO);
        while let Some(termcap::Event::Crossterm(event)) = listener.next_event(Duration::ZERO) {
            events.push(event);
        }
    }
    assert_eq!(events.pop(), Some(Event::FocusGained), "{chunks:?}");
    format!("{events:?}")
}

#[test]
fn a_split_at_any_byte_changes_nothing() {
    for input in inputs().iter().step_by(7) {
        let whole = ours(&[input]);
        for at in 1..input.len() {
            assert_eq!(
                ours(&[&input[..at], &input[at..]]),
                whole,
                "{} at {at}",
                input.escape_ascii()
            );
        }
    }
}

/// crossterm's reader spins for ever once its terminal has hung up.
struct KillOnDrop(Child);

impl Drop for KillOnDrop {
    fn drop(&mut self) {
        _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn every_difference_from_crossterm_is_listed() {
    let master =
        pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    pty::unlockpt(&master).unwrap();
    let slave = pty::ioctl_tiocgptpeer(
        &master,
        OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC,
    )
    .unwrap();
    let mut reader = Command::new(std::env::current_exe().unwrap())
        .args(["--ignored", "--nocapture", "--exact", "decoding::read_with_crossterm"])
        .stdin(slave)
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut master = File::from(master);
    let mut lines = BufReader::new(reader.stderr.take().unwrap()).lines();
    let _reader = KillOnDrop(reader);
    assert_eq!(lines.next().unwrap().unwrap(), "ready");
    let mut unlisted = Vec::new();
    let mut uses = vec![0; DIFFERENCES.len()];
    for input in inputs() {
        master.write_all(&[&input, END].concat()).unwrap();
        let theirs = lines.next().unwrap().unwrap();
        let ours = ours(&[&input]);
        let text = String::from_utf8_lossy(&input);
        match DIFFERENCES.iter().position(|(covers, _)| covers(&text)) {
            _ if ours == theirs => {}
            Some(place) if ours.matches("Event {").count() == 1 && !theirs.contains("Mouse") => {
                uses[place] += 1
            }
            _ => unlisted.push(format!("{text:?}\n  ours   {ours}\n  theirs {theirs}")),
        }
    }
    assert!(unlisted.is_empty(), "{}", unlisted.join("\n"));
    for ((_, reason), count) in DIFFERENCES.iter().zip(uses) {
        assert!(count > 0, "no longer differs: {reason}");
    }
}

/// Prints a line for the events before each [`END`].
#[test]
#[ignore = "a program for other tests"]
fn read_with_crossterm() {
    enable_raw_mode().unwrap();
    eprintln!("ready");
    while event::poll(Duration::from_secs(10)).unwrap() {
        let next = || event::poll(Duration::from_secs(1)).unwrap().then(|| event::read().unwrap());
        eprintln!(
            "{:?}",
            Vec::from_iter(std::iter::from_fn(next).take_while(|it| *it != Event::FocusGained))
        );
    }
}
