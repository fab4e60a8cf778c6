//! Finding the styles in a caller's text.

/// grep and GCC erase to the end of the line after each SGR, and `tput sgr0` selects ASCII beside it.
/// Neither is meant to be seen.
const COMPANIONS: [&str; 3] = ["\x1b[K", "\x1b(B", "\x0f"];

#[derive(Clone, Copy, Debug)]
pub(super) enum Piece<'a> {
    /// An SGR sequence.
    Style(&'a str),
    Char(char),
}

/// The styles and the characters of `text`, without the sequences that accompany a style.
pub(super) fn pieces(mut text: &str) -> impl Iterator<Item = Piece<'_>> {
    core::iter::from_fn(move || {
        if let Some((style, rest)) = split_sgr(after_companion(text)) {
            text = after_companion(rest);
            return Some(Piece::Style(style));
        }
        let mut chars = text.chars();
        let first = chars.next()?;
        text = chars.as_str();
        Some(Piece::Char(first))
    })
}

fn after_companion(text: &str) -> &str {
    COMPANIONS.iter().find_map(|companion| text.strip_prefix(companion)).unwrap_or(text)
}

/// The SGR sequence that `text` starts with, if it does, and the rest.
fn split_sgr(text: &str) -> Option<(&str, &str)> {
    let parameters = text.strip_prefix("\x1b[")?;
    let end = parameters.trim_start_matches(|c| matches!(c, '0'..='9' | ':' | ';'));
    let rest = end.strip_prefix('m')?;
    Some(text.split_at(text.len() - rest.len()))
}
