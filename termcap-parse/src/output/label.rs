//! A link's label: text that may be styled, and nothing else.

use alloc::string::String;
use core::fmt::{self, Alignment, Write};

use crate::Text;

/// Writes `label` without control characters, but with its SGR sequences. The formatter's width and
/// precision count only the characters that show.
pub fn write_label(label: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut kept = String::new();
    let mut shown = 0;
    let mut rest = label;
    while let Some(c) = rest.chars().next() {
        let style_len = sgr_len(rest);
        let (first, after) = rest.split_at(style_len.unwrap_or(c.len_utf8()));
        if style_len.is_some() {
            kept += first;
        } else if Text::allows(c) && f.precision().is_none_or(|most| shown < most) {
            kept += first;
            shown += 1;
        }
        rest = after;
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

/// The length of the SGR sequence that `text` starts with, if it does.
fn sgr_len(text: &str) -> Option<usize> {
    let parameters = text.strip_prefix("\x1b[")?;
    let end = parameters.trim_start_matches(|c| matches!(c, '0'..='9' | ':' | ';'));
    Some(text.len() - end.strip_prefix('m')?.len())
}
