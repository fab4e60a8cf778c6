//! A plain CLI that picks its colours through anstream and prints links.

use std::io::{self, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{RgbColor, Style};
use termcap::{Feature, Need, Options, Theme};

fn main() -> io::Result<()> {
    let term = Options::new().only(Need::THEME | Need::COLOR_DEPTH | Feature::Hyperlinks).detect();
    let choice = if term.use_color().is_yes() { ColorChoice::Always } else { ColorChoice::Never };
    let mut out = AutoStream::new(io::stdout(), choice);

    let orange = match term.theme().value() {
        Some(Theme::Light) => RgbColor(0xaf, 0x3a, 0x03),
        _ => RgbColor(0xfe, 0x80, 0x19),
    };
    let accent = term.fit_style(Style::new().bold().fg_color(Some(orange.into())));
    let link = term.link("https://example.com/manual", "the manual");
    writeln!(out, "{accent}warning{accent:#}: nothing to do; see {link}")
}
