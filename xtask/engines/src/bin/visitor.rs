//! Holds a session until Ctrl-C, and prints what it learned. The file `ready` asks for the keys.
//!
//! With the argument `exit`, it calls `process::exit` instead.

use std::io::{self, Write};
use std::time::Duration;

use termcap::{Event, Options, Session, Switch};

const BUDGET: Duration = Duration::from_secs(5);

fn main() -> io::Result<()> {
    let mut session = Options::new().controlling_terminal().timeout(BUDGET).session()?;
    let cursor = session.cursor_position(BUDGET)?.map(|at| (at.row, at.column));
    for switch in [Switch::AlternateScreen, Switch::HiddenCursor, Switch::BracketedPaste] {
        session.switch_on(switch)?;
    }
    if std::env::args().any(|word| word == "exit") {
        exit_while_drawing(session);
    }
    std::fs::write("ready", "")?;
    let mut typed = Vec::new();
    let last = loop {
        match session.poll_event(BUDGET)? {
            Some(Event::Input(keys)) => typed.extend(keys),
            Some(Event::Resize(_)) => {}
            last => break last,
        }
    };
    typed.extend(session.close()?);
    print!("{cursor:?} {} {last:?}", typed.escape_ascii());
    Ok(())
}

/// Windows ends the drawing thread first, most likely in the middle of a write.
fn exit_while_drawing(session: Session) -> ! {
    let mut handle = session.handle();
    std::thread::spawn(move || while write!(handle, "\x1b[H{:x<1000}", "").is_ok() {});
    std::thread::sleep(Duration::from_millis(300));
    print!("exiting");
    std::process::exit(0)
}
