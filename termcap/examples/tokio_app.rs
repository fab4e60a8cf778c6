//! A session under tokio: a clock ticks while a line is typed. Enter prints it, and Esc quits.
#![expect(clippy::print_stderr)]

use std::io;
use std::time::Duration;

use ratatui::Terminal;
use ratatui::crossterm::event::{Event, KeyCode};
use termcap::{Feature, Options, Session, Switch};

#[tokio::main(flavor = "current_thread")]
async fn main() -> io::Result<()> {
    let options = Options::new().controlling_terminal().only(Feature::KittyKeyboard);
    let mut session = options.will_clear_screen().decode_input().session()?;
    session.switch_on(Switch::KittyKeyboard)?;
    let line = edit(&session).await;
    drop(session);
    eprintln!("{}", line?);
    Ok(())
}

async fn edit(session: &Session) -> io::Result<String> {
    let name = session.profile().terminal();
    let (mut screen, mut events) =
        (Terminal::new(session.backend(io::stdout()))?, Events::new(session.handle())?);
    let (mut clock, mut line, mut seconds) =
        (tokio::time::interval(Duration::from_secs(1)), String::new(), 0);
    screen.clear()?;
    loop {
        screen.draw(|frame| {
            frame.render_widget(format!("{seconds} s in {name}: {line}"), frame.area())
        })?;
        tokio::select! {
            _ = clock.tick() => seconds += 1,
            event = events.next() => match event? {
                termcap::Event::Crossterm(Event::Key(key)) => match key.code {
                    KeyCode::Char(letter) => line.push(letter),
                    KeyCode::Up => line.push('↑'),
                    KeyCode::Enter => return Ok(line),
                    KeyCode::Esc => return Ok(String::new()),
                    _ => {}
                },
                termcap::Event::Closed => return Ok(line),
                _ => {}
            },
        }
    }
}

#[cfg(unix)]
struct Events(tokio::io::unix::AsyncFd<Session>);

#[cfg(unix)]
impl Events {
    #[allow(
        deprecated,
        reason = "its unsafe successor asks that the descriptor stay open, as a session's does"
    )]
    fn new(session: Session) -> io::Result<Self> {
        tokio::io::unix::AsyncFd::new(session).map(Self)
    }

    /// It is safe to cancel, since no event is held across an `await`.
    async fn next(&mut self) -> io::Result<termcap::Event> {
        loop {
            if let Some(event) = self.0.get_mut().poll_event(Duration::ZERO)? {
                return Ok(event);
            }
            // A lone Esc becomes an event with time, and no more input.
            let limit = self.0.get_ref().next_wakeup().unwrap_or(Duration::MAX);
            if let Ok(ready) = tokio::time::timeout(limit, self.0.readable()).await {
                ready?.clear_ready();
            }
        }
    }
}

/// tokio cannot wait on a console, so a thread does.
#[cfg(not(unix))]
struct Events(tokio::sync::mpsc::Receiver<io::Result<termcap::Event>>);

#[cfg(not(unix))]
impl Events {
    fn new(mut session: Session) -> io::Result<Self> {
        let (sender, events) = tokio::sync::mpsc::channel(64);
        std::thread::Builder::new()
            .spawn(move || while sender.blocking_send(session.next_event()).is_ok() {})?;
        Ok(Self(events))
    }

    async fn next(&mut self) -> io::Result<termcap::Event> {
        self.0.recv().await.unwrap_or(Ok(termcap::Event::Closed))
    }
}
