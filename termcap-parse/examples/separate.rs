//! Separates replies from keystrokes with the parser alone.
//!
//! In a terminal: `stty raw -echo; cargo run -qp termcap-parse --example separate; stty sane`.
//! Type something; `q` quits.

use std::io::{self, Read, Write};

use termcap_parse::{ColorSlot, Event, Parser, Query};

fn main() -> io::Result<()> {
    let mut out = io::stdout();
    for query in [Query::Version, Query::Color(ColorSlot::Background), Query::PrimaryAttributes] {
        write!(out, "{query}")?;
    }
    out.flush()?;

    let mut parser = Parser::new();
    let mut buffer = [0; 1024];
    let mut quit = false;
    while !quit {
        let count = io::stdin().read(&mut buffer)?;
        quit = count == 0;
        let mut lines = String::new();
        parser.feed(&buffer[..count], |event| match event {
            Event::Reply(reply, _) => lines += &format!("reply {reply:?}\r\n"),
            Event::Input(keys) => {
                lines += &format!("keys  {}\r\n", keys.escape_ascii());
                quit |= keys.contains(&b'q');
            }
        });
        out.write_all(lines.as_bytes())?;
    }
    Ok(())
}
