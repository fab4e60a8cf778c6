//! The widths of real text. The expected values are cursor advances from the lab, unless a test says otherwise.

use proptest::prelude::*;
use termcap::{Feature, Need, Profile, Source, UnicodeVersion};

use crate::harness::*;

const CONJUNCT: &str = "\u{938}\u{94d}\u{924}\u{94d}\u{930}\u{940}";

#[test]
fn indic_clusters_take_what_each_terminal_gives_them() {
    let texts = [
        "\u{915}\u{93e}",
        "\u{995}\u{9be}",
        CONJUNCT,
        "\u{915}\u{93e}\u{903}",
        "\u{915}\u{94d}\u{200d}\u{937}",
    ];
    for (terminal, cells) in [
        ("kitty 0.48", [1, 1, 1, 1, 1]),
        ("foot 1.28", [1, 1, 2, 1, 2]),
        ("konsole 26.8", [2, 2, 4, 2, 2]),
        ("xterm 412", [2, 2, 4, 3, 2]),
        ("tmux 3.8", [2, 2, 4, 3, 1]),
    ] {
        assert_eq!(texts.map(|text| Profile::made_up(terminal).width(text)), cells, "{terminal}");
    }
    // Konsole gives no cell to a spacing mark after another mark, even across a cluster's end.
    assert_eq!(
        Profile::made_up("konsole 26.8")
            .width("\u{1014}\u{103a}\u{1021}\u{101b}\u{1031}\u{1038}\u{1000}\u{102d}\u{102f}"),
        5
    );
}

#[test]
fn a_character_that_is_newer_than_the_terminal_takes_one_cell() {
    let texts = ["\u{1f971}", "\u{1fae0}", "\u{1fae9}", "\u{2630}", "\u{1faeb}"];
    for (terminal, version, cells) in [
        ("vscode 1.139", UnicodeVersion::V12_0, [2, 1, 1, 1, 1]),
        ("konsole 26.8", UnicodeVersion::V15_0, [2, 2, 1, 1, 1]),
        ("kitty 0.48", UnicodeVersion::V17_0, [2, 2, 2, 2, 1]),
    ] {
        let profile = Profile::made_up(terminal);
        assert_eq!(
            (profile.unicode_version().value(), texts.map(|it| profile.width(it))),
            (Some(version), cells)
        );
    }
}

#[test]
fn the_unicode_version_is_measured_with_the_other_samples() {
    let wide = ["\u{1f971}", "\u{1f972}", "\u{1fae0}"].map(|text| (text, 2));
    let narrow =
        ["\u{1fae8}", "\u{2ffc}", "\u{1fae9}", "\u{1faea}", "\u{1faeb}"].map(|text| (text, 1));
    let xterm = Terminal::playing("xterm").with("LANG=C.UTF-8");
    let mut xterm = wide
        .iter()
        .chain(&narrow)
        .fold(xterm, |xterm, &(text, cells)| xterm.advancing(text, cells));
    let found =
        xterm.detect_with(xterm.options().only(Need::WIDTHS), xterm.window(), |replies| replies);
    assert_eq!(
        (found.unicode_version().to_string(), found.unicode_version().source()),
        ("14.0".into(), Source::Query)
    );
    assert_eq!((found.rounds(), xterm.marks()), (2, vec![]));
}

/// The first of each pair is a sample, and the second a text that it stands for.
#[test]
fn rarer_samples_set_the_widths_of_their_kind() {
    for (terminal, (sample, measured), (text, cells)) in [
        ("Neovim 0.12", ("\u{1f321}", 2), ("\u{1f573}", 2)),
        ("Neovim 0.12", ("\u{644}\u{627}", 1), ("\u{644}\u{644}\u{622}\u{628}\u{627}\u{621}", 5)),
        ("kitty 0.48", ("\u{1000}\u{102c}", 1), ("\u{100a}\u{103a}\u{1038}", 1)),
        ("QTerminal 2.4", ("\u{1100}\u{1161}", 3), ("\u{1107}\u{1165}\u{11b8}", 4)),
    ] {
        let played = Terminal::playing("xterm").with("LANG=C.UTF-8").advancing(CONJUNCT, 4);
        let mut played = played.advancing(sample, measured);
        let options = played.options().only(Need::WIDTHS);
        let found = played.detect_with(options, played.window(), |replies| replies);
        assert_eq!(found.width(text), cells, "{terminal}: {text}");
    }
}

