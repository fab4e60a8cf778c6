//! Replies that are false, odd, repeated or hostile.

use termcap::{Clipboard, ColorDepth, Feature, Need, Profile, Source, Status, Theme, Window};

use crate::harness::*;

/// Detects with `extra` placed before the reply at `index` in each round.
fn with_extra(name: &str, index: usize, extra: &[u8]) -> (Profile, Terminal) {
    let mut terminal = Terminal::playing(name);
    let found = terminal.detect_with(terminal.options(), terminal.window(), |mut replies| {
        if !replies.is_empty() {
            replies.insert(index.min(replies.len() - 1), extra.into());
        }
        replies
    });
    (found, terminal)
}

#[test]
fn class_62_does_not_mean_kitty() {
    let found = Terminal::playing("st").with_generic_term().answering("^[c", "^[?62;c").detect();
    assert_eq!((found.terminal().value(), found.supports(Feature::KittyGraphics)), (None, false));
    assert_eq!(found.backend().to_string(), "simple");
}

#[test]
fn sixel_is_read_from_da1() {
    for (reply, sixel) in [("^[?4;6c", false), ("^[?61;42c", false), ("^[?1;2;4c", true)] {
        assert_eq!(
            Terminal::playing("vte")
                .renamed()
                .answering("^[c", reply)
                .detect()
                .feature(Feature::Sixel)
                .value(),
            Some(sixel)
        );
    }
}

#[test]
fn silence_means_no_only_where_the_protocol_says_so() {
    let found = Terminal::playing("alacritty").renamed().detect();
    assert!(
        found.feature(Feature::KittyKeyboard).is_no()
            && found.feature(Feature::KittyGraphics).is_no()
    );
    assert_eq!(
        [Feature::SynchronizedOutput, Feature::Truecolor]
            .map(|feature| found.feature(feature).value()),
        [None; 2]
    );
}

#[test]
fn a_round_that_never_ends_denies_nothing() {
    let found = Terminal::playing("alacritty").answering("^[c", "").detect();
    assert_eq!(
        (found.status(), found.feature(Feature::KittyKeyboard).value()),
        (Status::Partial, None)
    );
}

#[test]
fn garbled_replies_give_a_profile_from_the_variables() {
    let mut kitty = Terminal::playing("kitty");
    let found = kitty.detect_with(kitty.options(), kitty.window(), |_| {
        vec![b"\x1b[?62;99999999c\x1bP>|kit\x1b]11;rgb:".to_vec()]
    });
    assert_eq!(
        (found.status(), found.terminal().source(), found.input()),
        (Status::Timeout, Source::Env, &b""[..])
    );
}

#[test]
fn a_failed_xtgettcap_takes_nothing_away() {
    for terminal in
        [Terminal::playing("kitty").with_generic_term(), Terminal::playing("kitty").renamed()]
    {
        assert_eq!(terminal.clone().detect().color_depth().value(), Some(ColorDepth::Truecolor));
    }
}

#[test]
fn an_unknown_terminal_shows_its_depth_by_xtgettcap() {
    let depth = |terminal: Terminal| terminal.with("TERM=xterm").detect().color_depth();
    let foot = depth(Terminal::playing("foot").renamed());
    assert_eq!((foot.value(), foot.source()), (Some(ColorDepth::Truecolor), Source::Query));
    let indexed =
        Terminal::playing("mlterm").renamed().answering("^P+q524742^\\", "^P1+r524742=2D31^\\");
    assert_eq!(depth(indexed).value(), Some(ColorDepth::Ansi256));
}

#[test]
fn the_colours_outrank_the_theme_report_and_both_outrank_colorfgbg() {
    let theme = |terminal: Terminal| terminal.with("COLORFGBG=0;15").detect().theme().value();
    assert_eq!(
        theme(Terminal::playing("xterm").answering("^[?996n", "^[?997;1n")),
        Some(Theme::Light)
    );
    assert_eq!(
        theme(Terminal::playing("putty").answering("^[?996n", "^[?997;1n")),
        Some(Theme::Dark)
    );
    assert_eq!(theme(Terminal::playing("kitty")), Some(Theme::Dark));
    assert_eq!(theme(Terminal::playing("putty")), Some(Theme::Light));
}

