//! A link's label: text that may be styled, and nothing else.

use alloc::string::String;
use core::fmt::{self, Alignment, Write};

use super::styling::{Piece, pieces};
use crate::Text;

/// Writes `label` without control characters, but with its SGR sequences. The formatter's width and
/// precision count only the characters that show.
pub fn write_label(label: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut kept = String::new();
    let mut shown = 0;
    for piece in pieces(label) {
        match piece {
            Piece::Style(style) => kept += style,
            Piece::Char(c) if Text::allows(c) && f.precision().is_none_or(|most| shown < most) => {
                kept.push(c);
                shown += 1;
            }
            Piece::Char(_) => {}
        }
    }
    let padding = f.width().unwrap_or(0).saturating_sub(shown);
    let before = match f.align() {
        None | Some(Alignment::Left) => 0,
        Some(Alignment::Center) => padding / 2,
        Some(Alignment::Right) => padding,
    };
    let fill = f.fill();
    (0..before).try_for_each(|_| f.write_char(fill))?;
    f.write_str(&kept)?;
    (before..padding).try_for_each(|_| f.write_char(fill))
}
