//! Sequences, and what becomes of them where they are not supported.

use std::io::Write;

use anstyle::{AnsiColor, Effects, RgbColor, Style};
use termcap::{Mark, Profile, Selection, Switch};

use crate::harness::*;

fn profile(name: &str) -> Profile {
    Terminal::playing(name).detect()
}

#[test]
fn a_link_is_its_label_where_links_do_not_work() {
    assert_eq!(
        profile("kitty").link("file:///é", "a").to_string(),
        "\x1b]8;;file:///%C3%A9\x1b\\a\x1b]8;;\x1b\\"
    );
    assert_eq!(format!("{:>4}", profile("xterm").link("file:///", "a\x1b[")), "  a[");
    assert_eq!(profile("kitty").link(&"x".repeat(3000), "a").to_string(), "a");
}

#[test]
fn marks_carry_the_exit_code() {
    let marks = [
        Mark::PromptStart,
        Mark::PromptEnd,
        Mark::CommandStart,
        Mark::CommandEnd(None),
        Mark::CommandEnd(Some(130)),
    ];
    let written = |name| marks.map(|mark| profile(name).mark(mark).to_string()).concat();
    assert_eq!(
        written("foot"),
        ["A", "B", "C", "D", "D;130"].map(|body| format!("\x1b]133;{body}\x1b\\")).concat()
    );
    assert_eq!(written("xterm"), "");
}

#[test]
fn copying_goes_as_far_as_the_tier() {
    let copies = |name| {
        [Selection::Clipboard, Selection::Primary, Selection::Both]
            .map(|to| profile(name).copy("hi", to).to_string())
    };
    let to = |targets| format!("\x1b]52;{targets};aGk=\x1b\\");
    assert_eq!(copies("xterm-vt340"), [to("c"), to("p"), to("c") + &to("p")]);
    assert_eq!(copies("contour"), [to("c"), String::new(), to("c")]);
    assert_eq!(copies("xterm"), ["", "", ""]);
}

#[test]
fn copied_text_is_base64() {
    for (text, encoded) in
        [("", ""), ("f", "Zg=="), ("foo", "Zm9v"), ("foobar", "Zm9vYmFy"), ("\x1b\\ÿ?", "G1zDvz8=")]
    {
        assert_eq!(
            profile("kitty").copy(text, Selection::Clipboard).to_string(),
            format!("\x1b]52;c;{encoded}\x1b\\")
        );
    }
}

#[test]
fn a_mode_is_switched_off_on_drop_and_left_alone_where_unknown() {
    for (name, switch, expected) in [
        ("kitty", Switch::SynchronizedUpdate, "\x1b[?2026hx\x1b[?2026l"),
        ("tmux-3.7", Switch::ThemeNotifications, "\x1b[?2031hx\x1b[?2031l"),
        ("kitty", Switch::GraphemeClusters, "x"),
    ] {
        let mut written = Vec::new();
        profile(name).switch_on(switch, &mut written).unwrap().write_all(b"x").unwrap();
        assert_eq!(written, expected.as_bytes());
    }
}

#[test]
fn each_multiplexer_has_its_wrapping() {
    let wrapped = |name| {
        profile(name)
            .wrap_for_outer(b"\x1b]9;a\x1b\\")
            .map(|bytes| String::from_utf8(bytes).unwrap().replace('\x1b', "^"))
    };
    assert_eq!(wrapped("kitty").unwrap(), "^]9;a^\\");
    assert_eq!(wrapped("tmux-in-kitty").unwrap(), "^Ptmux;^^]9;a^^\\^\\");
    assert_eq!(wrapped("screen-in-xterm").unwrap(), "^P^^\\^P]9;a^^\\^P\\^\\");
    assert_eq!(wrapped("zellij-0.44"), None);
}

#[test]
fn styles_are_reduced_to_the_terminal() {
    let style =
        Style::new().fg_color(Some(RgbColor(0xb0, 0, 0).into())).effects(Effects::CURLY_UNDERLINE);
    assert_eq!(profile("kitty").fit_style(style), style);
    assert_eq!(
        profile("screen-in-xterm").fit_style(style),
        AnsiColor::Red.on_default().underline()
    );
    assert_eq!(profile("vt100").fit_style(style), Style::new());
}
