//! WezTerm's engine as a filter. Its name, its version and the sizes are supplied here.

use std::io::{self, Write};
use std::sync::Arc;

use tattoy_wezterm_term::color::ColorPalette;
use tattoy_wezterm_term::{Terminal, TerminalConfiguration, TerminalSize};

/// The application's defaults.
#[derive(Debug)]
struct Defaults;

impl TerminalConfiguration for Defaults {
    fn color_palette(&self) -> ColorPalette {
        ColorPalette::default()
    }

    fn enable_kitty_graphics(&self) -> bool {
        true
    }
}

struct Replies;

impl Write for Replies {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        engines::reply(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct WezTerm(Terminal);

impl engines::Engine for WezTerm {
    fn feed(&mut self, output: &[u8]) {
        self.0.advance_bytes(output);
    }

    fn cells(&mut self) -> String {
        let screen = self.0.screen();
        let cursor = self.0.cursor_pos();
        let mut text = format!("{},{} {}\n", cursor.x, cursor.y, self.0.get_title());
        for line in screen.lines_in_phys_range(screen.phys_range(&(0..24))) {
            let inked = line.visible_cells().filter(|cell| cell.str() != " ");
            text.extend(
                inked
                    .map(|cell| format!("{} {} {:?}", cell.cell_index(), cell.str(), cell.attrs())),
            );
            text.push('\n');
        }
        text
    }
}

fn main() -> io::Result<()> {
    let size = TerminalSize { rows: 24, cols: 80, pixel_width: 800, pixel_height: 480, dpi: 96 };
    let version = "20240203-110809-5046fc22";
    engines::serve(WezTerm(Terminal::new(
        size,
        Arc::new(Defaults),
        "WezTerm",
        version,
        Box::new(Replies),
    )))
}
