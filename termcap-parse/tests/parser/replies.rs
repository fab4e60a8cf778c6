use termcap_parse::*;

use crate::{MALFORMED, Seen, input, parse, parse_chunks, reply};

const WHITE: Reply = Reply::Color(ColorSlot::Background, Rgb::new(255, 255, 255));

fn primary(bytes: &[u8]) -> PrimaryAttributes {
    let Reply::PrimaryAttributes(attributes) = reply(bytes) else { unreachable!() };
    attributes
}

fn size(width: u16, height: u16) -> Size {
    Size { width, height }
}

#[test]
fn empty_parameters_are_allowed_in_da1() {
    let kitty = primary(b"\x1b[?62;c");
    assert_eq!((kitty.class(), kitty.attributes().count()), (Some(62), 0));
    assert!(primary(b"\x1b[?62;52;c").has(Attribute::CLIPBOARD));
}

#[test]
fn only_an_attribute_of_4_means_sixel() {
    for (da1, sixel) in
        [("?4;6", false), ("?61;42", false), ("?1;4", false), ("?1;2;4", true), ("?62;4;22", true)]
    {
        assert_eq!(
            primary(format!("\x1b[{da1}c").as_bytes()).has(Attribute::SIXEL),
            sixel,
            "{da1}"
        );
    }
}

#[test]
fn syncterm_answers_da1_without_a_class() {
    assert_eq!(primary(b"\x1b[=67;84;101;114;109;1;4c").class(), None);
}

#[test]
fn da2_numbers_do_not_saturate() {
    for (bytes, expected) in [(b"\x1b[>1;011301;0c", 11301), (b"\x1b[>1;240203;0c", 240203)] {
        let Reply::SecondaryAttributes(found) = reply(bytes) else { unreachable!() };
        assert_eq!((found.model, found.version, found.option), (1, expected, 0));
    }
}

#[test]
fn numbers_that_overflow_are_rejected() {
    for text in [
        "[>1;4294967296;0c",
        "[?70000;1$y",
        "[8;24;65536t",
        "[?99999u",
        "[?1;0;9999999999S",
        "_Gi=9999999999;OK\x1b\\",
    ] {
        assert_eq!(reply(format!("\x1b{text}").as_bytes()), Reply::Malformed, "{text}");
    }
    assert_eq!(reply(b"\x1b[8;24;65535t"), Reply::TextAreaCells(size(65535, 24)));
    assert_eq!(reply(b"\x1b[?1;0;65536S"), Reply::SixelRegisters(Some(65536)));
}

#[test]
fn modes_are_supported_when_they_can_be_on() {
    for (code, supported) in [(0, false), (1, true), (2, true), (3, true), (4, false)] {
        let Reply::Mode(mode, state) = reply(format!("\x1b[?2026;{code}$y").as_bytes()) else {
            unreachable!()
        };
        assert_eq!((mode, state.is_supported()), (Mode::SYNCHRONIZED_OUTPUT, supported));
    }
    assert_eq!(reply(b"\x1b[?2026;5$y"), Reply::Malformed);
}

#[test]
fn control_sequences_are_typed() {
    for (text, expected) in [
        ("?997;1n", Reply::Theme(Theme::Dark)),
        ("?997;2n", Reply::Theme(Theme::Light)),
        ("?0u", Reply::KittyKeyboard(0)),
        (">4;2m", Reply::ModifyOtherKeys(2)),
        ("6;18;9t", Reply::CellSize(size(9, 18))),
        ("4;396;639t", Reply::TextAreaPixels(size(639, 396))),
        ("?1;3S", Reply::SixelRegisters(None)),
        ("?2;0;480;312S", Reply::SixelGeometry(Some(size(480, 312)))),
        ("?2;3;0S", Reply::SixelGeometry(None)),
        ("0n", Reply::Other),
        ("?3;1;1R", Reply::Other),
        (">1;2;3 q", Reply::Other),
    ] {
        assert_eq!(reply(format!("\x1b[{text}").as_bytes()), expected, "{text}");
    }
    let Reply::Resize { cells, pixels, .. } = reply(b"\x1b[48;24;80;480;800t") else {
        unreachable!()
    };
    assert_eq!((cells, pixels), (size(80, 24), Some(size(800, 480))));
}

