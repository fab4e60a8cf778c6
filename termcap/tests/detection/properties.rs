use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;
use termcap::{Feature, Features, Need, Profile};

use crate::harness::*;

const KEYS: &[&[u8]] = &[
    b"a",
    b"\r",
    b"\x03",
    b"\xc3\xa9",
    b"\xff",
    b"\x1b",
    b"\x1b\x7f",
    b"\x1bP",
    b"\x1b]",
    b"\x1b_",
    b"\x1b[A",
    b"\x1bOP",
    b"\x1b[1;2R",
    b"\x1b[<0;10;20M",
    b"\x1b[200~\x1b[?6c\x1b[201~",
];

fn terminals() -> impl Strategy<Value = (String, &'static str)> {
    let names = fixture_names()
        .into_iter()
        .filter(|name| Terminal::playing(name).fixture["terminal"].is_object());
    (select(names.collect::<Vec<_>>()), select(&["", "TERM=xterm-256color", "TERMCAP_TABLE=0"][..]))
}

fn features() -> impl Strategy<Value = Features> {
    subsequence(Feature::ALL, 0..8).prop_map(Features::from_iter)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn keys_and_splits_change_nothing_and_the_keys_come_back(
        (name, variables) in terminals(),
        keys in prop::collection::vec(prop::collection::vec(select(KEYS), 0..3), 12),
        size in 1..40usize,
    ) {
        let mut terminal = Terminal::playing(&name).with(variables);
        // F3 cannot be told from a cursor report by a terminal that never sends one.
        prop_assume!(!terminal.clone().respond(b"\x1b[6n").is_empty());
        // Nor where a false DA1, or no DA1 at all, leaves only the count of reports to end a round.
        prop_assume!(!["jediterm-3.40", "dvtm", "emacs-term"].contains(&&*name));
        let expected = facts(&terminal.clone().detect());
        let mut keys = keys.iter();
        let mut typed = Vec::new();
        let found = terminal.detect_with(terminal.options(), terminal.window(), |replies| {
            let end = replies.iter().position(|reply| reply.starts_with(b"\x1b[?") && reply.ends_with(b"c"));
            let (before, after) = replies.split_at(end.map_or(0, |end| end + 1));
            let mut stream = Vec::new();
            for reply in before {
                let burst = keys.next().map_or(Vec::new(), |burst| burst.concat());
                typed.extend(&burst);
                stream.extend([&burst[..], reply].concat());
            }
            stream.chunks(size).map(Vec::from).chain(after.to_vec()).collect()
        });
        prop_assert_eq!(found.input().escape_ascii().to_string(), typed.escape_ascii().to_string());
        prop_assert_eq!(facts(&found), expected);
    }

    #[test]
    fn the_order_of_replies_does_not_matter((name, variables) in terminals(), order in Just((0..64).collect::<Vec<usize>>()).prop_shuffle()) {
        let mut terminal = Terminal::playing(&name).with(variables);
        let expected = facts(&terminal.clone().detect());
        let found = terminal.detect_with(terminal.options(), terminal.window(), |mut replies| {
            // DA1 stays last, and cursor reports keep their order, since their place is their meaning.
            let end = replies.iter().rposition(|reply| matches!(reply[..], [_, b'[', b'?', .., b'c'])).unwrap_or(0);
            let movable: Vec<_> = (0..end).filter(|&at| !matches!(replies[at][..], [_, b'[', b'?', .., b'c'] | [.., b'R'])).collect();
            let before = replies.clone();
            for (&to, &from) in movable.iter().zip(order.iter().filter_map(|&at| movable.get(at))) {
                replies[to] = before[from].clone();
            }
            replies
        });
        prop_assert_eq!(facts(&found), expected);
    }

    #[test]
    fn suppress_beats_force((name, _) in terminals(), code in [features(), features()], user in [features(), features()]) {
        let detected = Terminal::playing(&name).detect().features();
        let mut terminal = Terminal::playing(&name).with(&format!("TERMCAP_FORCE={} TERMCAP_SUPPRESS={}", user[0], user[1]));
        let found = terminal.detect_with(terminal.options().force(code[0]).suppress(code[1]), terminal.window(), |replies| replies);
        prop_assert_eq!(found.features(), (detected | code[0] | user[0]) - code[1] - user[1]);
    }

    #[test]
    fn profiles_survive_serde((name, variables) in terminals(), force in features(), suppress in features()) {
        let mut terminal = Terminal::playing(&name).with(variables);
        let options = terminal.options().also(Need::PALETTE).force(force).suppress(suppress);
        let found = terminal.detect_with(options, terminal.window(), |replies| replies);
        prop_assert_eq!(serde_json::from_str::<Profile>(&serde_json::to_string(&found)?)?, found);
    }

    #[test]
    fn no_text_can_break_out_of_a_link(texts in [hostile(), hostile(), hostile()]) {
        let kitty = Terminal::playing("kitty").detect();
        let link = kitty.link(&format!("x{}", texts[0]), &texts[1]).id(&texts[2]).to_string();
        let parts: Vec<_> = link.split(char::is_control).collect();
        let whole = matches!(parts[..], ["", open, label, "]8;;", "\\"] if open.starts_with("]8;") && label.starts_with('\\'));
        prop_assert!(whole, "{:?}", link);
        let id = parts[1].split(';').nth(1).unwrap();
        let alone = !id.contains(':') && id.matches('=').count() <= 1 && parts[1].starts_with(&format!("]8;{id};x"));
        prop_assert!(alone);
    }
}

fn hostile() -> impl Strategy<Value = String> {
    prop::collection::vec(
        select(
            &["\x1b", "\\", "\x07", "\u{9c}", "\u{9b}", "\n", "\x18", ";", ":", "=", "é", "a"][..],
        ),
        0..8,
    )
    .prop_map(|parts| parts.concat())
}
