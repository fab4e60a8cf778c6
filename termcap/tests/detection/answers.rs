//! Replies and variables that mislead, and the right answer for each.

use serde_json::{Value, json};
use termcap::{Feature, Features, Profile, Question};

use crate::harness::*;

#[track_caller]
fn expect(profile: Profile, expected: Value) {
    let found = facts(&profile);
    for (key, expected) in expected.as_object().unwrap() {
        assert_eq!(value(&found, key), expected, "{key}");
    }
}

#[test]
fn the_desktops_theme_does_not_outrank_the_colours() {
    let ghostty = Terminal::playing("ghostty").answering("^[?996n", "^[?997;2n");
    expect(ghostty.clone().detect(), json!({"theme": "dark"}));
    let mut grey =
        ghostty.answering("^]10;?^\\", "^]10;#808080^\\").answering("^]11;?^\\", "^]11;#7d7d7d^\\");
    expect(grey.detect(), json!({"theme": "light"}));
}

#[test]
fn replies_outrank_a_term_that_understates() {
    for (name, term) in [
        ("vte", "vt220"),
        ("kitty", "vt220"),
        ("xterm", "vt220"),
        ("xterm", "vt100"),
        ("foot", "vt102"),
    ] {
        let mut terminal =
            Terminal::playing(name).over_ssh().with(&format!("TERM={term} COLORTERM=truecolor"));
        expect(
            terminal.detect(),
            json!({"terminal": name, "color_depth": "truecolor", "use_color": true}),
        );
    }
    let mut real = Terminal::playing("vt220").with("COLORTERM=truecolor");
    expect(real.detect(), json!({"terminal": "vt220", "use_color": false}));
    assert_eq!(real.marks(), [""; 0]);

    let mut emacs = Terminal::playing("xterm").over_ssh().with("TERM=dumb-emacs-ansi");
    expect(emacs.detect(), json!({"color_depth": "basic", "use_color": true}));
    assert_eq!(emacs.received, "");
}

#[test]
fn the_entry_limits_a_term_that_overstates() {
    expect(unasked("TERM=linux-256color COLORTERM=truecolor"), json!({"color_depth": "basic"}));
}

#[test]
fn an_inherited_variable_does_not_name_a_terminal_that_passed_over_its_name() {
    for (name, marker) in [
        ("dvtm", "KITTY_WINDOW_ID=1"),
        ("emacs-term", "KITTY_WINDOW_ID=1"),
        ("eat", "WEZTERM_PANE=0"),
    ] {
        expect(
            Terminal::playing(name).with(marker).detect(),
            json!({"terminal": name, "hyperlinks": null}),
        );
    }
    expect(
        Terminal::playing("dvtm").with_generic_term().with("KITTY_WINDOW_ID=1").detect(),
        json!({"terminal": null}),
    );
}

#[test]
fn a_relays_replies_are_not_the_terminals() {
    let behind = |variables| Terminal::playing("conpty").with(variables).detect();
    expect(
        behind("TERM_PROGRAM=vscode TERM_PROGRAM_VERSION=1.105.0"),
        json!({"terminal": "vscode", "hyperlinks": true}),
    );
    expect(
        behind("TERM_PROGRAM=mintty TERM_PROGRAM_VERSION=3.8.1"),
        json!({"terminal": "mintty", "sixel": false}),
    );
    expect(
        behind("TERM_PROGRAM=WarpTerminal"),
        json!({"terminal": "warp", "iterm2_images": false}),
    );
    expect(behind("WT_SESSION=1"), json!({"terminal": "windows-terminal"}));
    expect(
        Terminal::playing("vscode").answering("^[c", "^[?61;4c").detect(),
        json!({"sixel": null}),
    );
}

#[test]
fn pixel_sizes_that_are_not_the_cells_are_not_believed() {
    let with_pixels = |mut terminal: Terminal, [width, height]: [u16; 2]| {
        terminal.detect_with(
            terminal.options(),
            terminal.window().with_pixels(width, height),
            |replies| replies,
        )
    };
    let iterm2 = Terminal::playing("iterm2").sized(80, 25).answering("^[14t", "^[4;425;560t");
    expect(with_pixels(iterm2, [1120, 850]), json!({"cell_width": 14, "cell_height": 34}));
    let tmux = Terminal::playing("tmux-3.7")
        .answering("^[16t", "^[6;32;16t")
        .answering("^[14t", "^[4;768;1280t");
    expect(with_pixels(tmux, [1280, 768]), json!({"cell_width": null, "pixel_width": null}));
    let through_windows_ssh = Terminal::playing("xterm").sized(120, 30);
    expect(with_pixels(through_windows_ssh, [640, 480]), json!({"cell_width": null}));
}

#[test]
fn a_version_that_makes_no_sense_never_gives_a_no() {
    for (program, feature) in [
        ("WezTerm", Feature::StyledUnderlines),
        ("iTerm.app", Feature::Hyperlinks),
        ("Apple_Terminal", Feature::Truecolor),
        ("vscode", Feature::ClipboardWrite),
    ] {
        for version in
            ["0-unstable-2026-03-31", "0", "main", "3f2a9c1", "99999999999999999999", "0.0.0"]
        {
            let profile = unasked(&format!(
                "TERM=xterm-256color TERM_PROGRAM={program} TERM_PROGRAM_VERSION={version}"
            ));
            assert!(!profile.feature(feature).is_no(), "{program} {version}");
        }
    }
    expect(
        unasked("TERM_PROGRAM=WezTerm TERM_PROGRAM_VERSION=0-unstable-2026-03-31"),
        json!({"sixel": true}),
    );
}

