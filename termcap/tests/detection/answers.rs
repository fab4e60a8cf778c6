//! Replies and variables that mislead, and the right answer for each.

use serde_json::json;
use termcap::{Feature, Features, Profile, Question};

use crate::harness::*;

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
        assert!(unknown.len() <= 3, "{}: {unknown:?}", profile.terminal());
    }
}

#[test]
fn a_forks_version_is_not_vs_codes() {
    let with = |version| format!("TERM_PROGRAM=vscode TERM_PROGRAM_VERSION={version}");
    for version in ["0.45.2", "1.7.52", "2.6.21"] {
        expect(
            unasked(&with(version)),
            json!({"version": null, "hyperlinks": true, "notify_osc9": false, "sextants": null}),
        );
    }
    expect(unasked(&with("1.105.1")), json!({"version": "1.105.1"}));
}

#[test]
fn only_the_desktop_build_of_vs_code_is_known_to_copy() {
    let desktop = Terminal::playing("vscode").with("TERM_PROGRAM_VERSION=1.147.0");
    expect(desktop.clone().detect(), json!({"clipboard": "clipboard"}));
    expect(desktop.with("VSCODE_PROXY_URI=1").detect(), json!({"clipboard_write": null}));
}

#[test]
fn alacritty_has_a_primary_selection_only_on_x11_and_wayland() {
    for (variable, expected) in [
        ("DISPLAY=:0", json!(true)),
        ("OS=Windows_NT", json!(false)),
        ("__CFBundleIdentifier=org.alacritty", json!(false)),
        ("SSH_TTY=/dev/pts/1", json!(null)),
    ] {
        let found = Terminal::playing("alacritty").with(variable).detect();
        expect(found, json!({"primary_selection": expected}));
    }
    let behind_conpty = Terminal::playing("conpty").with("ALACRITTY_WINDOW_ID=1").detect();
    expect(behind_conpty, json!({"primary_selection": false}));
}

#[test]
fn apple_terminal_is_as_its_screenshots_show() {
    expect(
        unasked("TERM_PROGRAM=Apple_Terminal TERM_PROGRAM_VERSION=470.2"),
        json!({"styled_underlines": true, "strikethrough": false, "overline": false, "kitty_graphics": false}),
    );
}

#[test]
fn swiftterms_name_is_read_in_each_form_and_it_is_not_made_to_scroll() {
    for (reply, version) in [
        ("SwiftTerm:", json!(null)),
        ("SwiftTerm-main+cb3c863:", json!(null)),
        ("SwiftTerm 1.20.0-main+cb3c863:", json!("1.20.0")),
    ] {
        let mut terminal =
            Terminal::playing("swiftterm").answering("^[>0q", &format!("^P>|{reply}^\\"));
        expect(terminal.detect(), json!({"terminal": "swiftterm", "version": version}));
        assert!(!terminal.got("^[?1;1;0S"));
    }
}

#[test]
fn the_desktop_names_only_a_terminal_that_nothing_else_does() {
    let on_cosmic = |name| Terminal::playing(name).with("XDG_CURRENT_DESKTOP=COSMIC").detect();
    for name in ["alacritty", "zed", "foot"] {
        expect(on_cosmic(name), json!({"terminal": name}));
    }
    expect(unasked("XDG_CURRENT_DESKTOP=COSMIC"), json!({"terminal": null}));
}

#[test]
fn ghostel_is_not_taken_for_ghostty() {
    let ghostel = Terminal::playing("ghostel");
    let from_env = ghostel.options().without_probe().probe(ghostel.window()).finish();
    expect(from_env, json!({"terminal": "ghostel", "clipboard_write": null}));
    expect(ghostel.over_ssh().detect(), json!({"terminal": "ghostel"}));
}

