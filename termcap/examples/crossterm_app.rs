//! A ratatui app that keeps `crossterm::event::read`, loses no early key and follows the theme.
//!
//! Type a line. Enter prints it, and Esc quits.
#![expect(clippy::print_stderr)]

use std::collections::VecDeque;
use std::io;

use ratatui::DefaultTerminal;
use ratatui::crossterm::event::{self, DisableFocusChange, EnableFocusChange, Event, KeyCode};
use ratatui::crossterm::execute;
use ratatui::style::Color;
use ratatui::widgets::{Block, Paragraph};
use termcap::{Need, Options, Theme};

fn main() -> io::Result<()> {
    let line = ratatui::run(|screen| {
        execute!(io::stdout(), EnableFocusChange)?;
        let line = edit(screen);
        execute!(io::stdout(), DisableFocusChange).and(line)
    })?;
    eprintln!("{line}");
    Ok(())
}

fn edit(screen: &mut DefaultTerminal) -> io::Result<String> {
    // `ratatui::run` has entered the alternate screen, and nothing is drawn yet.
    let (term, typed) = Options::new().will_clear_screen().detect_for_crossterm()?;
    let mut theme = term.theme();
    let mut waiting = VecDeque::from(typed);
    let mut line = String::new();
    loop {
        let accent =
            if theme.value() == Some(Theme::Light) { Color::Blue } else { Color::LightYellow };
        let block =
            Block::bordered().border_style(accent).title(format!(" {}, {theme} ", term.terminal()));
        screen.draw(|frame| {
            frame.render_widget(Paragraph::new(line.as_str()).block(block), frame.area())
        })?;

        match waiting.pop_front().map_or_else(event::read, Ok)? {
            // The theme is changed in another window, so this is when to look again.
            Event::FocusGained => {
                let (now, typed) = Options::new().only(Need::THEME).detect_for_crossterm()?;
                theme = now.theme();
                waiting.extend(typed);
            }
            Event::Key(key) if key.is_press() => match key.code {
                KeyCode::Char(letter) => line.push(letter),
                KeyCode::Up => line.push('↑'),
                KeyCode::Backspace => _ = line.pop(),
                KeyCode::Enter => return Ok(line),
                KeyCode::Esc => return Ok(String::new()),
                _ => {}
            },
            _ => {}
        }
    }
}
