//! The parser is lossless, blind to how the stream is split, bounded, and gives only clean text.
//!
//! The first byte sets the size of the chunks. The second may add filler, to reach the limits.
#![no_main]

use libfuzzer_sys::fuzz_target;
use termcap_parse::{Event, MAX_REPLY_LEN, Parser, Reply};

/// Each run of bytes with its reply, or `None` for input. Like neighbours are joined.
fn parse(stream: &[u8], chunk_len: usize) -> Vec<(Option<Reply>, Vec<u8>)> {
    let mut parser = Parser::new();
    let mut runs = Vec::<(Option<Reply>, Vec<u8>)>::new();
    parser.expect_cursor_reports(2);
    let mut record = |event: Event<'_>| {
        let (reply, bytes) = match event {
            Event::Input(bytes) => (None, bytes),
            Event::Reply(reply, bytes) => (Some(reply), bytes),
        };
        assert!(!bytes.is_empty());
        match runs.last_mut() {
            Some((last, run))
                if *last == reply && matches!(reply, None | Some(Reply::Malformed)) =>
            {
                run.extend(bytes)
            }
            _ => runs.push((reply, bytes.into())),
        }
        bytes.len()
    };
    let mut held = 0;
    for chunk in stream.chunks(chunk_len) {
        held += chunk.len();
        parser.feed(chunk, |event| held -= record(event));
        assert!(held < MAX_REPLY_LEN && (held == 0 || parser.pending().is_some()));
    }
    parser.flush(|event| held -= record(event));
    assert_eq!((held, parser.pending()), (0, None));
    runs
}

fn texts(reply: &Reply) -> Vec<&str> {
    match reply {
        Reply::Version(text) => vec![text.name(), text.version().unwrap_or_default()],
        Reply::UnitId(text)
        | Reply::Setting(Some(text))
        | Reply::UnknownCapability(Some(text))
        | Reply::KittyGraphics(_, Err(text)) => vec![text],
        Reply::Capabilities(all) => all
            .iter()
            .flat_map(|one| [&*one.name, one.value.as_deref().unwrap_or_default()])
            .collect(),
        Reply::AllowedOperations(names) | Reply::DeniedOperations(names) => names.iter().collect(),
        Reply::Osc(osc) => vec![osc.payload()],
        _ => Vec::new(),
    }
}

fuzz_target!(|data: &[u8]| {
    let [chunk_len, filler, rest @ ..] = data else { return };
    let mut stream = rest.to_vec();
    if let (0xf0.., Some(at)) = (filler, rest.iter().position(|&byte| byte == b'*')) {
        stream.splice(at..at, vec![b'1'; MAX_REPLY_LEN - 4 * usize::from(filler & 0xf)]);
    }
    let whole = parse(&stream, usize::MAX);
    assert!(whole.iter().flat_map(|(_, bytes)| bytes).eq(&stream));
    assert!(whole == parse(&stream, usize::from(*chunk_len) + 1));
    assert!(
        !whole
            .iter()
            .filter_map(|(reply, _)| reply.as_ref())
            .flat_map(texts)
            .any(|text| text.contains(char::is_control))
    );
});
