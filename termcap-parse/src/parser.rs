//! Splits a byte stream into replies and input.

use alloc::vec::Vec;
use core::{fmt, mem};

use crate::Reply;
use crate::decode::Decoder;
use crate::framer::{self, BEL, ESC, Frame, Progress, Stream, StringKind};
use crate::input::Unfinished;

/// What a terminal sends before pasted text, while mode 2004 is on.
pub const PASTE_START: &[u8] = b"\x1b[200~";
/// What it sends after the text.
pub const PASTE_END: &[u8] = b"\x1b[201~";

/// How many new bytes are copied at a time to finish a sequence that a read cut in two.
const JOIN_LEN: usize = 64;

/// A run of the stream. Put end to end, the bytes of all events are the stream itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event<'a> {
    /// Keys, pastes, mouse reports and anything else that is no reply, untouched.
    Input(&'a [u8]),
    /// A reply, and the bytes it was read from.
    Reply(Reply, &'a [u8]),
}

/// What a [`Parser`] is in the middle of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pending {
    /// It may be a key, such as a lone Esc. Flush after a few tens of milliseconds of silence.
    Key,
    /// It is a reply or a bracketed paste. Flush only when you give up on the rest.
    Rest,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    #[default]
    Ground,
    /// Between the markers of a bracketed paste, where nothing is a reply.
    Paste,
    /// In the tail of a string past the limit.
    Skipping(StringKind),
}

/// An incremental parser for what a terminal sends.
///
/// ```
/// use termcap_parse::{Event, Parser, Pending};
///
/// let mut parser = Parser::new();
/// parser.feed(b"\x1b", |_| unreachable!("a reply may follow"));
/// assert_eq!(parser.pending(), Some(Pending::Key));
/// parser.flush(|event| assert_eq!(event, Event::Input(b"\x1b")));
/// ```
#[derive(Default)]
pub struct Parser {
    held: Vec<u8>,
    progress: Progress,
    state: State,
    cursor_reports: usize,
    decoder: Decoder,
}

impl Parser {
    /// A parser that has seen nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the next `count` sequences of the form `CSI row ; column R` as cursor reports.
    ///
    /// Otherwise they are input, since F3 with a modifier looks the same. Each call replaces the
    /// last count, so 0 stops the wait.
    pub fn expect_cursor_reports(&mut self, count: usize) {
        self.cursor_reports = count;
    }

