//! What needs no terminal: widths, the parser and the state machine.

use std::hint::black_box;
use std::time::Duration;

use allocation_counter::measure;
use termcap::parse::Parser;
use termcap::{Options, Probe, Profile, Step, Window};
use unicode_width::UnicodeWidthStr;

use super::table::{LEVEL, Target, row, time, time_row};
use super::timing::{race, repeat};
use crate::{Result, fixtures};

const MEGABYTE: usize = 1_000_000;

/// The size of one read from a tty.
const READ_LEN: usize = 4096;

pub fn run() -> Result {
    widths();
    parser();
    machines()
}

fn widths() {
    let line = "It was the best of times, it was the worst of times — “c’est la vie”, said Zoë.\n";
    let prose = line.repeat(10 * MEGABYTE / line.len());
    let xterm = Profile::made_up("xterm 379");
    assert!(xterm.flag_width().value().is_some());
    let [ours, plain] = race(
        11,
        [
            &mut repeat(1, || xterm.width(black_box(&prose))),
            &mut repeat(1, || black_box(&prose).width()),
        ],
    );
    let beside = format!("unicode-width, {}", time(plain));
    row(
        "Width of 10 MB of prose",
        &time(ours),
        &beside,
        (plain / ours, "× as fast"),
        Target::AtLeast(0.5),
    );
}

fn allocations(work: impl FnOnce()) {
    row("", "", "", (measure(work).count_total as f64, " allocations"), Target::AtMost(0.0));
}

struct Empty;

impl vte::Perform for Empty {}

fn parse(bytes: &[u8]) {
    let mut parser = Parser::new();
    parser.expect_cursor_reports(usize::MAX);
    bytes.chunks(READ_LEN).for_each(|chunk| parser.feed(chunk, |event| _ = black_box(event)));
}

fn parse_with_vte(bytes: &[u8]) {
    let mut parser = vte::Parser::new();
    bytes
        .chunks(READ_LEN)
        .for_each(|chunk| black_box(&mut parser).advance(&mut Empty, black_box(chunk)));
}

fn parser() {
    let paste = "The quick brown fox jumps over the lazy dog. Grüße!\r"
        .repeat(10 * MEGABYTE / 54)
        .into_bytes();
    let [ours, vte] = race(21, [&mut || parse(&paste), &mut || parse_with_vte(&paste)]);
    let beside = format!("bare vte, {}", time(vte));
    row(
        "Parser, 10 MB paste",
        &time(ours),
        &beside,
        (vte / ours, "× as fast"),
        Target::AtLeast(1.0),
    );
    allocations(|| parse(&paste));

    let junk = junk();
    let feed = |megabytes| {
        let mut parser = Parser::new();
        (0..megabytes)
            .flat_map(|_| junk.chunks(READ_LEN))
            .for_each(|chunk| parser.feed(chunk, |event| _ = black_box(event)));
    };
    let [large, small] = race(3, [&mut || feed(1000), &mut || feed(100)]);
    time_row("Parser, 1 GB of junk", large, ("100 MB", small), Target::AtMost(12.0));
    let [large, small] =
        [1000, 1].map(|megabytes| measure(|| feed(megabytes)).bytes_max as f64 / 1e3);
    row(
        "",
        &format!("{large:.0} KB at most"),
        &format!("1 MB, {small:.0} KB"),
        (large / small, "× the memory"),
        LEVEL,
    );
}

/// A megabyte of random bytes, escapes, and strings that never end.
fn junk() -> Vec<u8> {
    let random = std::iter::successors(Some(1u32), |state| {
        Some(state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223))
    });
    let mut junk: Vec<u8> = random.map(|state| (state >> 24) as u8).take(MEGABYTE / 2).collect();
    for (head, fill) in [
        ("\x1bP>|", "a"),
        ("\x1bP>|\r", "\x1b[A"),
        ("\x1b]11;", "f"),
        ("\x1b[?", "1;"),
        ("", "\x1b"),
    ] {
        junk.extend(head.bytes().chain(fill.bytes().cycle()).take(MEGABYTE / 10));
    }
    junk
}

/// What a fixture with these `exchanges` replies to the queries in `sent`.
pub fn respond(exchanges: &[(Vec<u8>, Vec<u8>)], sent: &[u8]) -> Vec<u8> {
    let reply = |at: usize| exchanges.iter().find(|(query, _)| sent[at..].starts_with(query));
    (0..sent.len()).filter_map(reply).flat_map(|(_, reply)| reply.clone()).collect()
}

fn machines() -> Result {
    let exchanges = fixtures::exchanges(&fixtures::named("xterm")?);
    let options = Options::new().variables([("TERM", "xterm-256color"), ("LANG", "C.UTF-8")]);
    let mut model = options.probe(Window::new(80, 24));
    let [first, second] = [(); 2].map(|()| {
        let Step::Send(sent) = model.step(Duration::ZERO) else { return Vec::new() };
        let replies = respond(&exchanges, sent);
        model.feed(&replies);
        replies
    });
    // All are alive at once, and each is fed a little at a time, cut in the middle of replies.
    let serve = |count: usize| {
        let mut probes: Vec<Probe> =
            (0..count).map(|_| options.probe(Window::new(80, 24))).collect();
        for chunk in [first.chunks(200), second.chunks(200)].into_iter().flatten() {
            for probe in &mut probes {
                black_box(probe.step(Duration::ZERO));
                probe.feed(chunk);
            }
        }
        for mut probe in probes {
            assert_eq!(probe.step(Duration::ZERO), Step::Done);
            assert_eq!(black_box(probe.finish()).rounds(), 2);
        }
    };
    let bytes = measure(|| serve(10_000)).bytes_max / 10_000;
    row("10,000 state machines at once", "", "", (bytes as f64, " bytes each"), Target::None);
    let [large, small] = race(11, [&mut || serve(10_000), &mut || serve(1_000)]);
    time_row("", large, ("1,000 of them", small), Target::AtMost(12.0));
    Ok(())
}
