//! Where a key ends in the input, and whether it is Ctrl and a letter.

use alloc::vec::Vec;

use crate::framer::ESC;

/// How far keys are told as the terminal sent them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyStyle {
    AsSent,
    /// A key is the same event under each keyboard protocol.
    Unified,
}

/// The length of the key that `bytes` start with, or `None` if more bytes are needed to tell.
pub(super) fn key_len(bytes: &[u8]) -> Option<usize> {
    let len = match bytes {
        [] => return None,
        // The parser lets a lone Esc go only when nothing has followed it in time.
        [ESC] | [ESC, ESC, ..] => 1,
        // An old mouse report, and a function key of the Linux console.
        [ESC, b'[', b'M', ..] => 6,
        [ESC, b'[', b'[', ..] => 4,
        [ESC, introducer @ (b'[' | b'O'), rest @ ..] => {
            let is_parameter = |byte: &u8| *introducer == b'[' && matches!(byte, b' '..=b'?');
            let end =
                rest.iter().take(crate::MAX_CSI_LEN).take_while(|byte| is_parameter(byte)).count();
            2 + end + usize::from(matches!(rest.get(end)?, b'@'..=b'~'))
        }
        [ESC, rest @ ..] => 1 + key_len(rest)?,
        _ => match core::str::from_utf8(&bytes[..bytes.len().min(4)]) {
            Err(error) if error.valid_up_to() == 0 => error.error_len()?,
            _ => bytes[0].leading_ones().max(1) as usize,
        },
    };
    (len <= bytes.len()).then_some(len)
}

/// If `bytes` start with a press of Ctrl and a letter, that letter in lower case and the key's length.
/// It may be a control character, kitty's form or modifyOtherKeys'.
pub(super) fn control_letter(bytes: &[u8]) -> Option<(char, usize)> {
    /// Ctrl, counted from 1, with Caps Lock and Num Lock either way.
    const CTRL: [&str; 4] = ["5", "69", "133", "197"];
    const RELEASE: &str = "3";
    let body = match bytes {
        [control @ 0x01..=0x1a, ..] => return Some((char::from(control - 1 + b'a'), 1)),
        [ESC, b'[', body @ ..] => body,
        _ => return None,
    };
    let end = body.iter().position(|byte| !matches!(byte, b'0'..=b';'))?;
    let fields: Vec<_> = core::str::from_utf8(&body[..end]).ok()?.split(';').collect();
    let (key, modifiers) = match (&fields[..], body[end]) {
        (["27", modifiers, key], b'~') | ([key, modifiers, ..], b'u') => (key, modifiers),
        _ => return None,
    };
    let (held, kind) = modifiers.split_once(':').unwrap_or((modifiers, "1"));
    if !CTRL.contains(&held) || kind == RELEASE {
        return None;
    }
    // The key may be followed by its shifted form, and by its place on a Latin layout.
    let mut codes = key.split(':').step_by(2).filter_map(|code| code.parse::<u8>().ok());
    let letter = codes.find(u8::is_ascii).filter(u8::is_ascii_alphabetic)?;
    Some((letter.to_ascii_lowercase().into(), end + 3))
}

/// Whether `input` holds a report of the mouse or of the focus.
pub fn holds_report(input: &[u8]) -> bool {
    input.windows(3).any(|start| matches!(start, [ESC, b'[', b'<' | b'M' | b'I' | b'O']))
}
