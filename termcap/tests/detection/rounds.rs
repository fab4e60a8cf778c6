//! A round ends soon, and leaves no reply behind, however the replies come.

use std::collections::VecDeque;
use std::time::Duration;

use termcap::{Features, Key, Need, Options, Profile, Status, Step};

use crate::harness::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Delivery {
    /// Each reply by itself, this long after the one before.
    Singly(Duration),
    /// All together, after a round trip.
    Late(Duration),
    Doubled,
    Reversed,
    /// Only so many bytes for one write.
    CutAt(usize),
    /// A byte at a time, at this many bits a second.
    Baud(u32),
}

impl Delivery {
    /// Each piece, and how long after the one before it comes.
    fn of(self, replies: Vec<Vec<u8>>) -> Vec<(Duration, Vec<u8>)> {
        let each =
            |gap, replies: Vec<Vec<u8>>| replies.into_iter().map(|reply| (gap, reply)).collect();
        match self {
            Self::Singly(gap) => each(gap, replies),
            Self::Late(trip) => vec![(trip, replies.concat())],
            Self::Doubled => {
                each(ms(1), replies.into_iter().flat_map(|reply| [reply.clone(), reply]).collect())
            }
            Self::Reversed => each(ms(1), replies.into_iter().rev().collect()),
            Self::CutAt(len) => vec![(ms(1), replies.concat().into_iter().take(len).collect())],
            Self::Baud(rate) => each(
                Duration::from_secs(10) / rate,
                replies.concat().into_iter().map(|byte| vec![byte]).collect(),
            ),
        }
    }
}

/// The profile, and the bytes that were still on their way when the probe ended.
fn detect(terminal: &mut Terminal, options: Options, delivery: Delivery) -> (Profile, Vec<u8>) {
    let mut probe = options.probe(terminal.window());
    let mut now = Duration::ZERO;
    let mut coming: VecDeque<(Duration, Vec<u8>)> = VecDeque::new();
    loop {
        match probe.step(now) {
            Step::Send(bytes) => {
                for (gap, piece) in delivery.of(terminal.respond(bytes)) {
                    let due = coming.back().map_or(now, |(last, _)| now.max(*last)) + gap;
                    coming.extend((!piece.is_empty()).then_some((due, piece)));
                }
            }
            Step::Wait(limit) => match coming.front() {
                Some((due, piece)) if *due <= now + limit => {
                    now = now.max(*due);
                    probe.feed(piece);
                    coming.pop_front();
                }
                _ => now += limit,
            },
            Step::Done => {
                return (probe.finish(), coming.into_iter().flat_map(|(_, piece)| piece).collect());
            }
        }
    }
}

fn terminals() -> impl Iterator<Item = (String, Terminal)> {
    let both = |name: String| {
        [
            (name.clone(), Terminal::playing(&name)),
            (format!("generic {name}"), Terminal::playing(&name).with_generic_term()),
        ]
    };
    fixture_names().into_iter().flat_map(both)
}

fn needs() -> Vec<Need> {
    let mut needs = vec![Need::DEFAULT];
    for need in Key::ALL.iter().map(|key| key.need()).chain(Features::ALL.iter().map(Need::from)) {
        if !needs.contains(&need) {
            needs.push(need);
        }
    }
    needs
}

fn leaves_nothing(delivery: Delivery) -> Vec<String> {
    let mut culprits = Vec::new();
    for (name, terminal) in terminals() {
        for need in needs() {
            let (profile, left) =
                detect(&mut terminal.clone(), terminal.options().only(need), delivery);
            if !(left.is_empty() && profile.input().is_empty()) {
                culprits.push(name.clone());
            }
        }
    }
    culprits.dedup();
    culprits
}

#[test]
fn no_need_leaves_a_reply_that_comes_singly() {
    assert_eq!(leaves_nothing(Delivery::Singly(ms(3))), [""; 0]);
}

#[test]
fn no_need_leaves_a_reply_that_comes_late() {
    assert_eq!(leaves_nothing(Delivery::Late(ms(220))), [""; 0]);
}

#[test]
fn no_need_leaves_a_reply_that_comes_doubled() {
    // Known failures: in these, and in any terminal without DA1, the first half of the doubled replies is
    // exactly what was asked for.
    let mut culprits = leaves_nothing(Delivery::Doubled);
    culprits.retain(|name| name.starts_with("generic ") || Terminal::playing(name).answers_da1());
    assert_eq!(culprits, ["iterm2", "jediterm-3.40", "generic jediterm-3.40"]);
}

