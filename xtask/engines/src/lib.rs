//! The loop that makes an engine a filter.

use std::io::{self, Read, Write};

const DUMP_REQUEST: &[u8] = b"\x1b]7777;\x07";

pub trait Engine {
    fn feed(&mut self, output: &[u8]);

    /// The cursor, and every visible cell with its attributes.
    fn cells(&mut self) -> String;
}

pub fn reply(bytes: &[u8]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(bytes).and_then(|()| out.flush())
}

pub fn serve(mut engine: impl Engine) -> io::Result<()> {
    let mut buffer = vec![0; 65536];
    while let count @ 1.. = io::stdin().read(&mut buffer)? {
        engine.feed(&buffer[..count]);
        if buffer[..count].windows(DUMP_REQUEST.len()).any(|window| window == DUMP_REQUEST) {
            let path = std::env::var("LAB_DUMP").map_err(io::Error::other)?;
            std::fs::write(format!("{path}.part"), engine.cells())?;
            std::fs::rename(format!("{path}.part"), path)?;
        }
    }
    Ok(())
}
