//! Finding a terminal's file in the terminfo database.

use std::fs::File;
use std::io::{self, Read};

/// ncurses allows 32 KiB for a compiled entry.
const MAX_ENTRY_LEN: u64 = 64 * 1024;

/// The compiled entry called `name`, from the directories that ncurses searches. For the termcap
/// crates only.
#[doc(hidden)]
pub fn read_terminfo(name: &str) -> io::Result<Vec<u8>> {
    // The name may come from an ssh client.
    let is_path = name.contains(['/', '\\']);
    let path = if is_path { None } else { terminfo_lean::locate::locate(name).ok() };
    let Some(path) = path else {
        let reason = format!("no terminfo entry for {name:?}");
        return Err(io::Error::new(io::ErrorKind::NotFound, reason));
    };
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_ENTRY_LEN).read_to_end(&mut bytes)?;
    Ok(bytes)
}
