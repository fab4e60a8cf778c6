//! Widths, styles, and the text that is written for a terminal.

use termcap::{Feature, Need, Profile, Source};

use crate::harness::*;

const FARMER: &str = "\u{1f469}\u{200d}\u{1f33e}";

#[test]
fn widths_are_those_that_the_terminals_showed() {
    let texts =
        [FARMER, "\u{2764}\u{fe0f}", "\u{1f44d}\u{1f3fd}", "\u{1f1ef}\u{1f1f5}", "e\u{301}", "a漢"];
    for (terminal, cells) in [
        ("xterm 379", [4, 1, 4, 2, 1, 3]),
        ("kitty 0.26.5", [4, 2, 2, 2, 1, 3]),
        ("kitty 0.48.2", [2, 2, 2, 2, 1, 3]),
        ("konsole 22.12.3", [2, 1, 2, 2, 1, 3]),
        ("tmux 3.3a", [2, 1, 4, 2, 1, 3]),
        ("dvtm 0.15", [5, 2, 4, 2, 2, 3]),
    ] {
        let profile = Profile::made_up(terminal);
        assert_eq!(texts.map(|text| profile.width(text)), cells, "{terminal}");
        assert_eq!(profile.width(&texts.concat()), cells.iter().sum::<usize>(), "{terminal}");
    }
}

#[test]
fn tmux_joins_a_tone_only_to_the_emoji_on_its_list() {
    let texts = ["\u{1f44d}\u{1f3ff}", "\u{1f3c3}\u{1f3ff}", "\u{270c}"];
    for (terminal, cells) in [
        ("tmux 3.3a", [4, 4, 1]),
        ("tmux 3.5a", [2, 2, 2]),
        ("tmux 3.6", [4, 4, 2]),
        ("tmux 3.6b", [2, 4, 2]),
        ("tmux 3.8", [2, 4, 2]),
    ] {
        assert_eq!(texts.map(|text| Profile::made_up(terminal).width(text)), cells, "{terminal}");
    }
}

#[test]
fn tmux_starts_another_cell_when_one_has_no_room_for_more_bytes() {
    let family = "\u{1f468}\u{200d}\u{1f469}\u{200d}\u{1f467}\u{200d}\u{1f466}";
    let kiss =
        "\u{1f9d1}\u{1f3fb}\u{200d}\u{2764}\u{fe0f}\u{200d}\u{1f48b}\u{200d}\u{1f9d1}\u{1f3fc}";
    assert_eq!(Profile::made_up("tmux 3.5a").width(family), 4);
    assert_eq!([family, kiss].map(|text| Profile::made_up("tmux 3.8").width(text)), [2, 4]);
}

#[test]
fn with_nothing_known_the_width_is_unicodes_and_says_so() {
    let profile = Profile::made_up("kitty 0.40");
    assert_eq!((profile.width(FARMER), profile.width_source()), (2, Source::Default));
}

#[test]
fn the_database_does_not_hold_with_mode_2027_switched_off() {
    let found = Terminal::playing("foot-1.28").answering("^[?2027$p", "^[?2027;2$y").detect();
    assert_eq!(found.joined_emoji_width().value(), None);
}

#[test]
fn samples_are_written_only_on_request_in_utf_8_and_where_they_can_be_erased() {
    let measures = |mut terminal: Terminal, need| {
        let profile =
            terminal
                .detect_with(terminal.options().only(need), terminal.window(), |replies| replies);
        assert!(profile.rounds() <= 2);
        terminal.got(FARMER)
    };
    let xterm = Terminal::playing("xterm").with("LANG=C.UTF-8");
    assert!(measures(xterm.clone(), Need::WIDTHS));
    assert!(!measures(xterm.clone(), Need::DEFAULT));
    assert!(!measures(xterm.clone().with("LANG=de_DE.ISO-8859-1"), Need::WIDTHS));
    assert!(!measures(xterm.at(3, 75), Need::WIDTHS));
    assert!(!measures(Terminal::playing("tmux-3.7").with("LANG=C.UTF-8"), Need::WIDTHS));
}

#[test]
fn a_style_loses_what_the_terminal_lacks() {
    let style = anstyle::Style::new().bold().italic().strikethrough();
    assert_eq!(
        Profile::made_up("putty 0.78").fit_style(style),
        anstyle::Style::new().bold().strikethrough()
    );
    assert_eq!(Profile::made_up("kitty 0.40").fit_style(style), style);
}

#[test]
fn placeholders_need_more_than_kittys_protocol() {
    let has = |name| Terminal::playing(name).detect().feature(Feature::KittyPlaceholders).value();
    assert_eq!(
        ["kitty-0.48", "kitty", "konsole", "wezterm", "xterm"].map(has),
        [true, false, false, false, false].map(Some)
    );
}

#[test]
fn a_link_works_or_its_label_stands_alone() {
    let link = |terminal, url: &str| Profile::made_up(terminal).link(url, "label").to_string();
    assert!(
        link("wezterm 20240203", "https://example.com/a;b").contains("https://example.com/a%3Bb")
    );
    assert!(link("kitty 0.40", "https://example.com/a;b").contains("https://example.com/a;b"));
    let long = format!("https://example.com/{}", "a".repeat(1100));
    assert_eq!(link("tmux 3.5", &long), "label");
    assert!(link("kitty 0.40", &long).contains(&long));
}

#[test]
fn screen_is_handed_no_character_whose_low_byte_it_would_keep() {
    let screen = Terminal::playing("screen-in-xterm").detect();
    assert!(
        screen.wrap_for_outer(b"\x1b]2;e\x07").is_some()
            && screen.wrap_for_outer("\x1b]2;ě\x07".as_bytes()).is_none()
    );
}

/// kitty 0.26.5 gave these advances in the lab. Renamed, it has no entry to take them from.
#[test]
fn measured_widths_are_the_cursors_advances() {
    let advances =
        [(FARMER, 4), ("\u{2764}\u{fe0f}", 2), ("\u{231a}\u{fe0e}", 1), ("\u{261d}\u{1f3fd}", 1)];
    let kitty = Terminal::playing("kitty").renamed().with("LANG=C.UTF-8");
    let mut kitty =
        advances.iter().fold(kitty, |kitty, &(text, cells)| kitty.advancing(text, cells));
    let found =
        kitty.detect_with(kitty.options().only(Need::WIDTHS), kitty.window(), |replies| replies);
    let facts = [
        found.joined_emoji_width(),
        found.emoji_selector_width(),
        found.text_selector_width(),
        found.narrow_skin_tone_width(),
    ];
    assert_eq!(facts.map(|fact| fact.unwrap_or(99)), advances.map(|(_, cells)| cells));
    assert_eq!((found.width_source(), kitty.marks()), (Source::Query, vec![]));
}
