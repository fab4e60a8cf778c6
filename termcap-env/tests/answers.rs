//! What a library writes, with this crate as its only dependency.

use termcap_env::{ColorDepth, Env, Output};

/// Reads `NAME=value` pairs separated by spaces.
fn env(text: &str) -> Env {
    text.split(' ').filter_map(|pair| pair.split_once('=')).collect()
}

#[test]
fn the_colour_level_follows_the_user_the_output_and_the_terminal() {
    use ColorDepth::*;
    for (variables, on_terminal, redirected) in [
        ("", Basic, None),
        ("TERM=xterm-256color", Ansi256, None),
        ("TERM=xterm-256color COLORTERM=truecolor", Truecolor, None),
        ("TERM=xterm-kitty", Truecolor, None),
        ("TERM=xterm-kitty NO_COLOR=1", None, None),
        ("TERM=xterm-kitty TERMCAP_SUPPRESS=truecolor", Ansi256, None),
        ("TERM=xterm-256color CLICOLOR_FORCE=1", Ansi256, Ansi256),
        ("TERM=dumb COLORTERM=truecolor", None, None),
        ("TERM=dumb FORCE_COLOR=1", Basic, Basic),
        ("TERM=linux COLORTERM=truecolor", Basic, None),
        ("TERM=screen STY=1 COLORTERM=truecolor", Basic, None),
        ("GITHUB_ACTIONS=true FORCE_COLOR=1", Truecolor, Truecolor),
    ] {
        assert_eq!(env(variables).color_level(Output::Terminal), on_terminal, "{variables}");
        assert_eq!(env(variables).color_level(Output::Redirected), redirected, "{variables}");
    }
    assert_eq!(env("TERM=xterm-kitty NO_COLOR=1").color_depth(), Truecolor);
}

#[test]
fn links_go_only_to_a_terminal_that_has_them_unless_forced() {
    for (variables, on_terminal, redirected) in [
        ("TERM=xterm-256color", false, false),
        ("TERM=foot", true, false),
        ("TERM=foot NO_COLOR=1", true, false),
        ("TERM=foot FORCE_COLOR=1", true, false),
        ("TERM=foot FORCE_HYPERLINK=0", false, false),
        ("TERM=xterm FORCE_HYPERLINK=1", true, true),
        ("TERM=dumb KITTY_WINDOW_ID=1", false, false),
        ("TERM=screen STY=1 KITTY_WINDOW_ID=1", false, false),
    ] {
        assert_eq!(env(variables).hyperlinks(true), on_terminal, "{variables}");
        assert_eq!(env(variables).hyperlinks(false), redirected, "{variables}");
    }
}

#[test]
fn the_locale_decides_unicode_in_a_pipe_too() {
    for (variables, on_terminal, redirected) in [
        ("TERM=xterm LANG=en_US.UTF-8", true, true),
        ("TERM=xterm LANG=en_US.UTF-8 LC_ALL=C", false, false),
        ("TERM=xterm LANG=de_DE.ISO-8859-1", false, false),
        ("TERM=xterm LC_ALL=C TERMCAP_UNICODE=1", true, true),
        ("TERM=linux LANG=en_US.UTF-8", false, true),
        ("TERM=vt220", cfg!(windows), true),
    ] {
        assert_eq!(env(variables).unicode(true), on_terminal, "{variables}");
        assert_eq!(env(variables).unicode(false), redirected, "{variables}");
    }
}

#[test]
fn any_open_file_can_be_asked_about() {
    let file = std::fs::File::open(env!("CARGO_MANIFEST_PATH")).unwrap();
    assert_eq!(env("TERM=foot").color_level(&file), ColorDepth::None);
    #[cfg(target_os = "linux")]
    {
        use std::os::fd::AsFd;
        let pty = std::fs::File::open("/dev/ptmx").unwrap();
        assert_eq!(env("TERM=foot").color_level(&pty.as_fd()), ColorDepth::Truecolor);
    }
}

#[test]
fn every_variable_is_listed_once() {
    let mut names: Vec<_> = Env::names().collect();
    for name in ["TERM", "TRAVIS", "TERM_PROGRAM", "ZUTTY_VERSION"] {
        assert!(names.contains(&name), "{name}");
    }
    names.sort_unstable();
    assert!(names.is_sorted_by(|a, b| a < b));
}
