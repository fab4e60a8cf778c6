//! A session under tokio: a clock ticks while a line is typed. Enter prints it, and Esc quits.
#![expect(clippy::print_stderr)]

use std::io;
use std::time::Duration;

use futures_util::StreamExt;
use ratatui::Terminal;
use ratatui::crossterm::event::KeyCode;
use termcap::{Options, Session, Switch};

#[tokio::main(flavor = "current_thread")]
async fn main() -> io::Result<()> {
    let mut session = Options::for_tui().session()?;
    session.switch_on(Switch::KittyKeyboard)?;
    let line = edit(&session).await;
    drop(session);
    eprintln!("{}", line?);
    Ok(())
}

async fn edit(session: &Session) -> io::Result<String> {
    let mut screen = Terminal::new(session.backend(io::stdout()))?;
    let mut events = session.event_stream();
    let mut clock = tokio::time::interval(Duration::from_secs(1));
    let mut line = String::new();
    let mut seconds = 0;
    loop {
        let text = format!("{seconds} s in {}: {line}", session.profile().terminal());
        screen.draw(|frame| frame.render_widget(text, frame.area()))?;
        tokio::select! {
            _ = clock.tick() => seconds += 1,
            Some(event) = events.next() => match event?.as_key_press_event().map(|key| key.code) {
                Some(KeyCode::Char(letter)) => line.push(letter),
                Some(KeyCode::Up) => line.push('↑'),
                Some(KeyCode::Enter) => return Ok(line),
                Some(KeyCode::Esc) => return Ok(String::new()),
                _ => {}
            },
        }
    }
}
