//! Keys, in the legacy encodings, xterm's modifyOtherKeys and the kitty keyboard protocol.
//!
//! <https://sw.kovidgoyal.net/kitty/keyboard-protocol/> has the tables for all three.

use crossterm::event::KeyCode::{self, *};
use crossterm::event::{
    KeyEvent, KeyEventKind, KeyEventState, KeyModifiers, MediaKeyCode, ModifierKeyCode,
};

use super::parameters::Parameters;
use crate::framer::ESC;

/// The bits of the modifier parameter, from the lowest, after 1 has been subtracted.
const MODIFIER_BITS: [KeyModifiers; 6] = [
    KeyModifiers::SHIFT,
    KeyModifiers::ALT,
    KeyModifiers::CONTROL,
    KeyModifiers::SUPER,
    KeyModifiers::HYPER,
    KeyModifiers::META,
];
const LOCK_BITS: [(u32, KeyEventState); 2] =
    [(64, KeyEventState::CAPS_LOCK), (128, KeyEventState::NUM_LOCK)];

pub(super) fn decode(bytes: &[u8]) -> Option<KeyEvent> {
    match bytes {
        [ESC, b'[', b'[', letter @ b'A'..=b'E'] => Some(F(letter - b'A' + 1).into()),
        [ESC, b'[', parameters @ .., last] => {
            control_sequence(&Parameters::new(parameters)?, *last)
        }
        [ESC, b'O', letter] => {
            by_letter(*letter).map(KeyEvent::from).or_else(|| application_keypad(*letter))
        }
        [ESC, rest @ ..] if !rest.is_empty() => {
            decode(rest).map(|key| KeyEvent { modifiers: key.modifiers | KeyModifiers::ALT, ..key })
        }
        _ => core::str::from_utf8(bytes).ok()?.chars().next().map(plain),
    }
}

/// A character that is sent by itself.
fn plain(c: char) -> KeyEvent {
    let with_ctrl = |byte: u8| KeyEvent::new(Char(byte.into()), KeyModifiers::CONTROL);
    match (by_character(c), c) {
        (Char(_), '\0') => with_ctrl(b' '),
        (Char(_), '\x01'..='\x1a') => with_ctrl(c as u8 - 0x01 + b'a'),
        (Char(_), '\x1c'..='\x1f') => with_ctrl(c as u8 - 0x1c + b'4'),
        (code, _) if c.is_uppercase() => KeyEvent::new(code, KeyModifiers::SHIFT),
        (code, _) => code.into(),
    }
}

fn control_sequence(parameters: &Parameters<'_>, last: u8) -> Option<KeyEvent> {
    let first = parameters.get(0, 0);
    let (mut key, modifier) = match (last, first) {
        (b'u', Some(number)) => (by_code_point(number)?, parameters.get(1, 0)),
        (b'~', Some(27)) => (by_code_point(parameters.get(2, 0)?)?, parameters.get(1, 0)),
        (b'~', Some(number)) => (by_number(number)?, parameters.get(1, 0)),
        (b'Z', _) => (KeyEvent::new(BackTab, KeyModifiers::SHIFT), parameters.get(1, 0)),
        // Old terminals send the modifier alone, as in `CSI 5 A`.
        _ => (by_letter(last)?.into(), parameters.get(1, 0).or(first)),
    };
    let bits = modifier.unwrap_or(1).saturating_sub(1);
    key.modifiers
        .extend((0..).zip(MODIFIER_BITS).filter(|(bit, _)| bits >> bit & 1 == 1).map(|it| it.1));
    key.state.extend(LOCK_BITS.into_iter().filter(|(bit, _)| bits & bit != 0).map(|it| it.1));
    key.kind = match parameters.get(1, 1) {
        Some(2) => KeyEventKind::Repeat,
        Some(3) => KeyEventKind::Release,
        _ => KeyEventKind::Press,
    };
    if key.modifiers.contains(KeyModifiers::SHIFT) {
        // kitty can add the character that Shift makes of the key.
        if let Some(shifted) = parameters.get(0, 1).and_then(char::from_u32) {
            key.code = Char(shifted);
            key.modifiers -= KeyModifiers::SHIFT;
        } else if key.code == Tab {
            key.code = BackTab;
        }
    }
    Some(key)
}

