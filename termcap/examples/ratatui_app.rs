//! A ratatui app that detects first, loses no typeahead and follows the theme. Esc quits.
//!
//! crossterm draws. Input comes from the session, since crossterm can neither be handed bytes
//! that were already read nor parse a theme report.

use std::io;
use std::time::Duration;

use ratatui::backend::CrosstermBackend;
use ratatui::crossterm::execute;
use ratatui::crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen};
use ratatui::style::{Color, Style};
use ratatui::widgets::{Block, Paragraph};
use termcap::{Event, Feature, Session, Switch, Theme};

fn main() -> io::Result<()> {
    let mut session = Session::open()?;
    session.switch_on(Switch::ThemeNotifications)?;
    execute!(io::stdout(), EnterAlternateScreen)?;
    let result = run(&mut session);
    execute!(io::stdout(), LeaveAlternateScreen).and(result)
}

fn run(session: &mut Session) -> io::Result<()> {
    let mut screen = ratatui::Terminal::new(CrosstermBackend::new(io::stdout()))?;
    let mut typed = Vec::new();
    loop {
        let term = session.profile();
        let accent = if term.theme().value() == Some(Theme::Light) {
            Color::Blue
        } else {
            Color::LightYellow
        };
        let block = Block::bordered().title(format!(" {}, {} ", term.terminal(), term.theme()));
        let text = Paragraph::new(format!("You typed: {}", typed.escape_ascii()));
        screen.draw(|frame| {
            frame.render_widget(
                text.block(block.border_style(Style::new().fg(accent))),
                frame.area(),
            )
        })?;

        let is_told = term.supports(Feature::ThemeNotifications);
        match session.poll_event(Duration::from_secs(1))? {
            Some(Event::Input(keys)) if keys != b"\x1b" => typed.extend(keys),
            Some(Event::Input(_) | Event::Interrupt | Event::Closed) => return Ok(()),
            None if !is_told => session.refresh_colors(Duration::from_millis(500))?,
            _ => {}
        }
    }
}
