//! One event for a key, whether the kitty protocol or modifyOtherKeys sent it.
//!
//! The event is the one that the legacy encoding gives, where that can tell the key at all. So a
//! capital has Shift, a symbol has none, and the lock keys make no difference to a shortcut.

use crossterm::event::{KeyCode, KeyEvent, KeyEventState, KeyModifiers};

use super::parameters::Parameters;
use crate::framer::ESC;

/// `key` is what `bytes` decode to.
pub(super) fn unified(mut key: KeyEvent, bytes: &[u8]) -> KeyEvent {
    key.state = KeyEventState::NONE;
    let [ESC, b'[', parameters @ .., last @ (b'u' | b'~')] = bytes else { return key };
    let (KeyCode::Char(mut c), Some(parameters)) = (key.code, Parameters::new(parameters)) else {
        return key;
    };
    // Decoding has taken Shift off a key that came with its shifted form.
    let has_shifted_form = parameters.get(0, 1).is_some();
    let has_shift = key.modifiers.contains(KeyModifiers::SHIFT) || has_shifted_form;
    let is_shortcut = key.modifiers.contains(KeyModifiers::CONTROL);
    if key.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT) && !c.is_ascii() {
        c = parameters.get(0, 2).and_then(char::from_u32).unwrap_or(c);
    }
    if c == '\x08' {
        key.code = KeyCode::Backspace;
        return key;
    }
    if has_shift {
        c = c.to_ascii_uppercase();
    } else if is_shortcut {
        c = c.to_ascii_lowercase();
    }
    // Only the modifier tells of Shift if the character is the key's unshifted one.
    let is_unshifted = c == ' ' || (*last == b'u' && !has_shifted_form);
    let keeps_shift = c.is_uppercase() || (has_shift && is_shortcut && is_unshifted);
    key.modifiers.set(KeyModifiers::SHIFT, keeps_shift);
    key.code = KeyCode::Char(c);
    key
}
