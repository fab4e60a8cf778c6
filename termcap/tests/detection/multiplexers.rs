//! What gets through a multiplexer. The lab's group `settings` has the real ones.

use serde_json::{Value, json};
use termcap::{Profile, Recording};

use crate::harness::*;

/// tmux's default options, for an attached client with UTF-8.
const DEFAULTS: &str = "off,external,0,off,1,0,1,tmux-256color";

const KITTY: &str = "xterm-kitty|kitty(0.48.0)";
const XTERM: &str = "xterm|XTerm(379)";
const FOOT: &str = "foot|foot(1.28.0)";

/// tmux 3.7 with a UTF-8 locale, when it says `text` of its client.
fn asked(text: &str) -> Profile {
    let mut fixture = Terminal::playing("tmux-3.7").fixture;
    fixture["variables"]["LANG"] = "C.UTF-8".into();
    fixture["also"] = json!(["outer"]);
    fixture["tmux"] = text.into();
    serde_json::from_value::<Recording>(fixture).unwrap().replay().profile().clone()
}

fn with(settings: &str, outer: &str, capabilities: &str) -> Profile {
    asked(&format!("{settings}|bpaste|{outer}\n{capabilities}"))
}

pub fn tmux_in_kitty() -> Profile {
    with(DEFAULTS, KITTY, "Eneks")
}

fn unknown(keys: &str) -> Value {
    keys.split(' ').map(|key| (key, Value::Null)).collect()
}

const FORWARDED: &str = "truecolor hyperlinks styled_underlines underline_color progress italic \
    strikethrough overline cursor_shapes clipboard clipboard_write focus_events modify_other_keys";

#[test]
fn what_tmux_only_forwards_is_unknown_until_it_is_asked() {
    let found = Terminal::playing("tmux-3.7").with("LANG=C.UTF-8 KITTY_WINDOW_ID=1").detect();
    expect(&found, unknown(FORWARDED));
    expect(&found, unknown("unicode image_protocol"));
    expect(&found, json!({"color_depth": "truecolor", "backend": "modern"}));
}

#[test]
fn tmux_sends_what_it_has_a_capability_for() {
    expect(
        with(DEFAULTS, KITTY, "Smulx,Setulc,setrgbf,sitm"),
        json!({"hyperlinks": false, "progress": false, "styled_underlines": true, "italic": true,
            "color_depth": "truecolor", "unicode": true}),
    );
    expect(
        with(DEFAULTS, KITTY, "Hls,Spb"),
        json!({"hyperlinks": true, "progress": true, "styled_underlines": false,
            "truecolor": false, "color_depth": "ansi256"}),
    );
}

#[test]
fn a_recording_without_capabilities_goes_by_the_list_of_features() {
    let links = |features| asked(&format!("off,external,0|{features}|{KITTY}"));
    expect(links("RGB,hyperlinks"), json!({"hyperlinks": true, "modify_other_keys": false}));
    expect(links("RGB"), json!({"hyperlinks": false, "italic": null}));
}

#[test]
fn what_the_outer_terminal_lacks_does_not_work_though_tmux_sends_it() {
    expect(with(DEFAULTS, XTERM, "Hls"), json!({"hyperlinks": false}));
    // This version shows a progress report as a notification.
    expect(with(DEFAULTS, "xterm-256color|iTerm2 3.5.14", "Spb"), json!({"progress": false}));
    expect(with(DEFAULTS, "tmux-256color|tmux 3.7", "Hls"), json!({"hyperlinks": null}));
}

/// kitty lacks modifyOtherKeys, but its users map Shift-Enter to a sequence that tmux then passes on.
#[test]
fn tmux_is_asked_for_distinct_keys_whatever_the_outer_terminal() {
    let mut term = tmux_in_kitty();
    assert_eq!(term.sequences(termcap::Switch::DistinctKeys).0, "\x1b[>4;2m");
    term.set_overrides(termcap::Features::NONE, termcap::Feature::ModifyOtherKeys);
    assert_eq!(term.sequences(termcap::Switch::DistinctKeys).0, "");
}

#[test]
fn extended_keys_take_the_option_the_capability_and_the_outer_terminal() {
    for (option, outer, capabilities, expected) in [
        ("on", XTERM, "Eneks", true),
        ("always", FOOT, "Eneks", true),
        ("off", XTERM, "Eneks", false),
        ("on", XTERM, "Ms", false),
        ("on", KITTY, "Eneks", false),
    ] {
        let settings = format!("off,external,0,{option},1,0,1,tmux-256color");
        expect(with(&settings, outer, capabilities), json!({"modify_other_keys": expected}));
    }
}

#[test]
fn the_clipboard_and_the_focus_follow_their_options() {
    let on = "off,on,1,off,1,0,1,tmux-256color";
    expect(with(on, FOOT, "Ms,Enfcs"), json!({"clipboard": "primary", "focus_events": true}));
    expect(with(DEFAULTS, FOOT, "Ms,Enfcs"), json!({"clipboard": "none", "focus_events": false}));
    // xterm refuses unless its user has allowed it, which tmux does not know.
    expect(with(on, XTERM, "Ms"), json!({"clipboard": null}));
    // This is VTE 0.70, which has no clipboard and gives no name.
    expect(with(on, "xterm-256color|", "Ms"), json!({"clipboard": null}));
}

#[test]
fn a_popup_has_the_styles_of_a_pane_and_no_way_through() {
    let popup = with("on,on,1,on,1,0,1,tmux-256color,77,0", FOOT, "Ms,setrgbf");
    expect(popup, json!({"passthrough": false, "clipboard": null, "truecolor": true}));
    let pane = with("on,on,1,on,1,0,1,tmux-256color,77,1", FOOT, "Ms,setrgbf");
    expect(pane, json!({"passthrough": true, "clipboard": "primary"}));
}

#[test]
fn truecolor_is_not_promised_through_a_screen_around_tmux() {
    expect(with(DEFAULTS, "screen.xterm-256color|", "setrgbf"), json!({"truecolor": null}));
}

#[test]
fn a_pane_that_passes_for_screen_has_no_italics() {
    let settings = "off,external,0,off,1,0,1,screen-256color";
    expect(with(settings, KITTY, "sitm"), json!({"italic": false}));
}

#[test]
fn a_client_without_utf8_gets_no_unicode() {
    let settings = "off,external,0,off,0,0,1,tmux-256color";
    expect(with(settings, KITTY, "sitm"), json!({"unicode": false}));
}

#[test]
fn a_client_that_tmux_does_not_draw_on_tells_nothing() {
    let control_mode = asked("off,on,1,on,1,1,1,tmux-256color||xterm-256color|");
    expect(&control_mode, unknown(FORWARDED));
    let of_another_session = with("off,on,1,on,1,0,0,tmux-256color", FOOT, "Hls,Ms");
    expect(&of_another_session, unknown(FORWARDED));
    expect(&of_another_session, unknown("outer_terminal"));
}

#[test]
fn herdr_is_not_taken_for_the_terminal_around_it() {
    let variables =
        "TERM=xterm-256color TERM_PROGRAM=ghostty TERM_PROGRAM_VERSION=1.3.1 HERDR_ENV=1";
    let in_ghostty = Terminal::playing("herdr").over_ssh().with(variables).detect();
    for found in [in_ghostty, unasked(variables)] {
        expect(
            &found,
            json!({"multiplexer": "herdr", "kitty_graphics": null, "hyperlinks": true, "progress": false}),
        );
    }
    let started_from_herdr = Terminal::playing("ghostty").with("HERDR_ENV=1").detect();
    expect(&started_from_herdr, json!({"terminal": "ghostty"}));
}
