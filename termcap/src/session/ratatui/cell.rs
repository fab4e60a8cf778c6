//! What one of ratatui's cells holds: text, or a part of a picture.

use ratatui_core::buffer::Cell;
use unicode_width::UnicodeWidthStr;

/// Stands for one cell of a picture in kitty's protocol.
pub(super) const PLACEHOLDER: char = '\u{10eeee}';

/// Halfwidth katakana's sound marks, to which ratatui gives a column each and unicode-width none.
const SOUND_MARKS: [char; 2] = ['\u{ff9e}', '\u{ff9f}'];

pub(super) fn has_placeholder(cell: &Cell) -> bool {
    cell.symbol().len() >= PLACEHOLDER.len_utf8() && cell.symbol().contains(PLACEHOLDER)
}

/// The columns that ratatui gives the cell's text. `None` for a picture, a link or any other cell
/// that is more than text.
pub(super) fn text_width(cell: &Cell) -> Option<usize> {
    let symbol = cell.symbol();
    if symbol.len() == 1 {
        return Some(1);
    }
    if symbol.contains(['\x1b', PLACEHOLDER]) {
        return None;
    }
    Some(symbol.width() + symbol.chars().filter(|c| SOUND_MARKS.contains(c)).count())
}
