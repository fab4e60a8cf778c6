//! What each variable means.

use termcap_db::{ColorDepth, Feature, Features};
use termcap_env::{ColorRequest, Env, Shade};

/// Reads `NAME=value` pairs separated by spaces.
fn env(text: &str) -> Env {
    text.split(' ').filter_map(|pair| pair.split_once('=')).collect()
}

#[test]
fn the_first_colour_rule_that_matches_wins() {
    let off = Some(ColorRequest::Off);
    let on = |depth| Some(ColorRequest::On(depth));
    for (variables, expected) in [
        ("", None),
        ("NO_COLOR=", None),
        ("NO_COLOR=0 FORCE_COLOR=3", off),
        ("FORCE_COLOR=0 CLICOLOR_FORCE=1", off),
        ("FORCE_COLOR=FALSE", off),
        ("FORCE_COLOR=", None),
        ("FORCE_COLOR=yes CLICOLOR=0", on(ColorDepth::Basic)),
        ("FORCE_COLOR=2", on(ColorDepth::Ansi256)),
        ("FORCE_COLOR=3", on(ColorDepth::Truecolor)),
        ("CLICOLOR_FORCE=1", on(ColorDepth::Basic)),
        ("CLICOLOR_FORCE=0", None),
        ("CLICOLOR=0", off),
        ("CLICOLOR=1 CI=true", None),
    ] {
        assert_eq!(env(variables).color_request(), expected, "{variables}");
    }
}

#[test]
fn term_promises_a_depth() {
    for (depth, terms) in [
        (ColorDepth::None, "dumb DUMB vt100 vt100-nav vt420 vt52 adm3a xterm-mono linux-m"),
        (ColorDepth::Basic, "xterm linux screen vt525 ansi rxvt-88color dumb-color"),
        (ColorDepth::Ansi256, "xterm-256color screen.xterm-256color tmux-256color"),
        (ColorDepth::Truecolor, "xterm-direct foot-direct"),
    ] {
        for term in terms.split(' ') {
            assert_eq!(env(&format!("TERM={term}")).term_depth(), Some(depth), "{term}");
        }
    }
    assert_eq!(env("TERM=").term_depth(), None);
}

#[test]
fn colorterm_promises_only_truecolor() {
    assert_eq!(env("COLORTERM=24BIT").colorterm_depth(), Some(ColorDepth::Truecolor));
    assert_eq!(env("COLORTERM=rxvt-xpm").colorterm_depth(), None);
}

#[test]
fn colorfgbg_ends_in_the_background() {
    for (value, shade) in [
        ("15;0", Some(Shade::Dark)),
        ("0;default;15", Some(Shade::Light)),
        ("default;default", None),
        ("7", None),
    ] {
        assert_eq!(env(&format!("COLORFGBG={value}")).background(), shade, "{value}");
    }
}

#[test]
fn the_innermost_terminal_is_the_likeliest() {
    for (variables, id) in [
        ("TERM=xterm-kitty VTE_VERSION=7006", "kitty"),
        ("TERM=tmux-256color KITTY_WINDOW_ID=1", "tmux"),
        ("TERM=screen-256color TMUX=/a,1,0", "tmux"),
        ("TERM=screen-256color", "screen"),
        ("TERM=xterm-kitty ZELLIJ=0", "zellij"),
        ("TERM=xterm-256color TMUX=/a,1,0 NVIM=/b", "libvterm"),
        ("TERM_PROGRAM=vscode LC_TERMINAL=iTerm2 VTE_VERSION=7006", "vscode"),
        ("LC_TERMINAL=iTerm2", "iterm2"),
    ] {
        assert_eq!(env(variables).hints()[0].row().id(), id, "{variables}");
    }
    assert_eq!(env("TERM=xterm-256color").hints(), []);
}

#[test]
fn a_version_belongs_to_the_terminal_that_set_it() {
    let hints =
        env("TERM_PROGRAM=tmux TERM_PROGRAM_VERSION=3.3a XTERM_VERSION=XTerm(379) KITTY_PID=1")
            .hints();
    let versions: Vec<_> =
        hints.iter().map(|hint| hint.version().map(|version| version.to_string())).collect();
    assert_eq!(versions, [Some("3.3a".into()), None, Some("379".into())]);
}

