//! Whatever a terminal sends, detection ends in time, keeps typed input, repeats none of the
//! terminal's text, and gives a profile that survives being stored.
//!
//! The input is lines of variables, a zero byte, two bytes of settings, then what the terminal
//! sends. In that, 0xff ends a read and 0xfe also lets time pass.
#![no_main]

use std::time::Duration;

use libfuzzer_sys::fuzz_target;
use termcap::parse::{Event, Parser, Reply};
use termcap::{Feature, Need, Options, Profile, Step, Window};

const TIMEOUT: Duration = Duration::from_millis(500);

/// A byte that is in no reply unless as text, and in no query.
const TRACER: u8 = b'~';

fuzz_target!(|data: &[u8]| {
    let Some(split) = data.iter().position(|&byte| byte == 0) else { return };
    let (variables, [_, need, columns, stream @ ..]) = data.split_at(split) else { return };
    let needs = [
        Need::DEFAULT,
        Need::DEFAULT | Need::PALETTE,
        Need::THEME,
        Need::DEFAULT | Need::WIDTHS,
        Need::SIZE,
        Feature::KittyGraphics.into(),
    ];
    let variables = String::from_utf8_lossy(variables);
    let options =
        Options::new().variables(variables.lines().filter_map(|line| line.split_once('=')));
    let mut probe = options
        .only(needs[usize::from(*need) % needs.len()])
        .timeout(TIMEOUT)
        .probe(Window::new((*columns).into(), 24));

    let mut reads = stream.split_inclusive(|&byte| byte >= 0xfe);
    let mut fed = Vec::new();
    let mut now = Duration::ZERO;
    let mut writes = 0;
    loop {
        match probe.step(now) {
            Step::Send(bytes) => {
                writes += 1;
                let is_ours = |c: char| c == '\x1b' || !(c.is_control() || c == TRACER.into());
                assert!(writes <= 4 && str::from_utf8(bytes).unwrap().chars().all(is_ours));
            }
            Step::Wait(limit) => {
                assert!(!limit.is_zero() && now + limit <= TIMEOUT);
                let (bytes, pause) = match reads.next() {
                    Some([bytes @ .., 0xff]) => (bytes, Duration::ZERO),
                    Some([bytes @ .., 0xfe] | bytes) => (bytes, limit),
                    None => (&[][..], limit),
                };
                probe.feed(bytes);
                fed.extend(bytes);
                now += pause;
            }
            Step::Done => break,
        }
    }

    let profile = probe.finish();
    assert!(profile.rounds() <= 2);
    assert_eq!(keys(profile.input()), keys(&input_of(&fed)));
    // Storing is slow, so the fuzzer has to ask for it.
    if *need < 0xf0 {
        return;
    }
    let stored = serde_json::to_string(&profile).unwrap();
    assert!(stored.is_ascii() && !stored.contains("\\u00"));
    assert_eq!(serde_json::from_str::<Profile>(&stored).unwrap(), profile);
});

/// What the parser alone takes for input.
fn input_of(stream: &[u8]) -> Vec<u8> {
    let mut parser = Parser::new();
    let mut input = Vec::new();
    let mut keep = |event: Event<'_>| match event {
        Event::Input(bytes) => input.extend(bytes),
        Event::Reply(reply, _) => assert!(!matches!(reply, Reply::CursorPosition(_))),
    };
    parser.feed(stream, &mut keep);
    parser.flush(&mut keep);
    input
}

/// Leaves out the bytes that cursor reports are made of, since those may count as either.
fn keys(input: &[u8]) -> Vec<u8> {
    input.iter().copied().filter(|byte| !b"\x1b[0123456789;:R".contains(byte)).collect()
}
