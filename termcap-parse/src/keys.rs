//! Where a key ends in the input, and whether it is Ctrl-C. For the termcap crates only.

use alloc::vec::Vec;

use crate::framer::ESC;

const CTRL_C: u8 = 0x03;

/// The length of the key that `bytes` start with, or `None` if more bytes are needed to tell.
#[doc(hidden)]
pub fn key_len(bytes: &[u8]) -> Option<usize> {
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

/// The length of the Ctrl-C that `bytes` start with: the byte, kitty's form or modifyOtherKeys'.
#[doc(hidden)]
pub fn ctrl_c_len(bytes: &[u8]) -> Option<usize> {
    /// Ctrl, counted from 1, with Caps Lock and Num Lock either way.
    const CTRL: [&str; 4] = ["5", "69", "133", "197"];
    let body = match bytes {
        [CTRL_C, ..] => return Some(1),
        [0x1b, b'[', body @ ..] => body,
        _ => return None,
    };
    let end = body.iter().position(|byte| !matches!(byte, b'0'..=b';'))?;
    let fields: Vec<_> = core::str::from_utf8(&body[..end]).ok()?.split(';').collect();
    let is_ctrl_c = match (&fields[..], body[end]) {
        (["27", "5", "99"], b'~') => true,
        // The key may be followed by its shifted form and its place on a Latin layout, and the
        // modifiers by the kind of event, of which 3 is a release.
        ([key, modifiers, ..], b'u') => {
            let (held, kind) = modifiers.split_once(':').unwrap_or((modifiers, "1"));
            key.split(':').step_by(2).any(|code| code == "99")
                && CTRL.contains(&held)
                && kind != "3"
        }
        _ => false,
    };
    is_ctrl_c.then_some(end + 3)
}
