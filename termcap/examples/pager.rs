//! Pages a file as bat does, with the terminal's theme, width and links: `pager FILE`.
//!
//! It asks before it starts the pager. From then on the terminal is the pager's.

use std::io::{self, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use anstyle::{RgbColor, Style};
use termcap::{Profile, Theme};

fn main() -> io::Result<()> {
    let path = std::env::args_os().nth(1).ok_or(io::Error::other("usage: pager FILE"))?;
    let path = std::fs::canonicalize(path)?;
    let term = termcap::get();
    if !term.tty().is_yes() {
        return show(term, &path, io::stdout());
    }
    let mut pager = Command::new("less").arg("-R").stdin(Stdio::piped()).spawn()?;
    let shown = pager.stdin.take().map_or(Ok(()), |pipe| show(term, &path, pipe));
    pager.wait()?;
    // The user may quit before the end.
    shown.or_else(
        |error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) },
    )
}

fn show(term: &Profile, path: &Path, mut out: impl Write) -> io::Result<()> {
    let blue = match term.theme().value() {
        Some(Theme::Light) => RgbColor(0x07, 0x66, 0x78),
        _ => RgbColor(0x83, 0xa5, 0x98),
    };
    let frame = term.fit_style(Style::new().fg_color(Some(blue.into())));
    let name = path.to_string_lossy();
    let rule =
        "─".repeat(usize::from(term.columns().unwrap_or(80)).saturating_sub(term.width(&name) + 1));
    writeln!(out, "{} {frame}{rule}{frame:#}", term.link(&format!("file://{name}"), &name))?;
    for (index, line) in std::fs::read_to_string(path)?.lines().enumerate() {
        let line = line.replace(|c: char| c.is_control() && c != '\t', "\u{fffd}");
        writeln!(out, "{frame}{:4} │{frame:#} {line}", index + 1)?;
    }
    Ok(())
}
