//! Input as crossterm's events. crossterm's own parser is private, and reads the tty itself.

mod key;
mod mouse;
mod unify;

use std::collections::VecDeque;

use crossterm::event::Event;
use termcap_parse::key_len;

const ESC: u8 = 0x1b;

/// Cuts input into keys.
pub(super) struct Decoder {
    /// The start of a key whose rest has not come.
    held: Vec<u8>,
    /// How many of the coming bytes were typed before the tty was raw, when it turned Enter into a
    /// line feed.
    canonical_len: usize,
}

/// Keys that wait as their bytes, since an event takes about a hundred times the memory.
#[derive(Default)]
pub(super) struct Keys {
    pub(super) bytes: VecDeque<u8>,
    lens: VecDeque<usize>,
}

impl Decoder {
    pub(super) fn after_canonical(canonical_len: usize) -> Self {
        Self { held: Vec::new(), canonical_len }
    }

    pub(super) fn held_len(&self) -> usize {
        self.held.len()
    }

    /// Returns the keys that are whole by now.
    pub(super) fn feed(&mut self, bytes: &[u8]) -> Keys {
        self.held.extend(bytes);
        let mut keys = Keys::default();
        let mut rest = &self.held[..];
        while let Some(len) = key_len(rest) {
            let (key, after) = rest.split_at(len);
            let is_enter = key == b"\n" && self.canonical_len > 0;
            keys.push(if is_enter { b"\r" } else { key });
            self.canonical_len = self.canonical_len.saturating_sub(len);
            rest = after;
        }
        self.held = rest.into();
        keys
    }

    /// Stops waiting for the rest of a key.
    pub(super) fn flush(&mut self) -> Keys {
        let mut keys = Keys::default();
        keys.push(&std::mem::take(&mut self.held));
        keys
    }
}

impl Keys {
    fn push(&mut self, key: &[u8]) {
        if decode(key).is_some() {
            self.bytes.extend(key);
            self.lens.push_back(key.len());
        }
    }

    pub(super) fn append(&mut self, mut later: Self) {
        self.bytes.append(&mut later.bytes);
        self.lens.append(&mut later.lens);
    }

    pub(super) fn pop(&mut self) -> Option<Event> {
        decode(&self.pop_bytes()?)
    }

    /// Like [`pop`](Self::pop), but a key is the same event whichever protocol sent it.
    pub(super) fn pop_unified(&mut self) -> Option<Event> {
        let bytes = self.pop_bytes()?;
        Some(match decode(&bytes)? {
            Event::Key(key) => Event::Key(unify::unified(key, &bytes)),
            other => other,
        })
    }

    fn pop_bytes(&mut self) -> Option<Vec<u8>> {
        let len = self.lens.pop_front()?;
        Some(self.bytes.drain(..len).collect())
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
        if are_numbers { std::str::from_utf8(bytes).ok().map(Self) } else { None }
    }

    /// `None` if it is empty, missing or too large.
    fn get(&self, index: usize, part: usize) -> Option<u32> {
        self.0.split(';').nth(index)?.split(':').nth(part)?.parse().ok()
    }
}