#[test]
fn every_spelling_of_white_is_white() {
    for spec in
        ["rgb:f/f/f", "rgb:ff/ff/ff", "rgb:fff/fff/fff", "rgb:FFFF/FFFF/FFFF", "#ffffff", "#FFF"]
    {
        for end in ["\x07", "\x1b\\"] {
            assert_eq!(reply(format!("\x1b]11;{spec}{end}").as_bytes()), WHITE, "{spec}");
        }
    }
}

#[test]
fn an_unreadable_colour_is_consumed_whole_and_gives_no_colour() {
    for spec in [
        "rgba:0000/0000/0000/cccc",
        "rgb:ff/ff",
        "rgb:ff/ff/ff/ff",
        "rgb:fffff/0/0",
        "rgb:+f/0/0",
        "#ff",
    ] {
        let found = reply(format!("\x1b]11;{spec}\x1b\\").as_bytes());
        assert_eq!(found, Reply::Osc(Osc::new(11, spec)));
        assert!(Query::Color(ColorSlot::Background).is_answered_by(&found));
    }
}

#[test]
fn urxvt_ends_a_colour_with_a_bare_escape() {
    let red = Seen::Reply(Reply::Color(ColorSlot::Palette(1), Rgb::new(0xcd, 0, 0)));
    let da1 = Seen::Reply(reply(b"\x1b[?1;2c"));
    assert_eq!(parse(b"\x1b]4;1;rgb:cdcd/0000/0000\x1b\x1b[?1;2c"), [red.clone(), da1]);
    assert_eq!(parse(b"\x1b]4;1;rgb:cdcd/0000/0000\x1bls"), [red, input(b"ls")]);
}

#[test]
fn a_cut_colour_is_no_colour_and_the_key_after_it_is_input() {
    for key in [&b"\x1b[A"[..], b"\x1b", b"\x1ba", b"\x03", b"\x18", b"\x1a", b"\r"] {
        assert_eq!(parse(&[b"\x1b]11;rgb:ffff/ffff/f", key].concat()), [MALFORMED, input(key)]);
    }
}

#[test]
fn a_dcs_without_its_terminator_is_neither_a_reply_nor_keys() {
    let da1 = Seen::Reply(reply(b"\x1b[?62c"));
    assert_eq!(parse(b"\x1bP>|kitty(0.2\x1b[?62c"), [MALFORMED, da1.clone()]);
    assert_eq!(parse(b"\x1bP>|kitty(0.2\x1b[Als\x1b[?62c"), [MALFORMED, input(b"\x1b[Als"), da1]);
    assert_eq!(parse(b"\x1bP>|kitty\x1b]11;#fff\x1b\\"), [MALFORMED, Seen::Reply(WHITE)]);
}

#[test]
fn sequences_smuggled_in_a_version_never_come_out() {
    for text in ["a\x1b[2Jb", "a\rrm -rf\r", "a\x07b", "a\x18b", "a\x1b]0;title\x07", "\x1b[?1049h"]
    {
        assert_eq!(parse(format!("\x1bP>|{text}\x1b\\").as_bytes()), [MALFORMED], "{text:?}");
    }
    let cleaned = reply("\x1bP>|a\u{9b}2J\u{202e}b\x1b\\".as_bytes());
    assert_eq!(cleaned, Reply::Version(TerminalVersion::new("a2Jb")));
    assert_eq!(
        reply(b"\x1bP>|a\x9b\x9c\x1b\\"),
        Reply::Version(TerminalVersion::new("a\u{fffd}\u{fffd}"))
    );
}

#[test]
fn strings_keep_text_that_is_not_ascii() {
    let Reply::Version(found) = reply("\x1bP>|café✓(1.0)\x1b\\".as_bytes()) else {
        unreachable!()
    };
    assert_eq!((found.name(), found.version()), ("café✓", Some("1.0")));
}

#[test]
fn versions_split_into_name_and_number() {
    for (text, name, version) in [
        ("XTerm(379)", "XTerm", Some("379")),
        ("WezTerm 20240203-110809-5046fc22", "WezTerm", Some("20240203-110809-5046fc22")),
        ("iTerm2 3.6.9", "iTerm2", Some("3.6.9")),
        ("tmux next-3.8", "tmux", Some("next-3.8")),
        ("tmux master", "tmux", Some("master")),
        ("Warp()", "Warp", None),
        ("New Term 2.0 (build 7)", "New Term", Some("2.0")),
        ("New Term(2.0)", "New Term", Some("2.0")),
        ("bare", "bare", None),
    ] {
        let found = TerminalVersion::new(text);
        assert_eq!((found.name(), found.version()), (name, version));
    }
}