#[test]
fn the_charset_comes_from_the_first_locale_variable_set() {
    for (variables, charset) in [
        ("LANG=en_US.utf8", Some("UTF-8")),
        ("LC_CTYPE=UTF-8", Some("UTF-8")),
        ("LC_ALL=C LANG=C.UTF-8", Some("ASCII")),
        ("LC_ALL= LC_CTYPE=ja_JP.ISO-2022-JP", Some("ISO-2022-JP")),
        ("LANG=de_DE.ISO-8859-15@euro", Some("ISO-8859-15")),
        ("LANG=en_US", None),
        ("", None),
    ] {
        assert_eq!(env(variables).charset().as_deref(), charset, "{variables}");
    }
}

#[test]
fn ssh_and_ci_are_noticed() {
    for variable in ["SSH_TTY=/dev/pts/1", "SSH_CLIENT=192.0.2.1", "SSH_CONNECTION=192.0.2.1"] {
        assert!(env(variable).is_ssh(), "{variable}");
    }
    assert!(!env("").is_ssh());
    assert!(env("CI=true").is_ci() && env("TF_BUILD=True").is_ci() && !env("CI=false").is_ci());
}

#[test]
fn an_agents_own_pty_is_noticed() {
    for variables in [
        "GEMINI_CLI=1 TERM=xterm-256color",
        "QWEN_CODE=1 TERM=xterm-256color",
        "CODEX_CI=1 TERM=dumb",
        "CLAUDE_CODE_CHILD_SESSION=1 CLAUDECODE=1",
        // The agent itself runs in tmux.
        "GEMINI_CLI=1 TERM=xterm-256color TMUX=/a,1,0 TERM_PROGRAM=tmux",
    ] {
        assert!(env(variables).is_agent(), "{variables}");
    }
}

#[test]
fn a_terminal_that_answers_is_no_agent() {
    for variables in [
        "TERM=xterm-256color",
        "CLAUDECODE=1 TERM_PROGRAM=vscode",
        "CURSOR_TRACE_ID=1 CURSOR_AGENT=1 TERM_PROGRAM=vscode",
        // The agent started tmux, and the pane inherited its variable.
        "GEMINI_CLI=1 TERM=tmux-256color TMUX=/a,1,0",
        "CODEX_CI=1 TERM=screen.xterm-256color",
    ] {
        assert!(!env(variables).is_agent(), "{variables}");
    }
}

#[test]
fn term_features_is_read_code_by_code() {
    let found = env("TERM_FEATURES=T3CwSc7Ts3HZz9Sx;B").term_features();
    assert_eq!(
        found,
        Feature::Truecolor
            | Feature::ClipboardWrite
            | Feature::Hyperlinks
            | Feature::Sixel
            | Feature::CursorShapes
    );
    assert_eq!(env("TERM_FEATURES=T0Ts1").term_features(), Features::NONE);
}

#[test]
fn an_unknown_feature_is_reported_and_spoils_nothing() {
    let env =
        Env::from_iter([("TERMCAP_FORCE", "sixel, sixle,,Hyperlinks"), ("TERMCAP_TIMEOUT", "-1")]);
    assert_eq!(env.forced(), Feature::Sixel | Feature::Hyperlinks);
    assert_eq!(env.bad_settings().map(|bad| bad.word).collect::<Vec<_>>(), ["sixle", "-1"]);
    let typos = Env::from_iter([("TERMCAP_PROBE", "of"), ("TERMCAP_TABLE", "nein")]);
    assert_eq!(typos.bad_settings().map(|bad| bad.word).collect::<Vec<_>>(), ["of", "nein"]);
}

#[test]
fn a_snapshot_holds_no_secrets() {
    let env = env("TMUX=/home/me/socket,1,0 SSH_CLIENT=192.0.2.1 TOKEN=abc");
    assert_eq!(env.iter().collect::<Vec<_>>(), [("SSH_CLIENT", "1"), ("TMUX", "1")]);
}

#[test]
fn a_value_past_the_limit_counts_as_unset() {
    assert_eq!(env(&format!("TERM={}", "a".repeat(Env::MAX_VALUE_LEN + 1))).get("TERM"), None);
}

#[cfg(unix)]
#[test]
fn a_value_that_is_not_utf8_is_still_set() {
    use std::{ffi::OsStr, os::unix::ffi::OsStrExt};
    let junk = OsStr::from_bytes(b"\xff\xfe");
    let env: Env = Env::names().map(|name| (name, junk)).collect();
    assert_eq!(
        (env.color_request(), env.term_depth()),
        (Some(ColorRequest::Off), Some(ColorDepth::Basic))
    );
}
