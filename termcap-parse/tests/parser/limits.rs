use termcap_parse::*;

use crate::{MALFORMED, Seen, input, parse, reply};

#[test]
fn a_string_past_the_limit_is_skipped_to_its_end() {
    let da1 = b"\x1b[?6c";
    for (head, end) in [("\x1bP>|", "\x1b\\"), ("\x1b]52;", "\x07"), ("\x1b_Gi=1;", "\x1b\\")] {
        for len in (MAX_REPLY_LEN - head.len() - end.len() + 1..).take(3).chain([MAX_REPLY_LEN * 3])
        {
            let bytes = [head.as_bytes(), &vec![b'a'; len], end.as_bytes(), b"k", da1].concat();
            assert_eq!(parse(&bytes), [MALFORMED, input(b"k"), Seen::Reply(reply(da1))]);
        }
    }
}

#[test]
fn a_string_at_the_limit_is_read() {
    let payload = "a".repeat(MAX_REPLY_LEN - 6);
    assert_eq!(
        reply(format!("\x1b]52;{payload}\x07").as_bytes()),
        Reply::Osc(Osc::new(52, &*payload))
    );
}

#[test]
fn a_long_paste_after_an_alt_key_is_all_input() {
    let bytes = [&b"\x1b]1;"[..], &vec![b'a'; MAX_REPLY_LEN * 2]].concat();
    assert!(parse(&bytes) == [input(&bytes)]);
}

#[test]
fn a_name_past_the_limit_is_malformed() {
    let version = |len| reply(format!("\x1bP>|{}\x1b\\", "a".repeat(len)).as_bytes());
    assert!(matches!(version(MAX_NAME_LEN), Reply::Version(_)));
    assert_eq!(version(MAX_NAME_LEN + 1), Reply::Malformed);
}

#[test]
fn too_many_parameters_are_malformed_not_cut() {
    let da1 = |count: usize| reply(format!("\x1b[?62{}c", ";4".repeat(count - 1)).as_bytes());
    assert!(
        matches!(da1(MAX_PARAMETERS), Reply::PrimaryAttributes(all) if all.parameters().len() == MAX_PARAMETERS)
    );
    assert_eq!(da1(MAX_PARAMETERS + 1), Reply::Malformed);
}

#[test]
fn a_control_sequence_past_the_limit_is_input() {
    let bytes = format!("\x1b[?{}c", "1".repeat(MAX_CSI_LEN)).into_bytes();
    assert_eq!(parse(&bytes), [input(&bytes)]);
}

#[test]
fn junk_never_makes_the_parser_hold_more_than_the_limit() {
    let heads: [&[u8]; 6] = [b"", b"\x1bP>|", b"\x1bP>|\r", b"\x1b]11;", b"\x1b]1;", b"\x1b[?"];
    let fills: [&[u8]; 5] = [b"a", b"1;", b"\x1b", b"\x1b[A", b"\x1bP>|"];
    for (head, fill) in heads.iter().flat_map(|head| fills.map(|fill| (head, fill))) {
        let mut parser = Parser::new();
        let mut held = 0;
        let chunk = fill.repeat(4096);
        for bytes in [*head].into_iter().chain([&chunk[..]; 40]) {
            held += bytes.len();
            parser.feed(bytes, |(Event::Input(raw) | Event::Reply(_, raw))| held -= raw.len());
            assert!(held < MAX_REPLY_LEN);
        }
    }
}
