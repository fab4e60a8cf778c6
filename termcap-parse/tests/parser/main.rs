//! The parser, seen from outside.

mod keys;
mod limits;
mod properties;
mod replies;

use termcap_parse::{Event, Parser, Reply};

/// An event that owns its bytes, with neighbouring runs of input or of damage joined.
#[derive(Clone, Debug, PartialEq)]
enum Seen {
    Input(Vec<u8>),
    Reply(Reply),
}

fn input(bytes: &[u8]) -> Seen {
    Seen::Input(bytes.to_vec())
}

const MALFORMED: Seen = Seen::Reply(Reply::Malformed);

/// Feeds the chunks, flushes, and checks that every byte came out once and in order.
fn parse_chunks<'a>(mut parser: Parser, chunks: impl IntoIterator<Item = &'a [u8]>) -> Vec<Seen> {
    let mut seen = Vec::new();
    let mut fed = Vec::new();
    let mut emitted = Vec::new();
    let mut record = |event: Event<'_>| {
        let (Event::Input(bytes) | Event::Reply(_, bytes)) = event;
        emitted.extend_from_slice(bytes);
        match (event, seen.last_mut()) {
            (Event::Input(bytes), Some(Seen::Input(run))) => run.extend_from_slice(bytes),
            (Event::Input(bytes), _) => seen.push(input(bytes)),
            (Event::Reply(Reply::Malformed, _), Some(Seen::Reply(Reply::Malformed))) => {}
            (Event::Reply(reply, _), _) => seen.push(Seen::Reply(reply)),
        }
    };
    for chunk in chunks {
        fed.extend_from_slice(chunk);
        parser.feed(chunk, &mut record);
    }
    parser.flush(&mut record);
    assert!(fed == emitted, "bytes were lost or reordered");
    seen
}

/// Parses whole and a byte at a time, which must agree.
fn parse(bytes: &[u8]) -> Vec<Seen> {
    let whole = parse_chunks(Parser::new(), [bytes]);
    assert!(whole == parse_chunks(Parser::new(), bytes.chunks(1)), "the split changed the result");
    whole
}

#[track_caller]
fn reply(bytes: &[u8]) -> Reply {
    match &parse(bytes)[..] {
        [Seen::Reply(reply)] => reply.clone(),
        other => unreachable!("{} gave {other:?}", bytes.escape_ascii()),
    }
}
