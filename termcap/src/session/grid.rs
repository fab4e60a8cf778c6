//! Draws ratatui's cells so that each takes exactly the columns that ratatui gave it.

use std::borrow::Cow;
use std::io;

use ratatui_core::backend::Backend;
use ratatui_core::buffer::{Cell, CellWidth};

use crate::profile::Profile;

type Placed<'a> = (u16, u16, Cow<'a, Cell>);

pub(super) fn draw<'a>(
    backend: &mut impl Backend<Error = io::Error>,
    profile: &Profile,
    content: impl Iterator<Item = (u16, u16, &'a Cell)>,
) -> io::Result<()> {
    let (mut clusters, mut rest): (Vec<Placed<'a>>, Vec<Placed<'a>>) = Default::default();
    let (mut covered, mut covered_row) = (0..0, 0);
    for (x, y, cell) in content {
        // ratatui blanks the second column of some emoji, which would erase them.
        if y == covered_row && covered.contains(&x) {
            continue;
        }
        // An image's cell holds its escape sequences.
        let symbol = cell.symbol();
        if symbol.is_ascii() || symbol.contains('\x1b') {
            rest.push((x, y, Cow::Borrowed(cell)));
            continue;
        }
        (covered, covered_row) = (x.saturating_add(1)..x.saturating_add(cell.cell_width()), y);
        // Terminals agree on a single character, unless it is from the planes that hold the emoji.
        let is_disputed = symbol.chars().nth(1).is_some() || symbol.starts_with(|c| c > '\u{ffff}');
        let list = if is_disputed { &mut clusters } else { &mut rest };
        list.push((x, y, fitted(cell, profile)));
    }
    // A cluster's width may be predicted wrongly, and a multiplexer's outer terminal may give it another.
    // So clusters go first, each placed by itself, and shift nothing else. They go column by column,
    // because tmux tells the outer terminal the cursor's column only when the row changes too.
    clusters.sort_by_key(|&(x, y, _)| (x, y));
    for run in clusters.chunks(1).chain([&rest[..]]) {
        backend.draw(run.iter().map(|(x, y, cell)| (*x, *y, &**cell)))?;
    }
    Ok(())
}

fn fitted<'a>(cell: &'a Cell, profile: &Profile) -> Cow<'a, Cell> {
    let (symbol, columns) = (cell.symbol(), usize::from(cell.cell_width()));
    if columns == 0 || profile.width(symbol) == columns {
        return Cow::Borrowed(cell);
    }
    let starts = symbol.char_indices().map(|(at, c)| &symbol[..at + c.len_utf8()]);
    let kept = starts.take_while(|start| profile.width(start) <= columns).last().unwrap_or("?");
    // A joiner at the end would take in whatever is drawn next.
    let kept = kept.trim_end_matches('\u{200d}');
    let mut cell = cell.clone();
    cell.set_symbol(&format!("{kept}{}", " ".repeat(columns.saturating_sub(profile.width(kept)))));
    Cow::Owned(cell)
}
