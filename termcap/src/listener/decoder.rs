//! Input as crossterm's events. `terminput` reads each key; this only cuts the bytes into keys.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers};

use crate::machine::MAX_INPUT_LEN;

const ESC: u8 = 0x1b;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

#[derive(Default)]
pub(crate) struct Decoder {
    bytes: Vec<u8>,
    /// Where the next key starts, and how long it is known to be at the least.
    start: usize,
    len: usize,
    /// How many of the bytes were typed before the tty was raw, when it turned Enter into a line feed.
    cooked: usize,
}

impl Decoder {
    pub(crate) fn after_start_up(typed: usize) -> Self {
        Self { cooked: typed, ..Self::default() }
    }

    pub(crate) fn feed(&mut self, bytes: &[u8]) {
        self.cooked = self.cooked.saturating_sub(self.start);
        self.bytes.drain(..std::mem::take(&mut self.start));
        self.bytes.extend(bytes);
    }

    /// Whether there are bytes that may make an event without any more coming.
    pub(crate) fn has_unread(&self) -> bool {
        self.start + self.len < self.bytes.len()
    }

    /// Whether it holds the start of a key or of a paste.
    pub(crate) fn is_mid_key(&self) -> bool {
        self.len > 0
    }

    pub(crate) fn next(&mut self) -> Option<Event> {
        while self.has_unread() {
            self.len += 1;
            let (key, rest) = self.bytes[self.start..].split_at(self.len);
            let event = match key {
                // The parser lets a lone Esc go only when nothing has followed it in time.
                [ESC] if rest.first().is_some_and(|&next| next != ESC) => continue,
                [b'\n'] if self.start < self.cooked => Some(Event::Key(KeyCode::Enter.into())),
                // A paste past the limit comes in parts.
                _ if key.starts_with(PASTE_START)
                    && key.len() >= MAX_INPUT_LEN
                    && key.last().is_some_and(u8::is_ascii)
                    && !key[key.len() - PASTE_END.len()..].contains(&ESC) =>
                {
                    let part = Event::Paste(
                        String::from_utf8_lossy(&key[PASTE_START.len()..]).into_owned(),
                    );
                    self.bytes.drain(self.start + PASTE_START.len()..self.start + self.len);
                    self.len = PASTE_START.len();
                    return Some(part);
                }
                _ if is_off_screen_click(key) => None,
                _ => match terminput::Event::parse_from(key) {
                    Ok(None) if !is_whole_sequence(key) => continue,
                    Ok(Some(event)) => terminput_crossterm::to_crossterm(event).ok(),
                    // What broke off a sequence may itself be a key.
                    Err(_) if key.len() > 1 && !is_whole_sequence(key) => {
                        self.len -= 1;
                        self.cut_short()
                    }
                    _ => None,
                },
            };
            self.start += std::mem::take(&mut self.len);
            if event.is_some() {
                return event;
            }
        }
        None
    }

    /// Stops waiting for the rest of a key or a paste.
    pub(crate) fn flush(&mut self) -> Option<Event> {
        let event = self.cut_short();
        self.start += std::mem::take(&mut self.len);
        event
    }

    pub(super) fn take_bytes(&mut self) -> Vec<u8> {
        let Self { mut bytes, start, .. } = std::mem::take(self);
        bytes.split_off(start)
    }

    fn cut_short(&self) -> Option<Event> {
        match &self.bytes[self.start..][..self.len] {
            &[ESC, letter @ (b'[' | b'O')] => {
                let shift = if letter == b'O' { KeyModifiers::SHIFT } else { KeyModifiers::NONE };
                Some(Event::Key(KeyEvent::new(
                    KeyCode::Char(letter.into()),
                    KeyModifiers::ALT | shift,
                )))
            }
            key => Some(Event::Paste(
                String::from_utf8_lossy(key.strip_prefix(PASTE_START)?).into_owned(),
            )),
        }
    }
}

/// A control sequence that has reached its final byte. Three go on after theirs: a paste, an old
/// mouse report, and the Linux console's function keys.
fn is_whole_sequence(key: &[u8]) -> bool {
    matches!(key, [ESC, b'[', .., b'@'..=b'~'])
        && !matches!(key, [_, _, b'M' | b'[', ..])
        && !key.starts_with(PASTE_START)
}

/// A mouse report with a coordinate of 0, from which `terminput` would subtract 1.
fn is_off_screen_click(key: &[u8]) -> bool {
    match key {
        [ESC, b'[', b'M', _, column, row] => column.min(row) <= &b' ',
        [ESC, b'[', fields @ .., b'M' | b'm'] if !key.starts_with(PASTE_START) => fields
            .split(|&byte| byte == b';')
            .skip(1)
            .any(|field| field.iter().all(|&digit| matches!(digit, b'0' | b'+'))),
        _ => false,
    }
}
