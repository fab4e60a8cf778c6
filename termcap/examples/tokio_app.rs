//! A session under tokio: a clock ticks while a line is typed. Enter prints it, and Esc quits.
//!
//! The session waits on a blocking thread, which works on every system. On Unix it can be put in
//! an `AsyncFd` instead.
#![expect(clippy::print_stderr)]

use std::io;
use std::time::Duration;

use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use ratatui::crossterm::event::{Event, KeyCode};
use termcap::{Options, Switch};
use tokio::sync::mpsc;

/// How soon the thread notices that the app has ended.
const POLL: Duration = Duration::from_millis(20);

#[tokio::main(flavor = "current_thread")]
async fn main() -> io::Result<()> {
    let mut session = Options::new().controlling_terminal().decode_input().session()?;
    for switch in [Switch::AlternateScreen, Switch::HiddenCursor, Switch::KittyKeyboard] {
        session.switch_on(switch)?;
    }
    let name = session.profile().terminal();
    let (sender, events) = mpsc::channel(64);
    let reader = tokio::task::spawn_blocking(move || {
        while !sender.is_closed() {
            if let Some(event) = session.poll_event(POLL)? {
                _ = sender.blocking_send(event);
            }
        }
        session.close()
    });
    let line = edit(&name.to_string(), events).await;
    reader.await??;
    eprintln!("{}", line?);
    Ok(())
}

async fn edit(name: &str, mut events: mpsc::Receiver<termcap::Event>) -> io::Result<String> {
    let blank_screen = || Terminal::new(CrosstermBackend::new(io::stdout()));
    let (mut screen, mut line, mut seconds) = (blank_screen()?, String::new(), 0);
    let mut clock = tokio::time::interval(Duration::from_secs(1));
    loop {
        screen.draw(|frame| {
            frame.render_widget(format!("{seconds} s in {name}: {line}"), frame.area())
        })?;
        tokio::select! {
            _ = clock.tick() => seconds += 1,
            event = events.recv() => match event {
                Some(termcap::Event::Crossterm(Event::Key(key))) => match key.code {
                    KeyCode::Char(letter) => line.push(letter),
                    KeyCode::Up => line.push('↑'),
                    KeyCode::Enter => return Ok(line),
                    KeyCode::Esc => return Ok(String::new()),
                    _ => {}
                },
                Some(termcap::Event::Resume) => screen = blank_screen()?,
                Some(termcap::Event::Closed) | None => return Ok(line),
                Some(_) => {}
            },
        }
    }
}
