use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use termcap_parse::Parser;

use crate::keys::KEYS;
use crate::{Seen, parse_chunks, reply};

const REPLIES: &[&[u8]] = &[
    b"\x1b[?62;4;22c",
    b"\x1b[>1;4000;26c",
    b"\x1bP>|kitty(0.26.5)\x1b\\",
    b"\x1b[?2026;2$y",
    b"\x1b[?0u",
    b"\x1b]11;rgb:0000/0000/0000\x1b\\",
    b"\x1b]4;1;rgb:b2b2/1818/1818\x07",
    b"\x1b_Gi=31;OK\x1b\\",
    b"\x1bP1+r5463\x1b\\",
    b"\x1b[6;18;9t",
    b"\x1b[?997;1n",
    b"\x1b]60\x1b\\",
];

/// Pieces of replies and keys, whole or cut, among random bytes.
fn wreckage() -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![
        (select([REPLIES, KEYS].concat()), 1..40usize)
            .prop_map(|(bytes, len)| bytes[..len.min(bytes.len())].to_vec()),
        prop::collection::vec(any::<u8>(), 0..3),
        (0..90usize).prop_map(|len| vec![b'1'; len]),
    ];
    prop::collection::vec(piece, 0..20).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_split_parses_alike(bytes in wreckage(), sizes in prop::collection::vec(1..100usize, 1..5)) {
        let mut rest = &bytes[..];
        let mut sizes = sizes.iter().cycle();
        let chunks = std::iter::from_fn(|| rest.split_off(..rest.len().min(*sizes.next()?)).filter(|chunk| !chunk.is_empty()));
        prop_assert_eq!(parse_chunks(Parser::new(), chunks), parse_chunks(Parser::new(), [&bytes[..]]));
    }

    #[test]
    fn keys_among_replies_change_neither(
        turns in prop::collection::vec((prop::collection::vec(select(KEYS), 0..6), select(REPLIES)), 0..8),
    ) {
        let mut stream = Vec::new();
        let mut expected = Vec::new();
        for (keys, bytes) in turns {
            stream.extend(keys.concat());
            stream.extend(bytes);
            expected.extend((!keys.is_empty()).then(|| Seen::Input(keys.concat())));
            expected.push(Seen::Reply(reply(bytes)));
        }
        prop_assert_eq!(parse_chunks(Parser::new(), [&stream[..]]), expected);
    }
}
