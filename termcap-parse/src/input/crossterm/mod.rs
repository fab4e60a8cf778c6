//! Input as crossterm's events. crossterm's own parser is private, and reads the tty itself.

mod key;
mod mouse;
mod parameters;
mod unify;

use alloc::string::String;

use crossterm::event::Event;

use super::keys::KeyStyle;
use super::queue::Taken;
use crate::framer::ESC;
use crate::{PASTE_END, PASTE_START};

/// The event for a key, a report or a paste. `None` if it is one that crossterm has no event for.
pub fn to_crossterm<T>(taken: &Taken<T>, style: KeyStyle) -> Option<Event> {
    match taken {
        Taken::Key(bytes) => decode(bytes, style),
        Taken::Paste(bytes) => {
            let text = bytes.strip_prefix(PASTE_START).unwrap_or(bytes);
            let text = text.strip_suffix(PASTE_END).unwrap_or(text);
            Some(Event::Paste(String::from_utf8_lossy(text).into()))
        }
        Taken::Run(_) | Taken::Interrupt | Taken::Other(_) => None,
    }
}

fn decode(bytes: &[u8], style: KeyStyle) -> Option<Event> {
    match bytes {
        [ESC, b'[', b'I'] => Some(Event::FocusGained),
        [ESC, b'[', b'O'] => Some(Event::FocusLost),
        [ESC, b'[', b'M', ..] | [ESC, b'[', .., b'M' | b'm'] => {
            mouse::decode(&bytes[2..]).map(Event::Mouse)
        }
        _ => {
            let key = key::decode(bytes)?;
            Some(Event::Key(match style {
                KeyStyle::AsSent => key,
                KeyStyle::Unified => unify::unified(key, bytes),
            }))
        }
    }
}
