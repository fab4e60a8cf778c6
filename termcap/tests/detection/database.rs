//! Facts that the database corrects, dates or withholds, each as the terminal or its source has it.

use termcap::Feature::{self, *};
use termcap::{Profile, Selection, Switch};

use crate::harness::*;

#[track_caller]
fn expect(profile: &Profile, expected: &[(Feature, Option<bool>)]) {
    let found: Vec<_> = expected.iter().map(|&(it, _)| (it, profile.feature(it).value())).collect();
    assert_eq!(found, expected, "{}", profile.terminal());
}

const YES: Option<bool> = Some(true);
const NO: Option<bool> = Some(false);

#[test]
fn false_replies_are_corrected() {
    expect(
        &Terminal::playing("termux").answering("^[?1004$p", "^[?1004;2$y").detect(),
        &[(FocusEvents, NO)],
    );
    expect(
        &Terminal::playing("mintty").answering("^[?2026$p", "^[?2026;0$y").detect(),
        &[(SynchronizedOutput, YES)],
    );
    let mut qterminal = Terminal::playing("qterminal").answering("^[?1004$p", "^[?1004;2$y");
    let found =
        qterminal.detect_with(qterminal.options().will_clear_screen(), qterminal.window(), |it| it);
    expect(&found, &[(FocusEvents, NO)]);
}

#[test]
fn cells_are_as_the_sources_have_them() {
    let made_up = Profile::made_up;
    expect(
        &made_up("iterm2 3.5.6"),
        &[(KittyPlaceholders, YES), (Overline, NO), (PrimarySelection, NO)],
    );
    expect(&made_up("apple-terminal 465"), &[(SgrMouse, YES), (Italic, YES)]);
    expect(&made_up("jediterm"), &[(Strikethrough, NO), (FocusEvents, NO)]);
    expect(
        &made_up("mintty 3.8.2"),
        &[Italic, Strikethrough, Overline, WorkingDirectory, PointerShapes].map(|it| (it, YES)),
    );
    expect(&made_up("zellij 0.45.1"), &[(WorkingDirectory, YES), (Progress, NO)]);
    expect(&made_up("ghostty 1.3.1"), &[(PrimarySelection, None)]);
    expect(&made_up("hyper 4.0"), &[(Hyperlinks, YES)]);
    expect(&made_up("warp 0.2026.07.22"), &[(Hyperlinks, NO)]);
    expect(&made_up("warp 0.2026.08.05"), &[(Hyperlinks, YES)]);
}

#[test]
fn a_clipboard_that_is_left_out_of_da1_is_switched_off() {
    let mut windows = Terminal::playing("windows-terminal")
        .answering("^[c", "^[?61;4;6;7;14;21;22;23;24;28;32;42c");
    let iterm2 = Terminal::playing("iterm2").answering("^[c", "^[?64;1;2;4;6;17;18;21;22c");
    let mut iterm2 = iterm2.answering("^[>0q", "^P>|iTerm2 3.6.6^\\");
    for found in [windows.detect(), iterm2.detect()] {
        expect(&found, &[(ClipboardWrite, NO)]);
    }
}

#[test]
fn a_development_build_is_not_older_than_every_release() {
    for (name, version) in [
        ("iterm2", "iTerm2 0.20260114-nightly"),
        ("iterm2", "iTerm2 0.20260114"),
        ("ghostty", "ghostty 0.1.0-main+1a2b3c"),
    ] {
        let found = Terminal::playing(name)
            .with_generic_term()
            .answering("^[>0q", &format!("^P>|{version}^\\"))
            .detect();
        expect(&found, &[(Hyperlinks, YES), (StyledUnderlines, YES), (Truecolor, YES)]);
    }
}

#[test]
fn termux_is_sent_no_copy_that_it_would_print() {
    let termux = Terminal::playing("termux").detect();
    let is_sent = |len| !termux.copy(&"a".repeat(len), Selection::Clipboard).to_string().is_empty();
    // `52;c;` and the base64 of 6,138 bytes make 8,189. One byte more makes 8,193, and Termux takes 8,192.
    assert_eq!([6138, 6139].map(is_sent), [true, false]);
}

#[test]
fn a_harmless_mode_is_switched_on_unless_it_is_known_to_be_missing() {
    let is_sent = |name, switch| !Terminal::playing(name).detect().sequences(switch).0.is_empty();
    for name in ["zellij-0.44", "apple-terminal", "hyper", "domterm"] {
        assert!(
            [Switch::Mouse, Switch::FocusEvents, Switch::BracketedPaste]
                .iter()
                .all(|&it| is_sent(name, it)),
            "{name}"
        );
    }
    assert!(!is_sent("putty", Switch::FocusEvents) && !is_sent("vt100", Switch::Mouse));
}

#[test]
fn zellij_forwards_only_what_the_outer_terminal_has() {
    let mut in_xterm = Terminal::playing("zellij-in-xterm");
    expect(
        &in_xterm.detect(),
        &[(KittyKeyboard, NO), (StyledUnderlines, NO), (ClipboardWrite, None), (Italic, YES)],
    );
    expect(&in_xterm.over_ssh().detect(), &[(KittyKeyboard, None)]);
    expect(&Terminal::playing("zellij-0.45-in-kitty-ssh").detect(), &[(KittyKeyboard, YES)]);
}

#[test]
fn the_kernels_size_outranks_a_reply_about_another_window() {
    let mut pane = Terminal::playing("zellij-0.44");
    let window = termcap::Window::new(44, 13).with_pixels(440, 260);
    let found = pane.detect_with(pane.options(), window, |replies| replies);
    assert_eq!(
        [found.pixel_width(), found.pixel_height(), found.cell_width()].map(|it| it.unwrap_or(0)),
        [440, 260, 10]
    );
}

/// Vim 9.0's terminal gave the kernel 400 by 110 pixels for 80 by 11 cells.
#[test]
fn the_cell_that_vim_makes_up_is_unknown() {
    let mut vim = Terminal::playing("nvim-in-xterm");
    let found =
        vim.detect_with(vim.options(), termcap::Window::new(80, 11).with_pixels(400, 110), |it| it);
    assert_eq!([found.cell_width(), found.pixel_width()].map(|it| it.value()), [None; 2]);
}
