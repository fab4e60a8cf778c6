//! Input in the order in which it came, with other events in their places.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::keys::{KeyStyle, control_letter, key_len};
use super::unfinished::Unfinished;
use crate::{PASTE_END, PASTE_START};

/// How many bytes of input may wait, and the longest paste that is given whole.
pub const MAX_INPUT_LEN: usize = 1024 * 1024;

const CTRL_C: u8 = 0x03;
const CTRL_Z: u8 = 0x1a;

/// Into what pieces a queue cuts its input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Cut {
    /// Runs of bytes, and each Ctrl-C outside a paste.
    #[default]
    Runs,
    /// Single keys and reports, and whole pastes.
    Keys,
}

/// What the program is given next.
#[derive(Debug, PartialEq, Eq)]
pub enum Taken<T> {
    Run(Vec<u8>),
    Interrupt,
    /// One key, or one report of the mouse or the focus.
    Key(Vec<u8>),
    /// A paste, or a part of a long one. It has whichever markers belong to that part.
    Paste(Vec<u8>),
    Other(T),
}

enum Item<T> {
    One(Taken<T>),
    /// Keys wait in one buffer, since an item for each would take a hundred times the memory.
    Keys {
        bytes: VecDeque<u8>,
        lens: VecDeque<usize>,
    },
}

pub struct InputQueue<T> {
    cut: Cut,
    pub style: KeyStyle,
    items: VecDeque<Item<T>>,
    /// The bytes of input in the items, and the memory that they take besides.
    weight: usize,
    /// Between the markers of a bracketed paste, the part of it that has not been queued yet.
    paste: Option<Vec<u8>>,
    /// The start of a key whose rest has not come.
    held: Vec<u8>,
    /// How many of the coming bytes were typed before the tty was raw.
    canonical_len: usize,
}

impl<T> InputQueue<T> {
    /// `typeahead` was typed before the tty was raw, when it turned Enter into a line feed.
    pub fn new(cut: Cut, typeahead: &[u8]) -> Self {
        let mut queue = Self {
            cut,
            style: KeyStyle::AsSent,
            items: VecDeque::new(),
            weight: 0,
            paste: None,
            held: Vec::new(),
            canonical_len: typeahead.len(),
        };
        queue.push_input(typeahead);
        queue
    }

    pub fn cut(&self) -> Cut {
        self.cut
    }

    pub fn push_other(&mut self, other: T) {
        self.push(Item::One(Taken::Other(other)));
    }

