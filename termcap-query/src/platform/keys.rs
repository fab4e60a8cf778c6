//! Key presses that the Windows console stores without a character.
//!
//! It turns keys into sequences only while virtual-terminal input is on. Those typed before are
//! turned here, into what it would have sent.

const SPACE: u16 = 0x20;
const DIGIT_TWO: u16 = 0x32;
const F1: u16 = 0x70;

/// Shift, Ctrl, Alt, Caps Lock, the Windows keys, Num Lock, Scroll Lock, and the sided modifiers.
pub(super) fn is_modifier(key: u16) -> bool {
    matches!(key, 0x10..=0x12 | 0x14 | 0x5b | 0x5c | 0x90 | 0x91 | 0xa0..=0xa5)
}

/// `state` is the event's `dwControlKeyState`.
pub(super) fn sequence(key: u16, state: u32) -> Option<String> {
    let held = |bits: u32| u8::from(state & bits != 0);
    let shift = held(0x10);
    let alt = held(0x03);
    let ctrl = held(0x0c);
    let modifier = 1 + shift + 2 * alt + 4 * ctrl;
    let lettered = |plain: char, letter: char| match modifier {
        1 => format!("\x1b{plain}{letter}"),
        _ => format!("\x1b[1;{modifier}{letter}"),
    };
    let numbered = |number: u8| match modifier {
        1 => format!("\x1b[{number}~"),
        _ => format!("\x1b[{number};{modifier}~"),
    };
    Some(match key {
        // The console spells a NUL as Ctrl-@, or with no key at all.
        0 => "\0".into(),
        SPACE | DIGIT_TWO if ctrl == 1 => "\0".into(),
        // Page Up and Down; End, Home and the arrows; Insert and Delete.
        0x21 | 0x22 => numbered(key as u8 - 0x1c),
        0x23..=0x28 => lettered('[', ['F', 'H', 'D', 'A', 'C', 'B'][usize::from(key - 0x23)]),
        0x2d | 0x2e => numbered(key as u8 - 0x2b),
        F1..=0x73 => lettered('O', ['P', 'Q', 'R', 'S'][usize::from(key - F1)]),
        0x74..=0x7b => numbered([15, 17, 18, 19, 20, 21, 23, 24][usize::from(key - 0x74)]),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_without_a_character_become_what_xterm_sends() {
        let shift = 0x10;
        let left_ctrl = 0x08;
        for (key, state, expected) in [
            (0x26, 0, Some("\x1b[A")),
            (0x25, left_ctrl, Some("\x1b[1;5D")),
            (0x21, 0, Some("\x1b[5~")),
            (0x2e, shift, Some("\x1b[3;2~")),
            (F1, 0, Some("\x1bOP")),
            (0x7b, 0, Some("\x1b[24~")),
            (SPACE, left_ctrl, Some("\0")),
            (0x5b, 0, None),
        ] {
            assert_eq!(sequence(key, state).as_deref(), expected);
        }
    }

    #[test]
    fn the_windows_key_is_no_typeahead() {
        assert!(is_modifier(0x5b) && is_modifier(0x14) && !is_modifier(0x26));
    }
}