#[test]
fn the_background_is_judged_against_the_text() {
    let theme = |text: &str| {
        Terminal::playing("xterm")
            .answering("^]10;?^\\", text)
            .answering("^]11;?^\\", "^]11;#999999^\\")
            .detect()
            .theme()
    };
    assert_eq!(
        [theme("^]10;#ffffff^\\"), theme("^]10;#000000^\\"), theme("")]
            .map(|theme| theme.to_string()),
        ["dark", "light", "light"]
    );
}

#[test]
fn a_cut_or_transparent_colour_gives_no_colour() {
    let cut = Terminal::playing("kitty").answering("^]11;?^\\", "^]11;rgb:ffff/ffff/f^[A").detect();
    assert_eq!((cut.background().value(), cut.input()), (None, &b"\x1b[A"[..]));
    let clear = Terminal::playing("urxvt")
        .answering("^]11;?^\\", "^]11;rgba:0000/0000/0000/cccc^")
        .detect();
    assert_eq!((clear.background().value(), clear.input()), (None, &b""[..]));
}

#[test]
fn a_dcs_without_its_end_does_not_hide_da1() {
    let (found, _) = with_extra("kitty", usize::MAX, b"\x1bP1+r5247");
    assert_eq!(
        (found.status(), found.input(), found.elapsed()),
        (Status::Complete, &b""[..], ms(0))
    );
}

#[test]
fn false_sizes_never_reach_the_profile() {
    let tmux = Terminal::playing("tmux-in-xterm").with("TERMCAP_TABLE=0").detect();
    assert_eq!((tmux.columns().value(), tmux.rows().value()), (Some(80), Some(23)));
    for variables in ["", "TERMCAP_TABLE=0"] {
        let putty = Terminal::playing("putty").with(variables).answering("^[14t", "").detect();
        assert_eq!((putty.cell_width().value(), putty.pixel_width().value()), (None, None));
    }
}

#[test]
fn the_cells_own_size_outranks_the_text_area() {
    // The kernel has 71 columns and 639 pixels, so an area of 900 is some other window's.
    let found = Terminal::playing("kitty").answering("^[14t", "^[4;900;900t").detect();
    assert_eq!((found.cell_width().value(), found.pixel_width().value()), (Some(9), Some(639)));
}

#[test]
fn repeated_replies_end_no_round_early() {
    let expected = facts(&Terminal::playing("xterm").detect());
    let mut xterm = Terminal::playing("xterm");
    let mut earlier = Vec::new();
    let whole_round = xterm.detect_with(xterm.options(), xterm.window(), |replies| {
        [std::mem::replace(&mut earlier, replies.clone()), replies].concat()
    });
    assert_eq!(facts(&whole_round), expected);
    for index in [1, 3] {
        assert_eq!(
            facts(&with_extra("xterm", index, b"\x1b[?64;1;2;6;9;15;16;17;18;21;22;28c").0),
            expected
        );
    }
}

#[test]
fn da1_in_answer_to_da2_ends_no_round_early() {
    assert_eq!(
        Terminal::playing("st").answering("^[>c", "^[?6c").detect().theme().value(),
        Some(Theme::Dark)
    );
}

#[test]
fn shift_f3_among_cursor_reports_is_input_and_moves_nothing() {
    for (name, index) in [("kitty", 0), ("kitty", 2), ("st", 0)] {
        let (found, terminal) = with_extra(name, index, b"a\x1b[1;2Rb");
        assert_eq!((found.input(), terminal.marks()), (&b"a\x1b[1;2Rb"[..], vec![]));
    }
    let mut putty = Terminal::playing("putty").with("TERMCAP_TABLE=0").at(1, 9);
    let mut key = Some(b"\x1b[1;2R".to_vec());
    let found = putty.detect_with(putty.options(), putty.window(), |replies| {
        key.take().into_iter().chain(replies).collect()
    });
    assert_eq!((found.input(), putty.marks()), (&b"\x1b[1;2R"[..], vec![]));
}