/// These are ucs-detect's measurements.
/// The cells are how far the cursor moved in each version.
#[test]
fn each_version_of_tmux_joins_emoji_in_its_own_way() {
    let texts = [
        "\u{1f469}\u{200d}\u{1f33e}",
        "1\u{fe0f}\u{20e3}",
        "\u{261d}\u{1f3fd}",
        "\u{1f468}\u{1f3fc}\u{200d}\u{1f91d}\u{200d}\u{1f468}\u{1f3fb}",
    ];
    for (terminal, cells) in [
        ("tmux 3.2a", [4, 1, 3, 10]),
        ("tmux 3.3", [2, 1, 3, 6]),
        ("tmux 3.4", [2, 2, 2, 4]),
        ("tmux 3.5a", [2, 2, 2, 4]),
        ("tmux 3.6a", [2, 2, 4, 2]),
    ] {
        assert_eq!(texts.map(|text| Profile::made_up(terminal).width(text)), cells, "{terminal}");
    }
}

#[test]
fn terminals_that_cannot_be_run_here_have_listed_widths() {
    let texts = [
        "\u{1f469}\u{200d}\u{1f33e}",
        "\u{1f469}\u{1f3fd}\u{200d}\u{1f33e}",
        "\u{2764}\u{fe0f}",
        "\u{995}\u{9be}",
    ];
    for (terminal, cells) in [
        ("apple-terminal 488", [5, 7, 1, 2]),
        ("warp 0.2026.8", [5, 7, 2, 1]),
        ("windows-terminal 1.24", [2, 2, 2, 2]),
        ("ghostty 1.3.1", [2, 2, 2, 2]),
        ("wezterm 20260716", [2, 2, 1, 1]),
    ] {
        let profile = Profile::made_up(terminal);
        assert_eq!(
            (texts.map(|it| profile.width(it)), profile.keycap_width().value()),
            (cells, None),
            "{terminal}"
        );
    }
    assert_eq!(Profile::made_up("iterm2 3.7.2").width("\u{1f1ef}\u{1f1f5}"), 4);
}

#[test]
fn escape_sequences_take_no_cells_and_are_never_split() {
    let link = "\x1b]8;;https://example.com/é\x1b\\";
    let text = format!("\x1b[1;38:5:9m{link}ab\x1b]8;;\x07\x1b(B\x1b_Gi=1\x1b\\漢\x1b[m");
    for profile in ["kitty 0.48", "kitty 0.40"].map(Profile::made_up) {
        assert_eq!(profile.width(&text), 4);
        assert_eq!(profile.truncate(&text, 1), format!("\x1b[1;38:5:9m{link}a"));
        assert_eq!(profile.truncate(&text, 3), &text[..text.find('漢').unwrap()]);
        assert_eq!(
            ["a\x1b]0;never ends", "a\x1b[1;", "\x1b]0;cut\x1b[mé", "\x1b[1é"]
                .map(|it| profile.width(it)),
            [1; 4]
        );
    }
}

/// With time that grew as the square of the length, this would not end.
#[test]
fn a_megabyte_of_one_cluster_or_one_sequence_is_measured() {
    for (start, unit) in [
        ("e", "\u{301}"),
        ("", "\u{1f1ef}"),
        ("\u{915}", "\u{94d}\u{200d}\u{915}"),
        ("\x1b]", "a"),
        ("", "\x1b["),
        ("", "\x1b]"),
    ] {
        let text = start.to_owned() + &unit.repeat(1_000_000 / unit.len());
        for profile in ["tmux 3.8", "kitty 0.40"].map(Profile::made_up) {
            assert_eq!(profile.truncate(&text, usize::MAX).len(), text.len());
        }
    }
}

#[test]
fn glyphs_are_known_only_where_the_font_does_not_matter() {
    let glyphs = |profile: &Profile| {
        [Feature::Braille, Feature::Octants, Feature::NerdFont]
            .map(|it| profile.feature(it).value())
    };
    assert_eq!(glyphs(&Profile::made_up("kitty 0.48")), [Some(true); 3]);
    assert_eq!(glyphs(&Profile::made_up("kitty 0.26.5")), [Some(true), None, None]);
    assert_eq!(glyphs(&Terminal::playing("linux").detect()), [Some(false); 3]);
    assert_eq!(
        glyphs(&Terminal::playing("xterm").with("TERMCAP_FORCE=nerd_font").detect()),
        [None, None, Some(true)]
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn clusters_width_and_truncate_agree(text in "[a ;m\\[\\]\\\\\x1b\x07\r\n漢لا\u{301}\u{200d}\u{fe0f}\u{915}\u{94d}\u{93e}\u{1f469}\u{1f3fd}\u{1f1ef}]{0,24}", cells in 0..12usize) {
        for profile in ["kitty 0.48", "kitty 0.40", "tmux 3.8", "konsole 26.8"].map(Profile::made_up) {
            let (pieces, widths): (String, Vec<_>) = profile.clusters(&text).unzip();
            prop_assert_eq!((&pieces, widths.iter().sum::<usize>()), (&text, profile.width(&text)));
            let cut = profile.truncate(&text, cells);
            prop_assert!(text.starts_with(cut) && profile.width(cut) <= cells);
            prop_assert_eq!(cut == text, profile.width(&text) <= cells);
        }
    }
}