#[test]
fn a_no_holds_only_as_far_as_it_was_checked() {
    let overline = |version| Profile::made_up(version).feature(Feature::Overline).value();
    assert_eq!(
        ["kitty 0.26.5", "kitty 0.48.9", "kitty 0.60"].map(overline),
        [Some(false), Some(false), None]
    );
    let shapes = |version| Profile::made_up(version).feature(Feature::PointerShapes).value();
    assert_eq!(
        ["konsole 22.12.3", "konsole 24.2", "konsole 26.8"].map(shapes),
        [Some(false), None, Some(true)]
    );
}

#[test]
fn without_a_version_the_oldest_in_use_stands_in() {
    for variables in [
        "TERM=xterm-kitty",
        "TERM=alacritty",
        "WT_SESSION=1",
        "TERM_PROGRAM=vscode",
        "TERM_PROGRAM=zed",
        "TERM=foot",
        "DOMTERM=1",
    ] {
        expect(unasked(variables), json!({"hyperlinks": true, "color_depth": "truecolor"}));
    }
    expect(unasked("TERM=xterm-kitty"), json!({"kitty_graphics": true}));
    expect(
        unasked("TERM_PROGRAM=vscode TERM_PROGRAM_VERSION=1.105.1"),
        json!({"styled_underlines": true, "shell_integration": true}),
    );
    expect(
        unasked("TERM_PROGRAM=vscode TERM_PROGRAM_VERSION=0.45.2 CURSOR_TRACE_ID=a"),
        json!({"hyperlinks": true, "shell_integration": true}),
    );
    for name in ["putty", "mosh-in-xterm", "urxvt"] {
        expect(Terminal::playing(name).detect(), json!({"truecolor": true}));
    }
}

#[test]
fn cells_follow_the_version() {
    let apple = |version| {
        unasked(&format!(
            "TERM=xterm-256color TERM_PROGRAM=Apple_Terminal TERM_PROGRAM_VERSION={version}"
        ))
    };
    expect(apple("455.1"), json!({"truecolor": false, "bracketed_paste": true}));
    expect(apple("465"), json!({"color_depth": "truecolor"}));
    let warp = |version| {
        unasked(&format!(
            "TERM_PROGRAM=WarpTerminal TERM_PROGRAM_VERSION=v0.{version}.08.15.stable_01"
        ))
    };
    expect(warp("2026.08.19"), json!({"hyperlinks": true}));
    expect(unasked("TERM_PROGRAM=WarpTerminal OS=Windows_NT"), json!({"iterm2_images": false}));
    expect(warp("2026.03.04"), json!({"hyperlinks": false}));
}

/// Both faults are in its VT100Terminal.m. ucs-detect saw 3.6.9 ignore the theme query, and 3.7.2 answer it.
#[test]
fn iterm2_denies_pixel_mouse_reports_and_answers_the_theme_query_only_from_3_7() {
    for (version, pixel_mouse, theme) in [("3.6.9", None, false), ("3.7.2", Some(true), true)] {
        let found = Terminal::playing("iterm2")
            .answering("^[>0q", &format!("^P>|iTerm2 {version}^\\"))
            .answering("^[?1016$p", "^[?1016;4$y")
            .detect();
        assert_eq!(found.feature(Feature::PixelMouse).value(), pixel_mouse, "{version}");
        assert_eq!(found.answers(Question::Theme), Some(theme), "{version}");
    }
}

#[test]
fn spellings_do_not_matter() {
    for locale in ["cs_CZ.iso88592", "cs_CZ.ISO8859-2", "cs_CZ.ISO-8859-2@euro"] {
        expect(unasked(&format!("LANG={locale}")), json!({"charset": "ISO-8859-2"}));
    }
    for service in
        ["JENKINS_URL=http://ci", "TEAMCITY_VERSION=2025.1", "GITLAB_CI=true", "BUILDKITE=true"]
    {
        expect(unasked(service), json!({"ci": true}));
    }
}

#[test]
fn links_can_be_forced_either_way() {
    expect(unasked("TERM=xterm FORCE_HYPERLINK=1"), json!({"hyperlinks": true}));
    expect(unasked("TERM=xterm-kitty FORCE_HYPERLINK=0"), json!({"hyperlinks": false}));
}

#[test]
fn the_common_terminals_leave_at_most_three_features_unknown() {
    // A fixture lists only the modes whose reply a source shows. The terminal answers for the rest.
    let modes: Features = "left_right_margins,pixel_mouse,synchronized_output,grapheme_clusters,theme_notifications,in_band_resize,clipboard_mime".parse().unwrap();
    // Glyphs depend on the user's font, and no source dates mode 2033 in a terminal that is not asked.
    let undecidable: Features =
        "braille,sextants,octants,powerline,nerd_font,visibility_reports".parse().unwrap();
    let newer_vscode = Terminal::playing("vscode").with("TERM_PROGRAM_VERSION=1.138.0");
    let warp =
        Terminal::playing("warp").answering("^[>0q", "^P>|Warp(v0.2026.08.19.08.15.stable_01)^\\");
    let rest = ["vscode", "windows-terminal", "iterm2", "ghostty", "jediterm", "wezterm"]
        .map(Terminal::playing);
    for mut terminal in rest.into_iter().chain([newer_vscode, warp]) {
        let profile = terminal.detect();
        let is_asked = profile.answers(Question::Modes) == Some(true)
            && profile.terminal().to_string() != "warp";
        let open = Features::ALL
            - Feature::Notifications
            - undecidable
            - if is_asked { modes } else { Features::NONE };
        let unknown: Vec<_> =
            open.iter().filter(|&feature| profile.feature(feature).value().is_none()).collect();
        // VS Code's clipboard depends on its build, and its progress on a setting.
        let most = if profile.terminal().to_string() == "vscode" { 4 } else { 3 };
        assert!(unknown.len() <= most, "{}: {unknown:?}", profile.terminal());
    }
}
