//! One thread waits for keys while the main one asks the terminal. Ctrl-C quits.

use std::io::{self, Write};
use std::sync::mpsc;
use std::time::Duration;

use termcap::{Event, Session};

pub(crate) fn main() -> io::Result<()> {
    let mut session = Session::open()?;
    let mut handle = session.handle();
    let (sender, events) = mpsc::channel();
    let reader = std::thread::spawn(move || -> io::Result<()> {
        loop {
            let event = handle.next_event()?;
            if event == Event::Closed || sender.send(event).is_err() {
                return Ok(());
            }
        }
    });
    for event in events.iter().take_while(|event| *event != Event::Interrupt) {
        let cursor = session.cursor_position(Duration::from_secs(1))?;
        writeln!(session, "{event:?}, with the cursor at {cursor:?}")?;
    }
    drop(session); // This ends the other thread's wait.
    reader.join().unwrap_or(Ok(()))
}
