use termcap_parse::{Event, Parser, Pending};

use crate::{Seen, input, parse, parse_chunks, reply};

/// What people type, and what `vte` alone would swallow or cut wrongly.
pub const KEYS: &[&[u8]] = &[
    b"a",
    b"1",
    b"\r",
    b"\x03",
    b"\x07",
    b"\x7f",
    b"\xc3\xa9",
    b"\xff",
    b"\x9b",
    b"\x90",
    b"\xc2\x9b",
    b"\x1b",
    b"\x1b\x1b",
    b"\x1ba",
    b"\x1b\x7f",
    b"\x1b\r",
    b"\x1b ",
    b"\x1b\xc3\xa9",
    b"\x1bP",
    b"\x1b]",
    b"\x1b_",
    b"\x1bX",
    b"\x1b^",
    b"\x1b\\",
    b"\x1b[",
    b"\x1b[A",
    b"\x1bOP",
    b"\x1b[[A",
    b"\x1b[2$",
    b"\x1b[1;2R",
    b"\x1b[97;5u",
    b"\x1b[27;5;9~",
    b"\x1b[I",
    b"\x1b[M !!",
    b"\x1b[<0;10;20M",
    b"\x1b[<0;10;20m",
    b"\x1b[200~ls\r\x1b[201~",
];

#[test]
fn every_key_is_handed_back_and_spares_the_reply_after_it() {
    let da1 = b"\x1b[?62;4c";
    for key in KEYS {
        assert_eq!(parse(key), [input(key)]);
        assert_eq!(
            parse(&[key, &da1[..], key].concat()),
            [input(key), Seen::Reply(reply(da1)), input(key)]
        );
    }
}

#[test]
fn typing_after_an_alt_key_is_not_a_string() {
    for typed in
        [&b"\x1bPhello\r"[..], b"\x1b]1;2 and more\r", b"\x1b]12\x07", b"\x1b_Good", b"\x1bP1+1"]
    {
        assert_eq!(parse(typed), [input(typed)]);
    }
}

#[test]
fn a_character_split_between_reads_loses_no_neighbour() {
    let chunks = [&b"\xc3"[..], b"\xa9a\xc3\xa9"];
    assert_eq!(parse_chunks(Parser::new(), chunks), [input("éaé".as_bytes())]);
}

#[test]
fn eight_bit_introducers_are_input() {
    assert_eq!(parse(b"\x9b?62c\x90>|x\x9c"), [input(b"\x9b?62c\x90>|x\x9c")]);
}

#[test]
fn a_sequence_that_vte_drops_is_handed_back() {
    for bytes in [&b"\x1b[1?2c"[..], b"\x1b[ 1q", b"\x1b[?25l", b"\x1b[2J"] {
        assert_eq!(parse(bytes), [input(bytes)]);
    }
}

#[test]
fn nothing_in_a_bracketed_paste_is_a_reply() {
    let paste = b"\x1b[200~\x1b[?62c\x1b]11;#fff\x07\x1b[201~";
    assert_eq!(
        parse(&[paste, &b"\x1b[?6c"[..]].concat()),
        [input(paste), Seen::Reply(reply(b"\x1b[?6c"))]
    );
}

#[test]
fn pending_tells_a_key_from_half_a_reply() {
    for (bytes, pending) in [
        (&b"a\x1b[A"[..], None),
        (b"\x1b", Some(Pending::Key)),
        (b"\x1b]", Some(Pending::Key)),
        (b"\x1b[?6", Some(Pending::Rest)),
        (b"\x1b]11;rg", Some(Pending::Rest)),
        (b"\x1b[200~a", Some(Pending::Rest)),
    ] {
        let mut parser = Parser::new();
        parser.feed(bytes, |_| {});
        assert_eq!(parser.pending(), pending);
        parser.flush(|_| {});
        assert_eq!(parser.pending(), None);
    }
}

#[test]
fn a_reply_is_emitted_on_its_last_byte_and_no_sooner() {
    let bytes = b"\x1bP>|foot(1.13.1)\x1b\\";
    let mut parser = Parser::new();
    let mut replies = 0;
    parser.feed(&bytes[..bytes.len() - 1], |_| unreachable!());
    parser.feed(b"\\", |event| {
        replies += usize::from(matches!(event, Event::Reply(_, raw) if raw == bytes))
    });
    assert_eq!(replies, 1);
}