    /// The parser never cuts a control sequence in two, so each marker of a paste comes whole.
    pub fn push_input(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let marker = if self.paste.is_some() { PASTE_END } else { PASTE_START };
            let found = memchr::memmem::find(bytes, marker);
            let (run, rest) = bytes.split_at(found.unwrap_or(bytes.len()));
            match (&mut self.paste, found) {
                (None, None) => self.push_typing(run),
                (None, Some(_)) => {
                    self.push_typing(run);
                    self.flush();
                    self.paste = Some(PASTE_START.into());
                }
                (Some(paste), None) => paste.extend(run),
                (Some(paste), Some(_)) => {
                    paste.extend(run);
                    paste.extend(PASTE_END);
                    self.flush();
                }
            }
            bytes = rest.get(marker.len()..).unwrap_or_default();
        }
        self.release_paste();
    }

    /// Stops waiting for the rest of a key or a paste.
    pub fn flush(&mut self) {
        let key = mem::take(&mut self.held);
        self.push_key(&key);
        if let Some(paste) = self.paste.take() {
            self.push_paste(paste);
        }
    }

    pub fn pop(&mut self) -> Option<Taken<T>> {
        if let Some(Item::Keys { bytes, lens }) = self.items.front_mut() {
            if lens.len() > 1 {
                let len = lens.pop_front()?;
                self.weight -= len;
                return Some(Taken::Key(bytes.drain(..len).collect()));
            }
        }
        let item = self.items.pop_front()?;
        self.weight -= item.weight();
        Some(match item {
            Item::One(taken) => taken,
            Item::Keys { bytes, .. } => Taken::Key(bytes.into()),
        })
    }

    /// Empties the queue, and returns its input as bytes.
    pub fn take_input(&mut self) -> Vec<u8> {
        let mut input = Vec::new();
        while let Some(taken) = self.pop() {
            match taken {
                Taken::Run(bytes) | Taken::Key(bytes) | Taken::Paste(bytes) => input.extend(bytes),
                Taken::Interrupt => input.push(CTRL_C),
                Taken::Other(_) => {}
            }
        }
        input
    }

    /// What it is waiting for the rest of.
    pub fn unfinished(&self) -> Option<Unfinished> {
        if self.paste.is_some() { Some(Unfinished::Paste) } else { Unfinished::of_key(&self.held) }
    }

    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.weight >= MAX_INPUT_LEN
    }

    fn push_typing(&mut self, bytes: &[u8]) {
        match self.cut {
            Cut::Runs => self.push_runs(bytes),
            Cut::Keys => self.push_keys(bytes),
        }
    }

    fn push_runs(&mut self, bytes: &[u8]) {
        let mut start = 0;
        let mut at = 0;
        while at < bytes.len() {
            let (taken, len) = match control_letter(&bytes[at..]) {
                Some(('c', len)) => (Taken::Interrupt, len),
                Some(('z', len)) if self.style == KeyStyle::Unified => {
                    (Taken::Run(vec![CTRL_Z]), len)
                }
                _ => {
                    at += 1;
                    continue;
                }
            };
            self.push(Item::One(Taken::Run(bytes[start..at].into())));
            self.push(Item::One(taken));
            at += len;
            start = at;
        }
        self.push(Item::One(Taken::Run(bytes[start..].into())));
    }

    fn push_keys(&mut self, bytes: &[u8]) {
        let mut all = mem::take(&mut self.held);
        all.extend(bytes);
        let mut rest = &all[..];
        while let Some(len) = key_len(rest) {
            let (key, after) = rest.split_at(len);
            let is_enter = key == b"\n" && self.canonical_len > 0;
            self.push_key(if is_enter { b"\r" } else { key });
            self.canonical_len = self.canonical_len.saturating_sub(len);
            rest = after;
        }
        self.held = rest.into();
    }

    fn push_key(&mut self, key: &[u8]) {
        if key.is_empty() {
            return;
        }
        if !matches!(self.items.back(), Some(Item::Keys { .. })) {
            self.push(Item::Keys { bytes: VecDeque::new(), lens: VecDeque::new() });
        }
        if let Some(Item::Keys { bytes, lens }) = self.items.back_mut() {
            bytes.extend(key);
            lens.push_back(key.len());
            self.weight += key.len();
        }
    }

    /// Queues the part of an unfinished paste that is not to be held back.
    fn release_paste(&mut self) {
        let Some(paste) = &mut self.paste else { return };
        let len = match self.cut {
            Cut::Runs => paste.len(),
            Cut::Keys if paste.len() <= MAX_INPUT_LEN => return,
            // Half a character waits for its rest.
            Cut::Keys => {
                paste.len() - paste.utf8_chunks().last().map_or(0, |it| it.invalid().len())
            }
        };
        let part = paste.drain(..len).collect();
        self.push_paste(part);
    }

    fn push_paste(&mut self, bytes: Vec<u8>) {
        self.push(Item::One(match self.cut {
            Cut::Runs => Taken::Run(bytes),
            Cut::Keys => Taken::Paste(bytes),
        }));
    }

    fn push(&mut self, item: Item<T>) {
        match (item, self.items.back_mut()) {
            (Item::One(Taken::Run(bytes)), _) if bytes.is_empty() => {}
            (Item::One(Taken::Run(bytes)), Some(Item::One(Taken::Run(earlier)))) => {
                self.weight += bytes.len();
                earlier.extend(bytes);
            }
            (item, _) => {
                self.weight += item.weight();
                self.items.push_back(item);
            }
        }
    }
}

impl<T> Item<T> {
    fn weight(&self) -> usize {
        let input_len = match self {
            Self::One(Taken::Run(bytes) | Taken::Key(bytes) | Taken::Paste(bytes)) => bytes.len(),
            Self::One(Taken::Interrupt | Taken::Other(_)) => 0,
            Self::Keys { bytes, .. } => bytes.len(),
        };
        size_of::<Self>() + input_len
    }
}

/// Shows no input.
impl<T> core::fmt::Debug for InputQueue<T> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("InputQueue").field("cut", &self.cut).finish_non_exhaustive()
    }
}