#[test]
fn capabilities_are_decoded_with_controls_spelled_out() {
    let Reply::Capabilities(found) = reply(b"\x1bP1+r5463;4d73=1b5d353207\x1b\\") else {
        unreachable!()
    };
    let pairs: Vec<_> = found.iter().map(|one| (one.name.as_str(), one.value.as_deref())).collect();
    assert_eq!(pairs, [("Tc", None), ("Ms", Some("\\E]52\\007"))]);
    assert_eq!(reply(b"\x1bP0+r524742\x1b\\"), Reply::UnknownCapability(Some("RGB".into())));
    assert_eq!(reply(b"\x1bP0+r\x1b\\"), Reply::UnknownCapability(None));
    assert_eq!(reply(b"\x1bP1+r546\x1b\\"), Reply::Malformed);
}

#[test]
fn settings_and_unit_ids_are_typed() {
    assert_eq!(reply(b"\x1bP1$r4:3m\x1b\\"), Reply::Setting(Some("4:3m".into())));
    assert_eq!(reply(b"\x1bP0$r\x1b\\"), Reply::Setting(None));
    assert_eq!(reply(b"\x1bP!|7E565445\x1b\\"), Reply::UnitId("7E565445".into()));
    assert_eq!(reply(b"\x1bP1!~FFFF\x1b\\"), Reply::Other);
}

#[test]
fn kitty_graphics_is_read_although_vte_drops_it() {
    assert_eq!(reply(b"\x1b_Gi=31;OK\x1b\\"), Reply::KittyGraphics(31, Ok(())));
    assert_eq!(
        reply(b"\x1b_Gi=31;EINVAL:no\x1b\\"),
        Reply::KittyGraphics(31, Err("EINVAL:no".into()))
    );
}

#[test]
fn permission_lists_may_be_empty() {
    let Reply::AllowedOperations(names) = reply(b"\x1b]60;allowColorOps,allowWindowOps\x1b\\")
    else {
        unreachable!()
    };
    assert!(names.contains("ALLOWWINDOWOPS") && !names.contains("allowFontOps"));
    let Reply::DeniedOperations(names) = reply(b"\x1b]61\x1b\\") else { unreachable!() };
    assert_eq!(names.iter().count(), 0);
}

#[test]
fn an_osc_keeps_more_fields_and_bytes_than_vte_would() {
    let payload = "field;".repeat(500) + "end";
    assert_eq!(
        reply(format!("\x1b]777;{payload}\x07").as_bytes()),
        Reply::Osc(Osc::new(777, &*payload))
    );
}

#[test]
fn a_cursor_report_is_a_reply_only_while_awaited() {
    let mut parser = Parser::new();
    parser.expect_cursor_reports(1);
    let report = Seen::Reply(Reply::CursorPosition(Position { row: 3, column: 1 }));
    assert_eq!(parse_chunks(parser, [&b"\x1b[3;1R\x1b[1;2R"[..]]), [report, input(b"\x1b[1;2R")]);
}

#[test]
fn queries_that_come_back_as_sent_are_not_replies() {
    for query in [
        Query::PrimaryAttributes,
        Query::SecondaryAttributes,
        Query::UnitId,
        Query::Version,
        Query::CursorPosition,
        Query::Mode(Mode(2026)),
        Query::Theme,
        Query::Color(ColorSlot::Background),
        Query::Color(ColorSlot::Palette(1)),
        Query::CellSize,
        Query::TextAreaPixels,
        Query::TextAreaCells,
        Query::KittyKeyboard,
        Query::KittyGraphics,
        Query::ModifyOtherKeys,
        Query::Capability("RGB".into()),
        Query::Setting(Setting::Rendition),
        Query::DeniedWindowOperations,
        Query::Osc(Osc::new(99, "i=a:p=?;")),
        Query::Osc(Osc::new(22, "?__current__")),
    ] {
        let bytes = query.to_string().into_bytes();
        assert_eq!(parse(&bytes), [input(&bytes)], "{query:?}");
    }
}

#[test]
fn text_in_a_query_cannot_end_it() {
    assert_eq!(Query::Osc(Osc::new(7, "a\x07\x1b\\\u{9c}b")).to_string(), "\x1b]7;a\\b\x1b\\");
    assert_eq!(Query::Capability("\x1b\\".into()).to_string(), "\x1bP+q5C\x1b\\");
}
