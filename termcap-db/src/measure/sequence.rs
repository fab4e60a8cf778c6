//! Where an escape sequence in a text ends, by the rules of ECMA-48.

const BEL: char = '\x07';
const CAN: char = '\x18';
const SUB: char = '\x1a';
const ESC: char = '\x1b';
const ST: char = '\u{9c}';

/// The length of the sequence or the lone control character with which `text` starts.
///
/// A sequence that is cut short ends where it breaks off. A control string with no terminator takes
/// the rest of the text, as it does in a terminal.
pub(super) fn len(text: &str) -> usize {
    match text.as_bytes() {
        [b'\r', b'\n', ..] => 2,
        [0x1b, b'[', rest @ ..] => 2 + len_to_final(rest, b'?'),
        [0x1b, b']', ..] => 2 + string_len(&text[2..], &[BEL, ST, ESC, CAN, SUB]),
        [0x1b, b'P' | b'X' | b'^' | b'_', ..] => 2 + string_len(&text[2..], &[ST, ESC, CAN, SUB]),
        [0x1b, rest @ ..] => 1 + len_to_final(rest, b'/'),
        _ => text.chars().next().map_or(0, char::len_utf8),
    }
}

/// Bytes from the space to `last_inner` may come before the final byte.
fn len_to_final(bytes: &[u8], last_inner: u8) -> usize {
    let inner = bytes.iter().take_while(|byte| (b' '..=last_inner).contains(byte)).count();
    inner + usize::from(bytes.get(inner).is_some_and(u8::is_ascii_graphic))
}

fn string_len(text: &str, ends: &[char]) -> usize {
    match text.match_indices(ends).next() {
        None => text.len(),
        Some((at, _)) if text[at..].starts_with("\x1b\\") => at + 2,
        Some((at, "\x1b")) => at,
        Some((at, end)) => at + end.len(),
    }
}
