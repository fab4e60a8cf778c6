//! Input as crossterm's events. crossterm's own parser is private, and reads the tty itself.

mod key;
mod mouse;

use crossterm::event::Event;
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

fn decode(bytes: &[u8]) -> Option<Event> {
    match bytes {
        [ESC, b'[', b'I'] => Some(Event::FocusGained),
        [ESC, b'[', b'O'] => Some(Event::FocusLost),
        [ESC, b'[', b'M', ..] | [ESC, b'[', .., b'M' | b'm'] => {
            mouse::decode(&bytes[2..]).map(Event::Mouse)
        }
        _ => key::decode(bytes).map(Event::Key),
    }
}

/// The parameters of a control sequence: numbers between semicolons, each with parts between colons.
struct Parameters<'a>(&'a str);

impl<'a> Parameters<'a> {
    fn new(bytes: &'a [u8]) -> Option<Self> {
        let are_numbers = bytes.iter().all(|byte| matches!(byte, b'0'..=b';'));
        str::from_utf8(bytes).ok().filter(|_| are_numbers).map(Self)
    }

    /// `None` if it is empty, missing or too large.
    fn get(&self, index: usize, part: usize) -> Option<u32> {
        self.0.split(';').nth(index)?.split(':').nth(part)?.parse().ok()
    }
}