    /// Parses the next bytes of the stream. An unfinished sequence is held for the next call.
    pub fn feed(&mut self, bytes: &[u8], mut on_event: impl FnMut(Event<'_>)) {
        self.join_and_split(bytes, &mut on_event);
    }

    fn join_and_split(&mut self, mut bytes: &[u8], on_event: &mut dyn FnMut(Event<'_>)) {
        let mut held = mem::take(&mut self.held);
        while !held.is_empty() && !bytes.is_empty() {
            let (joined, rest) = bytes.split_at(bytes.len().min(JOIN_LEN));
            held.extend_from_slice(joined);
            let used = self.split(&held, Stream::Open, on_event);
            let unused = held.len() - used;
            if unused <= joined.len() {
                // All that is left came from `bytes`, so it can be read there without copying.
                held.clear();
                bytes = &bytes[joined.len() - unused..];
            } else {
                held.drain(..used);
                bytes = rest;
            }
        }
        if held.is_empty() {
            let used = self.split(bytes, Stream::Open, on_event);
            held.extend_from_slice(&bytes[used..]);
        }
        self.held = held;
    }

    /// What [`flush`](Self::flush) would cut short, if anything.
    pub fn pending(&self) -> Option<Pending> {
        if self.state != State::Ground || framer::opens_reply(&self.held) {
            Some(Pending::Rest)
        } else {
            (!self.held.is_empty()).then_some(Pending::Key)
        }
    }

    /// Like [`pending`](Self::pending), in more detail. For the termcap crates only.
    #[doc(hidden)]
    pub fn unfinished(&self) -> Option<Unfinished> {
        match (self.state, self.pending()?) {
            (State::Paste, _) => Some(Unfinished::Paste),
            (_, Pending::Rest) => Some(Unfinished::Reply),
            (_, Pending::Key) => Unfinished::of_key(&self.held),
        }
    }

    /// Stops waiting: a lone Esc becomes input, and half a reply becomes [`Reply::Malformed`].
    pub fn flush(&mut self, mut on_event: impl FnMut(Event<'_>)) {
        let held = mem::take(&mut self.held);
        self.split(&held, Stream::Ended, &mut on_event);
        self.state = State::Ground;
    }

    /// Emits all that can be decided, and returns how many bytes that was.
    fn split(
        &mut self,
        bytes: &[u8],
        stream: Stream,
        on_event: &mut dyn FnMut(Event<'_>),
    ) -> usize {
        let mut emitted = 0;
        let mut at = 0;
        while at < bytes.len() {
            let rest = &bytes[at..];
            let step = match self.state {
                State::Skipping(kind) => self.skip(rest, kind, stream),
                _ if rest[0] != ESC => {
                    Some((memchr::memchr(ESC, rest).unwrap_or(rest.len()), None))
                }
                State::Paste => self.paste(rest, stream),
                State::Ground => self.sequence(rest, stream),
            };
            let Some((len, reply)) = step else { break };
            if let Some(reply) = reply {
                if emitted < at {
                    on_event(Event::Input(&bytes[emitted..at]));
                }
                on_event(Event::Reply(reply, &rest[..len]));
                emitted = at + len;
            }
            at += len;
        }
        if emitted < at {
            on_event(Event::Input(&bytes[emitted..at]));
        }
        at
    }

    #[inline]
    fn sequence(&mut self, bytes: &[u8], stream: Stream) -> Step {
        Some(match framer::frame(bytes, &mut self.progress, stream) {
            Frame::Incomplete => return None,
            Frame::Input(len) => (len, None),
            Frame::Csi(len) if &bytes[..len] == PASTE_START => {
                self.state = State::Paste;
                (len, None)
            }
            Frame::Csi(len) => match self.decoder.csi(&bytes[..len]) {
                Some(Reply::CursorPosition(_)) if self.cursor_reports == 0 => (len, None),
                reply @ Some(Reply::CursorPosition(_)) => {
                    self.cursor_reports -= 1;
                    (len, reply)
                }
                reply => (len, reply),
            },
            Frame::String { kind, body, end, len } => {
                (len, self.decoder.string(kind, &bytes[..body], &bytes[body..end]))
            }
            Frame::Broken(len) => (len, Some(Reply::Malformed)),
            Frame::Oversized(kind, len) => {
                self.state = State::Skipping(kind);
                (len, Some(Reply::Malformed))
            }
        })
    }

    fn paste(&mut self, bytes: &[u8], stream: Stream) -> Step {
        if bytes.starts_with(PASTE_END) {
            self.state = State::Ground;
        } else if stream == Stream::Open && PASTE_END.starts_with(bytes) {
            return None;
        }
        Some((1, None))
    }

    fn skip(&mut self, bytes: &[u8], kind: StringKind, stream: Stream) -> Step {
        let text = bytes.iter().position(|&byte| framer::is_control(byte)).unwrap_or(bytes.len());
        if text > 0 {
            return Some((text, Some(Reply::Malformed)));
        }
        let step = match (kind, bytes) {
            (_, [ESC]) if stream == Stream::Open => return None,
            (_, [ESC, b'\\', ..]) => (2, Some(Reply::Malformed)),
            (StringKind::Osc, [BEL, ..]) => (1, Some(Reply::Malformed)),
            _ => (0, None),
        };
        self.state = State::Ground;
        Some(step)
    }
}

/// How many bytes were decided, and the reply they make if any. `None` asks for more bytes.
type Step = Option<(usize, Option<Reply>)>;

/// Shows no held bytes: they may be part of a password.
impl fmt::Debug for Parser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parser").field("pending", &self.pending()).finish_non_exhaustive()
    }
}
