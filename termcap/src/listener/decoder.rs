//! Input as crossterm's events. `terminput` reads each key.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};
use termcap_parse::key_len;

const ESC: u8 = 0x1b;

#[derive(Default)]
pub(super) struct Decoder {
    /// The start of a key whose rest has not come.
    pub(super) held: Vec<u8>,
    /// How many of the coming bytes were typed before the tty was raw, when it turned Enter into a
    /// line feed.
    pub(super) canonical_len: usize,
}

impl Decoder {
    /// Returns the event of each whole key, with its bytes.
    pub(super) fn feed(&mut self, bytes: &[u8]) -> Vec<(Event, Vec<u8>)> {
        self.held.extend(bytes);
        let (mut rest, mut events) = (&self.held[..], Vec::new());
        while let Some(len) = key_len(rest) {
            let key;
            (key, rest) = rest.split_at(len);
            let is_enter = key == b"\n" && self.canonical_len > 0;
            self.canonical_len = self.canonical_len.saturating_sub(len);
            events.extend(
                decode(if is_enter { b"\r" } else { key }).map(|event| (event, key.into())),
            );
        }
        self.held = rest.into();
        events
    }

    /// Stops waiting for the rest of a key.
    pub(super) fn flush(&mut self) -> Option<(Event, Vec<u8>)> {
        let key = std::mem::take(&mut self.held);
        decode(&key).map(|event| (event, key))
    }
}

fn decode(key: &[u8]) -> Option<Event> {
    let alt =
        |letter, shift| Event::Key(KeyEvent::new(KeyCode::Char(letter), KeyModifiers::ALT | shift));
    match key {
        [ESC, b'['] => Some(alt('[', KeyModifiers::NONE)),
        [ESC, b'O'] => Some(alt('O', KeyModifiers::SHIFT)),
        _ if is_off_screen_click(key) => None,
        _ => terminput_crossterm::to_crossterm(terminput::Event::parse_from(key).ok()??).ok(),
    }
}

/// A mouse report with a coordinate of 0, from which `terminput` would subtract 1.
fn is_off_screen_click(key: &[u8]) -> bool {
    match key {
        [ESC, b'[', b'M', _, column, row] => column.min(row) <= &b' ',
        [ESC, b'[', fields @ .., b'M' | b'm'] => fields
            .split(|&byte| byte == b';')
            .skip(1)
            .any(|field| field.iter().all(|&digit| matches!(digit, b'0' | b'+'))),
        _ => false,
    }
}
