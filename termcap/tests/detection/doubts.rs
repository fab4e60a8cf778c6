//! Replies that cannot be true.

use std::time::Duration;

use serde_json::json;
use termcap::{Clue, Profile, Step, Window};

use crate::harness::*;

/// The profile, and the names of the rules that set a reply aside.
fn traced(mut terminal: Terminal, window: Window) -> (Profile, Vec<&'static str>) {
    let mut probe = terminal.options().probe(window);
    let mut now = Duration::ZERO;
    loop {
        match probe.step(now) {
            Step::Send(bytes) => {
                let replies = terminal.respond(bytes).concat();
                probe.feed(&replies);
            }
            Step::Wait(limit) => now += limit,
            Step::Done => break,
        }
    }
    let trace = probe.into_trace();
    let rules = trace.clues().into_iter().filter_map(|clue| match clue {
        Clue::Disbelieved { name, .. } => Some(name),
        _ => None,
    });
    (trace.profile().clone(), rules.collect())
}

fn colored(terminal: Terminal, text: &str, background: &str) -> Terminal {
    terminal
        .answering("^]10;?^\\", &format!("^]10;{text}^\\"))
        .answering("^]11;?^\\", &format!("^]11;{background}^\\"))
}

#[test]
fn equal_colours_are_placeholders_in_any_terminal() {
    let window = Window::new(80, 24);
    for (name, color) in
        [("tmux-in-xterm", "#000000"), ("zellij-0.44", "#000000"), ("xterm", "#ffffff")]
    {
        let terminal = colored(Terminal::playing(name), color, color);
        let (found, rules) = traced(terminal.clone(), window);
        expect(&found, json!({"foreground": null, "background": null, "theme": null}));
        assert!(rules.contains(&"equal_colors"), "{name}: {rules:?}");
        expect(terminal.with("COLORFGBG=0;15").detect(), json!({"theme": "light"}));
    }
    let reporting = colored(Terminal::playing("ghostty"), "#000000", "#000000");
    expect(reporting.answering("^[?996n", "^[?997;2n").detect(), json!({"theme": "light"}));
    assert_eq!(traced(Terminal::playing("xterm"), window).1, [""; 0]);
}

/// tmux 3.6a gave these replies to a pane whose only client was in control mode.
#[test]
fn a_multiplexers_report_that_only_repeats_the_placeholder_is_ignored() {
    let tmux = colored(Terminal::playing("tmux-3.7"), "#000000", "#000000");
    expect(tmux.clone().answering("^[?996n", "^[?997;1n").detect(), json!({"theme": null}));
    expect(tmux.answering("^[?996n", "^[?997;2n").detect(), json!({"theme": "light"}));
}

#[test]
fn waves_black_background_is_a_placeholder() {
    let (found, rules) = traced(Terminal::playing("wave"), Window::new(80, 24));
    expect(&found, json!({"foreground": "#202020", "background": null, "theme": null}));
    assert_eq!(rules, ["black_background"]);
    let mended = colored(Terminal::playing("wave"), "#202020", "#fafafa").detect();
    expect(&mended, json!({"theme": "light"}));
}

/// Apple Terminal adds 20 by 17 pixels to cells of 7 by 15.
#[test]
fn padding_is_no_part_of_the_text_area() {
    let padded = |columns: u16, rows: u16| {
        let apple = Terminal::playing("apple-terminal")
            .answering("^[14t", &format!("^[4;{};{}t", rows * 15 + 17, columns * 7 + 20))
            .answering("^[18t", &format!("^[8;{rows};{columns}t"));
        traced(apple, Window::new(columns, rows))
    };
    let (found, rules) = padded(120, 30);
    expect(
        &found,
        json!({"cell_width": 7, "cell_height": 15, "pixel_width": 840, "pixel_height": 450}),
    );
    assert_eq!(rules, ["pixels_disagree"]);
    expect(&padded(120, 12).0, json!({"cell_height": null, "pixel_height": null}));
}

#[test]
fn pixels_cells_and_the_cell_agree_in_every_fixture() {
    let mut checked = 0;
    for name in fixture_names() {
        let terminal = Terminal::playing(&name);
        for window in [terminal.window(), Window::new(61, 23).with_pixels(617, 471)] {
            let (found, _) = traced(terminal.clone(), window);
            for (pixels, cells, cell) in [
                (found.pixel_width(), found.columns(), found.cell_width()),
                (found.pixel_height(), found.rows(), found.cell_height()),
            ] {
                let product = cells.value().zip(cell.value()).map(|(cells, cell)| cells * cell);
                assert_eq!(pixels.value(), product, "{name} in {window:?}");
                checked += usize::from(product.is_some());
            }
        }
    }
    assert!(checked > 100, "{checked}");
}

#[cfg(target_os = "linux")]
#[test]
fn explain_names_the_rule() {
    let terminal = colored(Terminal::playing("xterm"), "#000000", "#000000");
    let run = Pty::new(terminal).run("termcap explain theme");
    assert!(run.stdout.contains("equal_colors"), "{}", run.stdout);
}