#[test]
fn a_terminal_that_always_reads_utf8_needs_no_locale() {
    let detect = |name, variables| Terminal::playing(name).over_ssh().with(variables).detect();
    expect(detect("kitty", "TERM=xterm"), json!({"unicode": true}));
    expect(detect("kitty", "LC_ALL=C"), json!({"unicode": false}));
    expect(detect("urxvt", ""), json!({"unicode": cfg!(windows)}));
}

#[test]
fn term_features_tells_of_progress() {
    expect(unasked("TERM_FEATURES=T3PNo"), json!({"progress": true}));
}

#[test]
fn warp_gives_a_joiner_no_cell_from_october_2026() {
    let farmer = |version| Profile::made_up(version).joined_emoji_width().value();
    assert_eq!(["warp 0.2026.07.22", "warp 0.2026.10.14"].map(farmer), [Some(5), Some(4)]);
}

#[cfg(feature = "anstyle")]
#[test]
fn windows_console_is_sent_no_underline_colour_that_it_would_misread() {
    let style =
        anstyle::Style::new().underline().underline_color(Some(anstyle::Ansi256Color(5).into()));
    let keeps = |found: Profile| found.fit_style(style).get_underline_color().is_some();
    assert!(keeps(Terminal::playing("alacritty").detect()));
    assert!(!keeps(Terminal::playing("conpty").with("ALACRITTY_WINDOW_ID=1").detect()));
    assert!(!keeps(Terminal::playing("windows-terminal").detect()));
    for system in ["OS=Windows_NT", "WSL_DISTRO_NAME=Debian"] {
        assert!(!keeps(unasked(&format!("TERM=alacritty {system}"))), "{system}");
        // A later ConPTY passes everything through, so the terminal itself answers.
        assert!(keeps(Terminal::playing("alacritty").with(system).detect()), "{system}");
    }
}

/// Alacritty never answers the query for the cell's size, which ConPTY forwards before the keyboard's.
#[test]
fn an_old_conpty_is_not_waited_for_after_its_last_late_reply() {
    let mut conpty = Terminal::playing("conpty")
        .with("ALACRITTY_WINDOW_ID=1")
        .sized(100, 35)
        .answering("^[18t", "^[8;35;100t")
        .answering("^[14t", "^[4;595;800t")
        .answering("^[?u", "^[?0u");
    for exchange in conpty.fixture["exchanges"].as_array_mut().unwrap() {
        exchange["late"] =
            (exchange["query"] == "\x1b[14t" || exchange["query"] == "\x1b[?u").into();
    }
    let found = conpty.detect();
    assert_eq!(serde_json::to_value(&found).unwrap()["probe"]["micros"], 0);
    expect(found, json!({"cell_height": 17, "kitty_keyboard": true}));
}

#[test]
fn iterm2s_largest_sixel_image_gives_its_cell() {
    let iterm2 = Terminal::playing("iterm2").answering("^[14t", "^[4;462;587t");
    // It counts no more than 255 columns.
    for (columns, reply) in [(80, "^[?2;0;560;425S"), (300, "^[?2;0;1785;425S")] {
        let mut terminal = iterm2.clone().sized(columns, 25).answering("^[?2;1;0S", reply);
        let options = terminal.options().only(termcap::Need::PIXEL_SIZE);
        let found = terminal.detect_with(options, termcap::Window::new(columns, 25), |it| it);
        expect(found, json!({"cell_width": 7, "cell_height": 17, "pixel_width": columns * 7}));
    }
    let mut foot = Terminal::playing("foot");
    foot.detect();
    assert!(!foot.got("^[?2;1;0S"));
}

#[test]
fn tabby_has_links_and_a_clipboard_if_it_lets_a_colour_query_through() {
    let found = Terminal::playing("tabby").detect();
    expect(found, json!({"hyperlinks": true, "clipboard_write": true, "iterm2_images": null}));
    let dropping = Terminal::playing("tabby").answering("^]11;?^\\", "").detect();
    expect(dropping, json!({"hyperlinks": null, "clipboard_write": null}));
}