#[test]
fn shift_f3_is_input_while_no_report_is_awaited() {
    let mut probe = Terminal::playing("kitty").options().only(Need::THEME).probe(Window::default());
    probe.step(ms(0));
    probe.feed(b"\x1b[1;2R\x1b[?62;c");
    assert_eq!(probe.finish().input(), b"\x1b[1;2R");
}

#[test]
fn a_hostile_version_reaches_nobody() {
    for text in [
        "evil^[2J(1.0)".into(),
        "evil\u{9b}2J(1\u{90})".into(),
        "x".repeat(1 << 20),
        "x".repeat(100),
    ] {
        let found = Terminal::playing("kitty")
            .with_generic_term()
            .answering("^[>0q", &format!("^P>|{text}^\\"))
            .detect();
        assert_eq!(
            (&*found.terminal().value().unwrap(), found.version().value(), found.input()),
            ("kitty", None, &b""[..])
        );
    }
}

#[test]
fn the_reply_wins_over_a_marker() {
    let found = Terminal::playing("xterm")
        .with("KITTY_WINDOW_ID=1 TMUX=/a,1,0 TERM_PROGRAM=tmux TERM_PROGRAM_VERSION=3.4")
        .detect();
    assert_eq!(
        [found.terminal(), found.version(), found.multiplexer()].map(|fact| fact.to_string()),
        ["xterm", "379", "unknown"]
    );
}

#[test]
fn replies_that_fit_several_rows_name_none() {
    assert_eq!(Terminal::playing("st").with_generic_term().detect().terminal().value(), None);
    // Many terminals copy xterm's DA2, and inherit its marker.
    assert_eq!(
        Terminal::playing("xterm")
            .answering("^[>0q", "")
            .answering("^[>c", "^[>41;330;0c")
            .detect()
            .terminal()
            .value(),
        None
    );
}

#[test]
fn an_old_konsole_is_told_from_qterminal_by_its_version() {
    let id = |marker| Terminal::playing("qterminal").with(marker).detect().terminal().to_string();
    assert_eq!(
        [id("KONSOLE_VERSION=211203"), id("KONSOLE_VERSION=221203")],
        ["konsole", "qterminal"]
    );
}

#[test]
fn a_newer_version_outranks_its_entry() {
    let found = Terminal::playing("vte")
        .answering("^[?u", "^[?0u")
        .answering("^[c", "^[?65;1;4;52c")
        .detect();
    assert!(
        [Feature::KittyKeyboard, Feature::Sixel, Feature::ClipboardWrite]
            .iter()
            .all(|&feature| found.supports(feature))
    );
}

#[test]
fn the_clipboard_has_three_tiers() {
    let tier = |terminal: Terminal| terminal.clone().detect().clipboard().value().unwrap();
    let xterm = || Terminal::playing("xterm");
    assert_eq!(tier(xterm()), Clipboard::None);
    assert_eq!(
        tier(xterm().answering("^]61;allowWinOps^\\", "^]61;GetSelection^\\")),
        Clipboard::Primary
    );
    assert_eq!(tier(xterm().answering("^]61;allowWinOps^\\", "^]61^\\")), Clipboard::Primary);
    assert_eq!(
        tier(xterm().renamed().answering("^]61;allowWinOps^\\", "^]61^\\")),
        Clipboard::None
    );
    assert_eq!(
        tier(Terminal::playing("vte").renamed().answering("^[c", "^[?62;52;c")),
        Clipboard::Clipboard
    );
    assert_eq!(
        tier(Terminal::playing("kitty").answering("^[>0q", "^P>|kitty(0.43.0)^\\")),
        Clipboard::None
    );
}

#[test]
fn an_unknown_terminal_that_answers_osc_99_has_notifications() {
    let found = Terminal::playing("kitty")
        .renamed()
        .answering("^]99;i=termcap:p=?;^\\", "^]99;i=termcap:p=?;p=title^\\")
        .detect();
    assert_eq!(found.feature(Feature::Notifications).source(), Source::Query);
    assert!(
        found.supports(Feature::NotifyOsc99)
            && found.feature(Feature::NotifyOsc9).value().is_none()
    );
}
