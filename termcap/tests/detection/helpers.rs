//! Notifications, progress, readable colours, coloured labels and distinct keys.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use termcap::{Feature, Features, Profile, Progress, Rgb, Switch};

use crate::harness::*;

fn seeded(cases: u32) -> TestRunner {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha))
}

const FORMS: [Feature; 3] = [Feature::NotifyOsc99, Feature::NotifyOsc777, Feature::NotifyOsc9];

fn notified(form: Feature, title: &str, body: &str) -> String {
    let term = Profile::made_up("kitty 0.40").without(Features::of(&FORMS) - form);
    term.notify(title, body).to_string().replace('\x1b', "^")
}

#[test]
fn each_form_of_notification_is_as_its_terminals_read_it() {
    assert_eq!(notified(Feature::NotifyOsc777, "a;b", "c;\nd"), r"^]777;notify;a,b;c, d^\");
    assert_eq!(notified(Feature::NotifyOsc9, "a", "b"), r"^]9;a: b^\");
    assert_eq!(notified(Feature::NotifyOsc99, "", "b"), r"^]99;p=title;b^\");
    let chunks = notified(Feature::NotifyOsc99, "a", "b;c");
    let id = chunks.split([';', ':']).nth(1).unwrap();
    assert_eq!(chunks, format!(r"^]99;{id}:d=0:p=title;a^\^]99;{id}:p=body:e=1;Yjtj^\"));
    assert!(!notified(Feature::NotifyOsc99, "a", "other").contains(id));
}

#[test]
fn a_text_is_neither_a_command_of_conemus_nor_an_option() {
    assert_eq!(notified(Feature::NotifyOsc9, "", "4;1;50"), r"^]9; 4,1,50^\");
    assert_eq!(notified(Feature::NotifyOsc9, "\x075 done", ""), r"^]9; 5 done^\");
    assert_eq!(notified(Feature::NotifyOsc777, "-u", "--help"), r"^]777;notify; -u; --help^\");
}

#[test]
fn a_long_text_is_cut_between_characters() {
    let written = notified(Feature::NotifyOsc777, &"漢".repeat(500), &"é".repeat(5000));
    assert_eq!(written, format!(r"^]777;notify;{};{}^\", "漢".repeat(66), "é".repeat(400)));
}

#[test]
fn no_text_adds_a_sequence_or_a_parameter_to_a_notification() {
    let text = r"([;\x00-\x1f\x7f-\x9f\\4a]|\x1b\\|\x1b\]9;|\PC){0,400}";
    let check = |(title, body): (String, String)| {
        for (form, semicolons) in FORMS.into_iter().zip([2, 3, 1]) {
            let term = Profile::made_up("kitty 0.40").without(Features::of(&FORMS) - form);
            let written = term.notify(&title, &body).to_string();
            let sequences: Vec<_> = written.split_terminator("\x1b\\").collect();
            let most = if form == Feature::NotifyOsc99 { 2 } else { 1 };
            prop_assert!(sequences.len() <= most);
            for sequence in sequences {
                let inside = sequence.strip_prefix("\x1b]").unwrap();
                prop_assert!(!inside.contains(char::is_control) && inside.len() < 2048);
                prop_assert_eq!(inside.matches(';').count(), semicolons);
            }
        }
        Ok(())
    };
    seeded(200).run(&(text, text), check).unwrap();
}

#[test]
fn nothing_is_written_without_the_feature() {
    for term in ["xterm 379", "newterm 1"].map(Profile::made_up) {
        assert_eq!(format!("{}{}", term.notify("a", "b"), term.progress(Progress::Clear)), "");
    }
    let suppressed = Profile::made_up("kitty 0.40").without(Feature::Notifications);
    assert_eq!(suppressed.notify("a", "b").to_string(), "");
}

#[test]
fn progress_has_conemus_states() {
    use Progress::*;
    let term = Profile::made_up("kitty 0.40");
    let written = [Clear, Percent(40), Error(7), Indeterminate, Paused(255)]
        .map(|progress| term.progress(progress).to_string());
    let expected = ["0", "1;40", "2;7", "3;0", "4;100"].map(|it| format!("\x1b]9;4;{it}\x1b\\"));
    assert_eq!(written, expected);
}

#[test]
fn progress_is_not_written_where_it_would_be_a_notification() {
    for name in ["kitty 0.38", "foot 1.13.1", "wezterm 20240203", "iTerm2 3.5.0", "ghostty 1.1.3"] {
        let term = Profile::made_up(name);
        assert!(term.supports(Feature::NotifyOsc9), "{name}");
        assert_eq!(term.progress(Progress::Percent(1)).to_string(), "", "{name}");
    }
}

#[test]
fn a_label_keeps_its_styles_and_no_other_sequence() {
    let term = Profile::made_up("kitty 0.40");
    let label = "\x1b[1;38:5:9mab\x1b[m\x1b[2J\x1b]8;;x\x07\x1b[>4;2m\u{9b}0m";
    assert_eq!(
        term.link("file:///", label).to_string(),
        "\x1b]8;;file:///\x1b\\\x1b[1;38:5:9mab\x1b[m[2J]8;;x[>4;2m0m\x1b]8;;\x1b\\"
    );
}

/// The first is what `grep --color` writes, and the second ends in `tput sgr0` for xterm.
#[test]
fn the_styling_of_common_tools_leaves_no_junk() {
    let term = Profile::made_up("xterm 379");
    for styled in ["\x1b[31m\x1b[Kred\x1b[m\x1b[K", "\x1b[31mred\x1b(B\x1b[m"] {
        assert_eq!(format!("{:4}", term.link("file:///", styled)), "\x1b[31mred\x1b[m ");
        assert_eq!(notified(Feature::NotifyOsc9, "", styled), r"^]9;red^\");
    }
}

#[test]
fn a_styled_label_is_padded_and_cut_by_what_shows() {
    let term = Profile::made_up("xterm 379");
    let link = term.link("file:///", "\x1b[31mabc\x1b[m");
    assert_eq!(format!("{link:*^6}|{link:.2}"), "*\x1b[31mabc\x1b[m**|\x1b[31mab\x1b[m");
}

/// As WCAG 2.2 defines it.
fn contrast(one: Rgb, other: Rgb) -> f64 {
    let linear = |channel: u8| match f64::from(channel) / 255.0 {
        low if low <= 0.04045 => low / 12.92,
        high => ((high + 0.055) / 1.055).powf(2.4),
    };
    let [a, b] = [one, other].map(|it| {
        0.2126 * linear(it.red) + 0.7152 * linear(it.green) + 0.0722 * linear(it.blue) + 0.05
    });
    a.max(b) / a.min(b)
}

/// The hue in degrees, and the chroma that it was read from.
fn hue(color: Rgb) -> (f64, f64) {
    let [red, green, blue] = [color.red, color.green, color.blue].map(f64::from);
    let x = red - (green + blue) / 2.0;
    let y = (green - blue) * 3f64.sqrt() / 2.0;
    (y.atan2(x).to_degrees(), x.hypot(y))
}

#[test]
fn on_any_background_a_colour_moves_just_far_enough_and_keeps_its_hue() {
    let color = || any::<[u8; 3]>().prop_map(|[red, green, blue]| Rgb::new(red, green, blue));
    let grey = any::<u8>().prop_map(|level| Rgb::new(level, level, level));
    let check = |(original, background): (Rgb, Rgb)| {
        let moved = original.readable_on(background);
        prop_assert!(contrast(moved, background) >= 4.5);
        if contrast(original, background) >= 4.5 {
            prop_assert_eq!(moved, original);
            return Ok(());
        }
        prop_assert!(contrast(moved, background) < 4.6);
        let (old_hue, _) = hue(original);
        let (new_hue, chroma) = hue(moved);
        let turn = ((new_hue - old_hue + 540.0) % 360.0 - 180.0).abs();
        // Rounding moves each channel by half a step at most.
        prop_assert!(chroma <= 1.0 || turn <= (1.0 / chroma).asin().to_degrees() + 0.001);
        Ok(())
    };
    seeded(5000).run(&(color(), prop_oneof![color(), grey]), check).unwrap();
}

#[test]
fn a_colour_that_looks_black_becomes_grey() {
    let moved = Rgb::new(1, 0, 0).readable_on(Rgb::new(0, 0, 0));
    assert!(moved.red - moved.green <= 4, "{moved}");
}

#[test]
fn a_colour_is_moved_only_if_the_background_is_known() {
    let navy = Rgb::new(0, 0, 128);
    assert_eq!(Terminal::playing("kitty").detect().readable(navy), Rgb::new(0x5e, 0x5e, 0xff));
    assert_eq!(Profile::made_up("kitty 0.40").readable(navy), navy);
}

#[test]
fn distinct_keys_take_the_best_protocol_that_is_safe() {
    let on = |name| Profile::made_up(name).sequences(Switch::DistinctKeys).0;
    assert_eq!(
        ["foot 1.13.1", "xterm 379", "tmux 3.5a", "konsole 22.12.3", "newterm 1"].map(on),
        ["\x1b[>5u", "\x1b[>4;2m", "\x1b[>4;2m", "", ""]
    );
}

#[cfg(unix)]
mod in_a_session {
    use std::io::Write;
    use std::time::Duration;

    use ratatui::crossterm::event::{Event as Crossterm, KeyCode::*, KeyModifiers as M};
    use termcap::{Event, Progress, Switch};

    use crate::harness::*;

    const LONG: Duration = Duration::from_secs(10);

    /// What a session gives for `keys`, which come after the switch.
    fn events(
        keys: &str,
        count: usize,
        options: fn(termcap::Options) -> termcap::Options,
    ) -> Vec<Event> {
        let pty = Pty::playing("kitty").during_round(2, [Act::send(keys.replace('^', "\x1b"))]);
        let program = |base, tty: &std::fs::File| {
            let mut session = options(base).session_on(tty).unwrap();
            assert!(session.switch_on(Switch::DistinctKeys).unwrap());
            session.cursor_position(LONG).unwrap();
            Vec::from_iter((0..count).map(|_| session.poll_event(LONG).unwrap().unwrap()))
        };
        pty.call(program).0
    }

    /// The bytes are those of kitty, of xterm and of tmux 3.3.
    #[test]
    fn each_protocol_gives_the_same_event() {
        for (keys, code, modifiers) in [
            ("^[13;2u ^[27;2;13~ ^[13;130u", Enter, M::SHIFT),
            ("^[13;5u ^[27;5;13~", Enter, M::CONTROL),
            ("^[105;5u ^[27;5;105~", Char('i'), M::CONTROL),
            ("\x03 ^[99;5u ^[27;5;99~ ^[99;133u ^[27;5;67~ ^[1089::99;5u", Char('c'), M::CONTROL),
            ("\x1a ^[122;5u ^[27;5;122~ ^[122;69u ^[1103::122;5u", Char('z'), M::CONTROL),
            ("^b ^[98;3u ^[1080::98;3u", Char('b'), M::ALT),
            ("A ^[27;2;65~ ^[65;2u", Char('A'), M::SHIFT),
            ("@ ^[27;2;64~ ^[64;2u", Char('@'), M::NONE),
            ("^[97:65;6u ^[97;6u ^[27;6;65~", Char('A'), M::CONTROL | M::SHIFT),
            ("^A ^[97:65;4u ^[27;4;65~", Char('A'), M::ALT | M::SHIFT),
            ("^[49:33;6u ^[27;6;33~", Char('!'), M::CONTROL),
            ("^[49;6u", Char('1'), M::CONTROL | M::SHIFT),
            ("^[127;5u ^[27;5;8~", Backspace, M::CONTROL),
            ("^[Z ^[9;2u ^[27;2;9~", BackTab, M::SHIFT),
        ] {
            let count = keys.split(' ').count();
            for event in events(&keys.replace(' ', ""), count, termcap::Options::decode_input) {
                let Event::Crossterm(Crossterm::Key(key)) = event else { unreachable!() };
                assert_eq!(
                    (key.code, key.modifiers, key.state.bits()),
                    (code, modifiers, 0),
                    "{keys}"
                );
            }
        }
    }

    #[test]
    fn undecoded_ctrl_c_and_ctrl_z_are_as_without_the_switch() {
        let seen = events("^[122;5u^[99;5u^[27;5;122~^[27;5;99~", 4, |options| options);
        let pair = [Event::Input(vec![0x1a]), Event::Interrupt];
        assert_eq!(seen, [pair.clone(), pair].concat());
    }

    #[test]
    fn nothing_is_written_to_a_file() {
        let options = termcap::Options::new().variables([("TERM", "xterm-ghostty")]);
        let term = options.detect_on(tempfile::tempfile().unwrap());
        assert!(term.supports(termcap::Feature::Notifications));
        assert_eq!(format!("{}{}", term.notify("a", "b"), term.progress(Progress::Clear)), "");
    }

    #[test]
    fn a_session_clears_its_progress() {
        let (_, run) = Pty::playing("kitty-0.48").call(|options, tty| {
            let mut session = options.session_on(tty).unwrap();
            let half = session.profile().progress(Progress::Percent(50));
            write!(session, "{half}").unwrap();
        });
        assert!(run.terminal.got("^]9;4;1;50^\\^]9;4;0^\\"));
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn progress_is_cleared_on_a_signal_unless_it_is_another_programs() {
        for (shows, expected) in [("1", true), ("", false)] {
            let script = format!("(SHOWS={shows} program die_with_progress); :");
            let run = Pty::playing("kitty-0.48").run(&script);
            assert!(run.terminal.got("<open>"), "{}", run.stderr);
            assert_eq!(run.terminal.received.ends_with("\x1b]9;4;0\x1b\\"), expected);
        }
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn the_binary_writes_to_the_terminal_even_if_its_output_is_captured() {
        let script =
            "termcap notify 'a;b' && termcap progress error:7 && termcap readable '#000080'";
        let run = Pty::playing("kitty-0.48").run(&format!("export TERMCAP_REMEMBER=0; {script}"));
        assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("#5e5eff\n", ""));
        assert!(run.terminal.got("^]99;p=title:e=1;YTti^\\") && run.terminal.got("^]9;4;2;7^\\"));
        let script =
            "export TERMCAP_REMEMBER=0; termcap notify a; echo $?; termcap progress 5; echo $?";
        assert_eq!(Pty::playing("xterm").run(script).left_no_trace().stdout, "1\n1\n");
    }
}
