//! Events in the order in which they happened.

use std::collections::VecDeque;

use termcap_parse::{PASTE_END, PASTE_START, Pending, Theme, Visibility, control_letter};
use termcap_query::Window;

#[cfg(feature = "crossterm")]
use super::decode::{Decoder, Keys};
use crate::evidence::Colors;
use crate::machine::MAX_INPUT_LEN;

const CTRL_C: u8 = 0x03;
const CTRL_Z: u8 = 0x1a;

/// How far keys are told as the terminal sent them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum KeyStyle {
    #[default]
    AsSent,
    /// A key is the same event under each keyboard protocol.
    Unified,
}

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
    /// `Resize` and `Interrupt`. It needs the cargo feature `crossterm`.
    #[cfg(feature = "crossterm")]
    Crossterm(crossterm::event::Event),
    /// The terminal was hidden or shown. Needs [`Switch::VisibilityReports`](crate::Switch), and comes
    /// once as soon as that is on.
    Visibility(Visibility),
}

/// Something that waits for the program to take it.
pub(super) enum Item {
    /// An event, with the input that it was decoded from, if any.
    Event(Event, Vec<u8>),
    /// New colours, which reach the profile when their theme is taken as an event.
    Colors(Colors),
    #[cfg(feature = "crossterm")]
    Keys(Keys),
}

/// What the program is given next.
pub(super) enum Taken {
    Event(Event),
    Colors(Colors),
}

#[derive(Default)]
pub(super) struct Queue {
    items: VecDeque<Item>,
    /// The bytes of input in the items, and the memory that they take besides.
    weight: usize,
    /// Between the markers of a bracketed paste, the part of it that has not been queued yet.
    paste: Option<Vec<u8>>,
    pub(super) style: KeyStyle,
    #[cfg(feature = "crossterm")]
    pub(super) decoder: Option<Decoder>,
}

impl Queue {
    pub(super) fn push(&mut self, item: Item) {
        match (item, self.items.back_mut()) {
            (Item::Event(Event::Input(bytes), _), _) if bytes.is_empty() => {}
            (Item::Event(Event::Input(bytes), _), Some(Item::Event(Event::Input(earlier), _))) => {
                self.weight += bytes.len();
                earlier.extend(bytes);
            }
            #[cfg(feature = "crossterm")]
            (Item::Keys(keys), _) if keys.bytes.is_empty() => {}
            #[cfg(feature = "crossterm")]
            (Item::Keys(keys), Some(Item::Keys(earlier))) => {
                self.weight += keys.bytes.len();
                earlier.append(keys);
            }
            (item, _) => {
                self.weight += item.weight();
                self.items.push_back(item);
            }
        }
    }

    pub(super) fn push_event(&mut self, event: Event) {
        self.push(Item::Event(event, Vec::new()));
    }

