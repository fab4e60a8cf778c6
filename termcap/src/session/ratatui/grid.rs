//! Draws ratatui's cells so that each takes exactly the columns that ratatui gave it.

use std::io;

use ratatui_core::backend::Backend;
use ratatui_core::buffer::Cell;
use ratatui_crossterm::CrosstermBackend;
use termcap_db::measure::Measure;

use super::cell;
use super::screen::Placed;
use crate::profile::Profile;

/// A cluster's width may be predicted wrongly, and a multiplexer's outer terminal may give it another.
/// So clusters go first, each placed by itself, and shift nothing else.
pub(super) fn draw<'a>(
    output: &mut Vec<u8>,
    profile: &Profile,
    content: impl Iterator<Item = Placed<'a>>,
) -> io::Result<()> {
    let measure = profile.measure();
    let start = output.len();
    let mut clusters = Vec::new();
    let mut covered = 0..0;
    let mut covered_row = 0;
    // The lines of a table repeat one character, and measuring it costs more than drawing it.
    let mut last_agreed = "";
    let undisputed = content.filter(|&(x, y, cell)| {
        // ratatui blanks the second column of some emoji, which would erase them.
        if y == covered_row && covered.contains(&usize::from(x)) {
            return false;
        }
        if cell.symbol().is_ascii() {
            return true;
        }
        let Some(columns) = cell::text_width(cell) else { return true };
        covered = usize::from(x) + 1..usize::from(x) + columns;
        covered_row = y;
        if cell.symbol() == last_agreed || !is_disputed(cell.symbol(), columns, &measure) {
            last_agreed = cell.symbol();
            return true;
        }
        clusters.push((x, y, fitted(cell, columns, &measure)));
        false
    });
    CrosstermBackend::new(&mut *output).draw(undisputed)?;
    if clusters.is_empty() {
        return Ok(());
    }
    let rest = output.split_off(start);
    // They go column by column, because tmux tells the outer terminal the cursor's column only when
    // the row changes too.
    clusters.sort_by_key(|&(x, y, _)| (x, y));
    for (x, y, cell) in &clusters {
        CrosstermBackend::new(&mut *output).draw([(*x, *y, cell)].into_iter())?;
    }
    output.extend(rest);
    Ok(())
}

/// Terminals mostly agree on a single character, unless it is from the planes that hold the emoji.
fn is_disputed(symbol: &str, columns: usize, measure: &Measure) -> bool {
    symbol.chars().nth(1).is_some()
        || symbol.starts_with(|c| c > '\u{ffff}')
        || measure.width(symbol) != columns
}

fn fitted(cell: &Cell, columns: usize, measure: &Measure) -> Cell {
    let symbol = cell.symbol();
    let mut fitted = cell.clone();
    if columns == 0 || measure.width(symbol) == columns {
        return fitted;
    }
    let starts = symbol.char_indices().map(|(at, c)| &symbol[..at + c.len_utf8()]);
    let kept = starts.take_while(|start| measure.width(start) <= columns).last().unwrap_or("?");
    // A joiner at the end would take in whatever is drawn next.
    let kept = kept.trim_end_matches('\u{200d}');
    let padding = " ".repeat(columns.saturating_sub(measure.width(kept)));
    fitted.set_symbol(&format!("{kept}{padding}"));
    fitted
}