#[test]
fn one_key_agrees_with_the_whole_profile() {
    let narrower = Terminal::playing("kitty").answering("^[18t", "^[8;24;71t");
    let misleading = [
        ("a false size", narrower),
        ("a bare Windows environment", Terminal::playing("conhost").with("OS=Windows_NT")),
    ];
    for (name, terminal) in terminals().chain(misleading.map(|(name, it)| (name.into(), it))) {
        let find = |need| {
            detect(&mut terminal.clone(), terminal.options().only(need), Delivery::Singly(ms(1))).0
        };
        let whole = find(Need::DEFAULT);
        for key in Key::ALL.iter().filter(|key| Need::DEFAULT | key.need() == Need::DEFAULT) {
            assert_eq!(
                key.text(&find(key.need())).value(),
                key.text(&whole).value(),
                "{key} in {name}"
            );
        }
        for feature in Features::ALL {
            assert_eq!(
                find(feature.into()).feature(feature).value(),
                whole.feature(feature).value(),
                "{feature} in {name}"
            );
        }
    }
}

#[test]
fn a_terminal_that_answers_anything_does_not_cost_the_timeout() {
    let vterm = Terminal::playing("nvim-in-xterm");
    for (mut terminal, delivery) in [
        (Terminal::playing("dvtm"), Delivery::Singly(ms(1))),
        (Terminal::playing("dvtm").with_generic_term(), Delivery::Singly(ms(1))),
        (Terminal::playing("emacs-term").with("TERMCAP_TABLE=0"), Delivery::Singly(ms(1))),
        (Terminal::playing("kitty").answering("^[c", ""), Delivery::Singly(ms(1))),
        (vterm, Delivery::CutAt(64)),
    ] {
        let options = terminal.options();
        let (profile, _) = detect(&mut terminal, options, delivery);
        assert!(profile.elapsed() < ms(200) && profile.input().is_empty(), "{profile:?}");
    }
}

#[test]
fn silence_in_ci_is_given_up_on_early_but_a_terminal_is_asked() {
    let mut kitty = Terminal::playing("kitty").with("CI=true");
    let options = kitty.options();
    let (silent, _) = detect(&mut kitty, options.clone(), Delivery::CutAt(0));
    assert_eq!((silent.status(), silent.elapsed()), (Status::Timeout, ms(100)));
    assert_eq!(detect(&mut kitty, options, Delivery::Late(ms(20))).0.status(), Status::Complete);
}

#[test]
fn a_slow_line_is_read_to_its_end_unless_the_caller_set_the_timeout() {
    let mut xterm = Terminal::playing("xterm");
    let options = xterm.options();
    let (profile, left) = detect(&mut xterm, options.clone(), Delivery::Baud(2400));
    assert_eq!((profile.theme().to_string(), left), ("light".into(), vec![]));
    assert!(
        detect(&mut xterm, options.timeout(ms(300)), Delivery::Baud(2400)).0.elapsed() <= ms(300)
    );
}

#[test]
fn replies_in_reverse_order_are_all_read() {
    let mut conhost = Terminal::playing("conhost-2019");
    let options = conhost.options();
    let (profile, left) = detect(&mut conhost, options, Delivery::Reversed);
    assert_eq!((profile.input(), &left[..], conhost.marks()), (&[][..], &[][..], vec![]));
}

#[test]
fn what_a_conpty_passed_on_is_waited_for() {
    let mut conpty = Terminal::playing("conpty")
        .answering("^[>0q", "^P>|ghostty 1.3.1^\\")
        .answering("^[?u", "^[?0u");
    for exchange in conpty.fixture["exchanges"].as_array_mut().unwrap() {
        exchange["late"] =
            ["\x1b[>0q", "\x1b[?u"].contains(&exchange["query"].as_str().unwrap()).into();
    }
    for need in needs() {
        let (profile, left) =
            detect(&mut conpty.clone(), conpty.options().only(need), Delivery::Singly(ms(8)));
        assert_eq!(left, b"", "{need:?}");
        if need == Need::DEFAULT {
            assert_eq!(
                [profile.terminal().to_string(), profile.image_protocol().to_string()],
                ["ghostty", "none"]
            );
        }
    }
}

#[test]
fn the_corner_is_not_visited_from_a_line_that_may_be_full() {
    let mut xterm = Terminal::playing("xterm").at(3, 80);
    let profile = xterm.detect_with(xterm.options(), Default::default(), |replies| replies);
    assert_eq!((xterm.got("9999"), profile.columns().value()), (false, None));
}

#[test]
fn no_terminal_is_sent_an_attribute_or_has_its_saved_cursor_used() {
    for (name, terminal) in terminals() {
        let mut unknown = terminal.with("TERMCAP_TABLE=0");
        unknown.detect();
        let sets_attribute = |part: &str| {
            part.trim_start_matches(|c: char| c.is_ascii_digit() || ";:?".contains(c))
                .starts_with('m')
        };
        assert!(
            !unknown.got("^7") && !unknown.received.split("\x1b[").skip(1).any(sets_attribute),
            "{name}"
        );
    }
}

#[test]
fn a_background_colour_that_comes_after_da1_is_awaited() {
    let mut screen = Terminal::playing("screen-in-xterm").over_ssh();
    let options = screen.options().only(Need::THEME);
    let (profile, left) = detect(&mut screen, options, Delivery::Singly(ms(20)));
    assert_eq!(profile.theme().value(), Some(termcap::Theme::Light));
    assert_eq!(left, b"");
}