    /// The parser never cuts a control sequence in two, so each marker of a paste comes whole.
    pub(super) fn push_input(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let marker = if self.paste.is_some() { PASTE_END } else { PASTE_START };
            let found = bytes.windows(marker.len()).position(|window| window == marker);
            let (run, rest) = bytes.split_at(found.unwrap_or(bytes.len()));
            match (&mut self.paste, found) {
                (None, None) => self.push_keys(run),
                (None, Some(_)) => {
                    self.push_keys(run);
                    self.flush();
                    self.paste = Some(PASTE_START.into());
                }
                (Some(paste), None) => paste.extend(run),
                (Some(paste), Some(_)) => {
                    paste.extend([run, PASTE_END].concat());
                    self.flush();
                }
            }
            bytes = rest.get(marker.len()..).unwrap_or_default();
        }
        // Undecoded input is not held back. A decoded paste comes whole, up to the limit.
        let limit = if self.decodes() { MAX_INPUT_LEN } else { 0 };
        let Some(paste) = self.paste.as_mut().filter(|paste| paste.len() > limit) else { return };
        let half_character = match paste.utf8_chunks().last() {
            Some(chunk) if limit > 0 => chunk.invalid().len(),
            _ => 0,
        };
        let part = paste.drain(..paste.len() - half_character).collect();
        self.push_paste(part);
    }

    fn push_keys(&mut self, keys: &[u8]) {
        #[cfg(feature = "crossterm")]
        if let Some(decoder) = &mut self.decoder {
            let keys = decoder.feed(keys);
            return self.push(Item::Keys(keys));
        }
        let mut start = 0;
        let mut at = 0;
        while at < keys.len() {
            let (item, len) = match control_letter(&keys[at..]) {
                Some(('c', len)) => (Item::Event(Event::Interrupt, vec![CTRL_C]), len),
                Some(('z', len)) if self.style == KeyStyle::Unified => {
                    (Item::Event(Event::Input(vec![CTRL_Z]), Vec::new()), len)
                }
                _ => {
                    at += 1;
                    continue;
                }
            };
            self.push_event(Event::Input(keys[start..at].into()));
            self.push(item);
            at += len;
            start = at;
        }
        self.push_event(Event::Input(keys[start..].into()));
    }

    fn push_paste(&mut self, raw: Vec<u8>) {
        #[cfg(feature = "crossterm")]
        if self.decodes() {
            let text = raw.strip_prefix(PASTE_START).unwrap_or(&raw);
            let text = String::from_utf8_lossy(text.strip_suffix(PASTE_END).unwrap_or(text));
            return self.push(Item::Event(
                Event::Crossterm(crossterm::event::Event::Paste(text.into())),
                raw,
            ));
        }
        self.push_event(Event::Input(raw));
    }

    pub(super) fn decodes(&self) -> bool {
        #[cfg(feature = "crossterm")]
        return self.decoder.is_some();
        #[cfg(not(feature = "crossterm"))]
        false
    }

    /// How many bytes of an unfinished key it holds.
    pub(super) fn held_len(&self) -> usize {
        #[cfg(feature = "crossterm")]
        return self.decoder.as_ref().map_or(0, Decoder::held_len);
        #[cfg(not(feature = "crossterm"))]
        0
    }

    pub(super) fn pending(&self) -> Option<Pending> {
        self.paste.as_ref().map(|_| Pending::Rest).or((self.held_len() > 0).then_some(Pending::Key))
    }

    /// Stops waiting for the rest of a key or a paste.
    pub(super) fn flush(&mut self) {
        #[cfg(feature = "crossterm")]
        if let Some(keys) = self.decoder.as_mut().map(Decoder::flush) {
            self.push(Item::Keys(keys));
        }
        if let Some(paste) = self.paste.take() {
            self.push_paste(paste);
        }
    }

    pub(super) fn pop(&mut self) -> Option<Taken> {
        let item = self.items.pop_front()?;
        self.weight -= item.weight();
        match item {
            Item::Event(event, _) => Some(Taken::Event(event)),
            Item::Colors(colors) => Some(Taken::Colors(colors)),
            #[cfg(feature = "crossterm")]
            Item::Keys(mut keys) => {
                let first = match self.style {
                    KeyStyle::AsSent => keys.pop()?,
                    KeyStyle::Unified => keys.pop_unified()?,
                };
                if !keys.bytes.is_empty() {
                    let rest = Item::Keys(keys);
                    self.weight += rest.weight();
                    self.items.push_front(rest);
                }
                Some(Taken::Event(Event::Crossterm(first)))
            }
        }
    }

    /// Empties the queue, and returns the bytes that the terminal sent for its input.
    pub(super) fn take_input(&mut self) -> Vec<u8> {
        let mut input = Vec::new();
        for item in self.items.drain(..) {
            match item {
                Item::Event(Event::Input(bytes), _) | Item::Event(_, bytes) => input.extend(bytes),
                Item::Colors(_) => {}
                #[cfg(feature = "crossterm")]
                Item::Keys(keys) => input.extend(keys.bytes),
            }
        }
        self.weight = 0;
        input
    }

    pub(super) fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    pub(super) fn is_full(&self) -> bool {
        self.weight >= MAX_INPUT_LEN
    }
}

impl Item {
    fn weight(&self) -> usize {
        let input_len = match self {
            Self::Event(Event::Input(bytes), _) | Self::Event(_, bytes) => bytes.len(),
            Self::Colors(_) => 0,
            #[cfg(feature = "crossterm")]
            Self::Keys(keys) => keys.bytes.len(),
        };
        size_of::<Self>() + input_len
    }
}
