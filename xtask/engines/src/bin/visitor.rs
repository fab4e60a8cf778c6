//! Holds a session until Ctrl-C, and prints what it learned. The file `ready` asks for the keys.

use std::io;
use std::time::Duration;

use termcap::{Event, Options, Switch};

const BUDGET: Duration = Duration::from_secs(5);

fn main() -> io::Result<()> {
    let mut session = Options::new().controlling_terminal().timeout(BUDGET).session()?;
    let cursor = session.cursor_position(BUDGET)?.map(|at| (at.row, at.column));
    for switch in [Switch::AlternateScreen, Switch::HiddenCursor, Switch::BracketedPaste] {
        session.switch_on(switch)?;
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
