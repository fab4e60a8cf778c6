//! Events in the order in which they happened.

use std::collections::VecDeque;

use termcap_parse::Theme;
use termcap_query::Window;

#[cfg(feature = "crossterm")]
use super::decoder::Decoder;

const CTRL_C: u8 = 0x03;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

/// Something that happened at the terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// Keys, a paste or mouse reports, as the bytes that the terminal sent.
    Input(Vec<u8>),
    /// The window has a new size.
    Resize(Window),
    /// The theme has changed, or the colours within it. Needs [`Switch::ThemeNotifications`](crate::Switch).
    Theme(Theme),
    /// Ctrl-C was pressed, under whichever keyboard protocol.
    Interrupt,
    /// The terminal has hung up. Every later event is this one.
    Closed,
    /// The session had left the terminal, as while the job was stopped, and is back. Draw everything anew.
    Resume,
    /// With [`Options::decode_input`](crate::Options::decode_input), this comes in place of `Input`,
    /// `Resize` and `Interrupt`.
    #[cfg(feature = "crossterm")]
    Crossterm(crossterm::event::Event),
}

#[derive(Default)]
pub(super) struct Queue {
    events: VecDeque<Event>,
    /// The bytes that the events stand for, counting a few for each that is not input.
    pub(super) weight: usize,
    in_paste: bool,
    #[cfg(feature = "crossterm")]
    pub(super) decoder: Option<Decoder>,
}

impl Queue {
    pub(super) fn push(&mut self, event: Event) {
        self.weight += weight(&event);
        match (event, self.events.back_mut()) {
            (Event::Input(bytes), _) if bytes.is_empty() => {}
            (Event::Input(bytes), Some(Event::Input(earlier))) => earlier.extend(bytes),
            (event, _) => self.events.push_back(event),
        }
    }

    /// The parser never cuts a control sequence in two. A Ctrl-C in a paste is text.
    pub(super) fn push_input(&mut self, bytes: &[u8]) {
        #[cfg(feature = "crossterm")]
        if self.decoder.is_some() {
            return self.push(Event::Input(bytes.into()));
        }
        let (mut start, mut at) = (0, 0);
        while at < bytes.len() {
            let rest = &bytes[at..];
            if let Some(len) = ctrl_c_len(rest).filter(|_| !self.in_paste) {
                self.push(Event::Input(bytes[start..at].to_vec()));
                self.push(Event::Interrupt);
                (start, at) = (at + len, at + len);
                continue;
            }
            self.in_paste ^= rest.starts_with(if self.in_paste { PASTE_END } else { PASTE_START });
            at += 1;
        }
        self.push(Event::Input(bytes[start..].to_vec()));
    }

    /// Gives up on the rest of a paste.
    pub(super) fn end_paste(&mut self) {
        self.in_paste = false;
    }

    pub(super) fn pop(&mut self) -> Option<Event> {
        let event = self.events.pop_front()?;
        self.weight -= weight(&event);
        Some(event)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.events.is_empty()
    }

    /// The bytes of all the input that is left.
    pub(super) fn drain_input(&mut self) -> Vec<u8> {
        let mut input = Vec::new();
        #[cfg(feature = "crossterm")]
        input.extend(self.decoder.as_mut().map(Decoder::take_bytes).unwrap_or_default());
        while let Some(event) = self.pop() {
            match event {
                Event::Input(bytes) => input.extend(bytes),
                Event::Interrupt => input.push(CTRL_C),
                _ => {}
            }
        }
        input
    }
}

/// The length of the Ctrl-C that `bytes` start with: the byte, kitty's form or modifyOtherKeys'.
fn ctrl_c_len(bytes: &[u8]) -> Option<usize> {
    /// Ctrl, counted from 1, with Caps Lock and Num Lock either way.
    const CTRL: [&str; 4] = ["5", "69", "133", "197"];
    let body = match bytes {
        [CTRL_C, ..] => return Some(1),
        [0x1b, b'[', body @ ..] => body,
        _ => return None,
    };
    let end = body.iter().position(|byte| !matches!(byte, b'0'..=b';'))?;
    let fields: Vec<_> = str::from_utf8(&body[..end]).ok()?.split(';').collect();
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

fn weight(event: &Event) -> usize {
    match event {
        Event::Input(bytes) => bytes.len(),
        _ => size_of::<Event>(),
    }
}
