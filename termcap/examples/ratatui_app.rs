//! A ratatui app carried by a session: keys, mouse, pastes, theme changes, Ctrl-Z and an editor.
//!
//! Type a line. Enter prints it, Ctrl-E runs `$EDITOR`, Ctrl-Z stops the job and Esc quits.
#![expect(clippy::print_stderr)]

use std::io;
use std::process::Command;

use ratatui::Terminal;
use ratatui::crossterm::event::{Event, KeyCode, KeyModifiers, MouseEventKind};
use ratatui::style::Color;
use ratatui::widgets::{Block, Paragraph};
use termcap::{Need, Options, Session, Switch, Theme};

fn main() -> io::Result<()> {
    let mut session = Options::for_tui().also(Need::WIDTHS).session()?;
    for switch in [Switch::KittyKeyboard, Switch::Mouse, Switch::BracketedPaste] {
        session.switch_on(switch)?;
    }
    let line = edit(&mut session)?;
    drop(session);
    eprintln!("{line}");
    Ok(())
}

fn edit(session: &mut Session) -> io::Result<String> {
    let mut screen = Terminal::new(session.backend(io::stdout()))?;
    let mut line = String::new();
    loop {
        let term = session.profile();
        let accent = if term.theme().value() == Some(Theme::Light) {
            Color::Blue
        } else {
            Color::LightYellow
        };
        let block = Block::bordered().border_style(accent).title(format!(
            " {}, {} ",
            term.terminal(),
            term.theme()
        ));
        screen.draw(|frame| {
            frame.render_widget(Paragraph::new(line.as_str()).block(block), frame.area())
        })?;

        match session.read()? {
            Event::Key(key) if key.modifiers == KeyModifiers::CONTROL => match key.code {
                KeyCode::Char('c') => return Ok(String::new()),
                KeyCode::Char('z') if cfg!(unix) => session.stop()?,
                KeyCode::Char('e') => {
                    let editor = std::env::var_os("EDITOR").unwrap_or("vi".into());
                    let _pause = session.pause()?;
                    Command::new(editor).status()?;
                }
                _ => {}
            },
            Event::Key(key) => match key.code {
                KeyCode::Char(letter) => line.push(letter),
                KeyCode::Up => line.push('↑'),
                KeyCode::Backspace => _ = line.pop(),
                KeyCode::Enter => return Ok(line),
                KeyCode::Esc => return Ok(String::new()),
                _ => {}
            },
            Event::Paste(text) => line.extend(text.chars().filter(|c| !c.is_control())),
            Event::Mouse(mouse) if matches!(mouse.kind, MouseEventKind::Down(_)) => {
                line += &format!("({}, {})", mouse.column, mouse.row)
            }
            _ => {}
        }
    }
}
