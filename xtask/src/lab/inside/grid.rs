//! Whether a ratatui table of emoji and Indic text keeps its right border straight in a session.

use std::collections::BTreeSet;

use ratatui_core::style::{Color, Style};
use ratatui_core::terminal::Terminal;
use termcap::{Need, Options, Rgb};

use super::TIMEOUT;
use super::screen::{Screen, WIDTH};
use crate::Result;

const ROWS: [&str; 8] = [
    "plain text",
    "👩\u{200d}🌾 👨\u{200d}👩\u{200d}👧 joined",
    "❤\u{fe0f} ⚠\u{fe0f} 1\u{fe0f}\u{20e3} selectors",
    "👍🏽 ✌🏽 🇯🇵 tones",
    "स्त्री किताब हिन्दी",
    "বাংলা ভাষা",
    "தமிழ் மொழி",
    "漢字 \u{1fae9} new",
];
const BORDER_COLUMN: u16 = 26;

/// The border is a space on a blue background, which no emoji of the table has in such an area.
fn is_border(pixel: &Rgb) -> bool {
    pixel.blue > 200 && pixel.red < 20 && pixel.green < 20
}

pub fn is_straight(screen: &Screen) -> Result<bool> {
    let options = Options::new().only(Need::WIDTHS).timeout(TIMEOUT).will_clear_screen();
    let session = options.session_on(&screen.tty)?;
    let mut terminal = Terminal::new(session.backend(&screen.tty))?;
    terminal.clear()?;
    terminal.draw(|frame| {
        for (row, text) in (1..).zip(ROWS) {
            // Dots, unlike blanks, are drawn, so the cursor runs on from the text to the border.
            frame.buffer_mut().set_string(0, row, ".".repeat(BORDER_COLUMN.into()), Style::new());
            frame.buffer_mut().set_string(0, row, text, Style::new());
            frame.buffer_mut().set_string(
                BORDER_COLUMN,
                row,
                " ",
                Style::new().bg(Color::Indexed(21)),
            );
        }
    })?;
    let shot = screen.settled()?;
    let border: Vec<_> =
        shot.pixels().enumerate().filter(|(_, pixel)| is_border(pixel)).map(|it| it.0).collect();
    let [columns, rows]: [BTreeSet<_>; 2] = [
        border.iter().map(|at| at % WIDTH).collect(),
        border.iter().map(|at| at / WIDTH).collect(),
    ];
    // It is one upright rectangle, and much taller than a single cell.
    let is_straight = border.len() * 100 >= columns.len() * rows.len() * 95
        && rows.len() > columns.len() * ROWS.len();
    if !is_straight {
        shot.keep("grid")?;
    }
    Ok(is_straight)
}