fn by_character(c: char) -> KeyCode {
    match c {
        '\x1b' => Esc,
        '\r' => Enter,
        '\t' => Tab,
        '\x7f' => Backspace,
        _ => Char(c),
    }
}

/// The last byte of `CSI … A` or `SS3 A`.
fn by_letter(letter: u8) -> Option<KeyCode> {
    Some(match letter {
        b'A'..=b'F' => [Up, Down, Right, Left, KeypadBegin, End][usize::from(letter - b'A')],
        b'H' => Home,
        b'P'..=b'S' => F(letter - b'P' + 1),
        _ => return None,
    })
}

/// In application mode, a key of the keypad sends SS3 and its character plus 64.
fn application_keypad(letter: u8) -> Option<KeyEvent> {
    let code = match letter {
        b'M' | b'j'..=b'y' => by_character((letter - 64).into()),
        b'X' => Char('='),
        _ => return None,
    };
    Some(on_keypad(code))
}

/// The number in `CSI … ~`. The function keys skip the numbers at the gaps of a VT220's top row.
fn by_number(number: u32) -> Option<KeyEvent> {
    const FUNCTION_KEYS: [u32; 20] =
        [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34];
    let code = match number {
        1..=8 => [Home, Insert, Delete, End, PageUp, PageDown, Home, End][number as usize - 1],
        57427 => return by_code_point(number),
        _ => F(FUNCTION_KEYS.iter().position(|&own| own == number)? as u8 + 1),
    };
    Some(code.into())
}

/// The number in `CSI … u`. Keys that are no character have numbers in the private use area.
fn by_code_point(number: u32) -> Option<KeyEvent> {
    use MediaKeyCode as M;
    use ModifierKeyCode::*;
    const LOCKS: [KeyCode; 6] = [CapsLock, ScrollLock, NumLock, PrintScreen, Pause, Menu];
    const KEYPAD_CHARACTERS: &[u8; 18] = b"0123456789./*-+\r=,";
    const KEYPAD_KEYS: [KeyCode; 11] =
        [Left, Right, Up, Down, PageUp, PageDown, Home, End, Insert, Delete, KeypadBegin];
    const MEDIA: [M; 13] = [
        M::Play,
        M::Pause,
        M::PlayPause,
        M::Reverse,
        M::Stop,
        M::FastForward,
        M::Rewind,
        M::TrackNext,
        M::TrackPrevious,
        M::Record,
        M::LowerVolume,
        M::RaiseVolume,
        M::MuteVolume,
    ];
    const MODIFIER_KEYS: [([ModifierKeyCode; 2], KeyModifiers); 6] = [
        ([LeftShift, RightShift], KeyModifiers::SHIFT),
        ([LeftControl, RightControl], KeyModifiers::CONTROL),
        ([LeftAlt, RightAlt], KeyModifiers::ALT),
        ([LeftSuper, RightSuper], KeyModifiers::SUPER),
        ([LeftHyper, RightHyper], KeyModifiers::HYPER),
        ([LeftMeta, RightMeta], KeyModifiers::META),
    ];
    let past = |first: u32| (number - first) as usize;
    Some(match number {
        57358..=57363 => LOCKS[past(57358)].into(),
        57376..=57398 => F(13 + past(57376) as u8).into(),
        57399..=57416 => on_keypad(by_character(KEYPAD_CHARACTERS[past(57399)].into())),
        57417..=57427 => on_keypad(KEYPAD_KEYS[past(57417)]),
        57428..=57440 => Media(MEDIA[past(57428)]).into(),
        57441..=57452 => {
            let (sides, modifier) = MODIFIER_KEYS[past(57441) % 6];
            KeyEvent::new(Modifier(sides[past(57441) / 6]), modifier)
        }
        57453 => Modifier(IsoLevel3Shift).into(),
        57454 => Modifier(IsoLevel5Shift).into(),
        _ => by_character(char::from_u32(number)?).into(),
    })
}

fn on_keypad(code: KeyCode) -> KeyEvent {
    KeyEvent { state: KeyEventState::KEYPAD, ..code.into() }
}
